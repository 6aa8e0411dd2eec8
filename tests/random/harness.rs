//! What a compiled batch of parsers is linked with: the values that their actions make, and a main
//! loop that reports what each entry point made of each input.

use std::cell::{Cell, RefCell};
use std::fmt::{self, Debug};
use std::io::Write;
use std::ops::Range;

/// What ends a request or an answer, and what stands between its fields.
pub const RECORD_END: char = '\0';
pub const FIELD_END: char = '\t';
/// An input longer than this is only there to try the stack, and its values are left empty.
pub const LONG_INPUT: usize = 600;
/// A depth error that came before the limit, and so has no place that routes must agree on.
pub const OUT_OF_STACK: &str = "TooDeep for the stack";

thread_local! {
    static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    /// What the context should hold.
    static COUNT: Cell<usize> = const { Cell::new(0) };
    static IS_LONG: Cell<bool> = const { Cell::new(false) };
}

/// Two types of value. Neither can be cloned.
pub struct Red(String);
pub struct Blue(Box<str>);

impl Debug for Red {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Debug for Blue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub trait Shown: Debug {
    fn shown(&self) -> String {
        if IS_LONG.get() { String::new() } else { format!("{self:?}") }
    }
}

impl<T: Debug> Shown for T {}

pub fn token(kind: usize, text: &str) -> String {
    format!("#{kind}{text:?}")
}

pub fn describe(label: usize, parts: &[String]) -> String {
    format!("a{label}<{}>", parts.join(" "))
}

/// Whether a fallible action fails rather than make this.
pub fn is_refused(made: &str) -> bool {
    !IS_LONG.get() && made.len().is_multiple_of(11)
}

pub fn red(label: usize, parts: &[String]) -> Red {
    if IS_LONG.get() {
        return Red(String::new());
    }
    let made = describe(label, parts);
    LOG.with_borrow_mut(|log| log.push(made.clone()));
    Red(made)
}

pub fn blue(label: usize, parts: &[String]) -> Blue {
    Blue(red(label, parts).0.into())
}

pub fn unit(label: usize, parts: &[String]) {
    red(label, parts);
}

pub fn checked<T>(
    make: fn(usize, &[String]) -> T,
    label: usize,
    parts: &[String],
) -> Result<T, String> {
    let made = describe(label, parts);
    if is_refused(&made) { Err(made) } else { Ok(make(label, parts)) }
}

/// Changes the context, which must show every change before this one.
pub fn count_up(count: &mut usize) {
    assert_eq!(*count, COUNT.replace(*count + 1), "an action was given a stale context");
    *count += 1;
}

pub fn with_context<T>(parse: impl FnOnce(&mut usize) -> T) -> T {
    let mut count = 0;
    let outcome = parse(&mut count);
    assert_eq!(count, COUNT.take(), "a change to the context was lost");
    outcome
}

pub const LETTERS: [&str; 12] = ["a", "b", "c", "d", "e", "f", "gh", "(", ")", "é", "è", "→"];

/// A token of the outside lexer: its index in `LETTERS`, and its text.
#[derive(Debug)]
pub struct Letter<'a>(pub usize, pub &'a str);

pub fn letters(input: &str) -> impl Iterator<Item = (Result<Letter<'_>, ()>, Range<usize>)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (start, first) = (end, input[end..].chars().next()?);
        let kind = LETTERS.iter().position(|it| input[start..].starts_with(it));
        end += kind.map_or(first.len_utf8(), |kind| LETTERS[kind].len());
        Some((kind.map(|kind| Letter(kind, &input[start..end])).ok_or(()), start..end))
    })
}

pub fn take_log() -> String {
    LOG.take().join(" ")
}

pub fn fault(kind: &str, span: &Range<usize>, message: &str, mut expected: Vec<&str>) -> String {
    expected.sort_unstable();
    match kind {
        "TooDeep" if message.contains("stack") => OUT_OF_STACK.to_owned(),
        "TooDeep" => format!("TooDeep {span:?}"),
        "TooAmbiguous" => format!("TooAmbiguous {span:?}"),
        "InvalidToken" => format!("Syntax {} {expected:?}", span.start),
        "UnexpectedToken" | "UnexpectedEnd" => format!("Syntax {span:?} {expected:?}"),
        _ => format!("Action {span:?} {message}"),
    }
}

/// A `ParseError` as text, or nothing. Each parser has types of its own, hence the macros.
macro_rules! fault {
    ($error:expr) => {
        $error.map_or(String::new(), |error| {
            let (kind, expected) = (format!("{:?}", error.kind()), error.expected().collect());
            $crate::harness::fault(&kind, &error.span(), &error.message(), expected)
        })
    };
}

/// Calls an entry point, with the tokens of the outside lexer and a new context if it takes those.
macro_rules! call {
    ($parse:path, $input:ident, letters $(, $context:ident)?) => {{
        let tokens = $crate::harness::letters($input);
        call!($parse, tokens $(, $context)?)
    }};
    ($parse:path, $input:ident) => {
        $parse($input)
    };
    ($parse:path, $input:ident, context) => {
        $crate::harness::with_context(|count| $parse($input, count))
    };
}

/// The value, the first error and the log.
macro_rules! plain {
    ($parse:path $(, $argument:ident)*) => {
        |input| {
            let outcome = call!($parse, input $(, $argument)*);
            let value = outcome.as_ref().map_or(String::new(), |value| format!("{value:?}"));
            [value, fault!(outcome.err()), $crate::harness::take_log()]
        }
    };
}

macro_rules! recovering {
    ($parse:path $(, $argument:ident)*) => {
        |input| {
            let (value, errors) = call!($parse, input $(, $argument)*);
            let value = value.map_or(String::new(), |value| format!("{value:?}"));
            [value, fault!(errors.first()), $crate::harness::take_log()]
        }
    };
}

macro_rules! tree {
    ($parse:path, $outline:path $(, $argument:ident)*) => {
        |input| {
            let (tree, errors) = call!($parse, input $(, $argument)*);
            [
                $outline(&tree, input, errors.is_empty()),
                fault!(errors.first()),
                $crate::harness::take_log(),
            ]
        }
    };
}

/// Defines a function that checks what holds of every tree, and gives its outline with
/// what these accessors of each view find.
macro_rules! outline {
    ($name:ident, $module:ident, $($view:ident [$($index:literal $accessor:ident)+])*) => {
        fn $name(tree: &$module::Tree<'_>, input: &str, is_valid: bool) -> String {
            use $module::cst::{Element, Token, TokenKind};
            assert_eq!(tree.tokens().map(Token::text).collect::<String>(), input);
            assert_eq!(tree.root().span(), 0..input.len());
            let (mut outline, mut work) = (String::new(), vec![Some(Element::Node(tree.root()))]);
            let mut leaves = tree.tokens();
            while let Some(next) = work.pop() {
                outline += &match next {
                    None => ") ".to_owned(),
                    Some(Element::Token(token)) => {
                        assert_eq!(leaves.next(), Some(token), "a leaf is out of order");
                        let is_skipped = token.kind() == TokenKind::Skipped;
                        if is_skipped { String::new() } else { format!("{:?} ", token.span()) }
                    }
                    Some(Element::Node(node)) => {
                        let children: Vec<_> = node.children_with_tokens().collect();
                        let spans: Vec<_> = children.iter().map(|it| it.span()).collect();
                        $crate::harness::check_nesting(&node.span(), &spans);
                        assert!(node.children().all(|child| child.parent() == Some(node)));
                        let ends = [node.tokens().next(), node.tokens().next_back()];
                        let is_padded =
                            ends.iter().flatten().any(|it| it.kind() == TokenKind::Skipped);
                        assert!(!(is_valid && is_padded && node != tree.root()), "a padded node");
                        work.push(None);
                        work.extend(children.into_iter().rev().map(Some));
                        let bound: &[Option<String>] = &[$($(
                            $module::cst::$view::cast(node).map(|view| {
                                let found = view.$accessor().into_iter();
                                $crate::harness::binding($index, found.map($crate::harness::span_of))
                            }),
                        )+)*];
                        let bound: String = bound.iter().flatten().map(String::as_str).collect();
                        format!("{:?}( {bound}", node.kind())
                    }
                };
            }
            assert_eq!(leaves.next(), None, "a leaf is in no node");
            outline
        }
    };
}

/// What a binding got. Where an empty node stands is left open.
pub fn binding(index: usize, spans: impl Iterator<Item = Range<usize>>) -> String {
    let spans: Vec<_> = spans.map(|span| if span.is_empty() { 0..0 } else { span }).collect();
    format!("item{index}={spans:?} ")
}

/// An outline with only its nodes and tokens.
pub fn without_bindings(outline: &str) -> String {
    let mut pieces = outline.split("item");
    let before_first = pieces.next().unwrap_or_default();
    let after_each = pieces.map(|piece| piece.split_once("] ").unwrap().1);
    [before_first].into_iter().chain(after_each).collect()
}

/// Views have no trait in common but `Debug`, which shows `Kind@start..end`.
pub fn span_of(view: impl Debug) -> Range<usize> {
    let shown = format!("{view:?}");
    let numbers = shown.split_once('@').unwrap().1.split(|c: char| !c.is_ascii_digit());
    let mut numbers = numbers.filter_map(|it| it.parse().ok());
    numbers.next().unwrap()..numbers.next().unwrap()
}

pub fn check_nesting(parent: &Range<usize>, children: &[Range<usize>]) {
    let mut at = parent.start;
    for child in children {
        assert!(child.start == at && child.end >= at, "{children:?} do not tile {parent:?}");
        at = child.end;
    }
    assert_eq!(at, parent.end, "{children:?} do not fill {parent:?}");
}

pub type EntryPoint = fn(&str) -> [String; 3];

/// Answers each request on standard input, on the stack that the depth limit is promised for.
/// `main NUMBER INPUT` shows one answer instead.
pub fn serve(entry_points: &'static [EntryPoint]) {
    if let [_, entry, input] = &std::env::args().collect::<Vec<_>>()[..] {
        let [value, fault, log] = entry_points[entry.parse::<usize>().unwrap()](input);
        return println!("value: {value}\nfirst error: {fault}\nactions: {log}");
    }
    let answer_all = move || {
        let requests = std::io::read_to_string(std::io::stdin()).unwrap();
        let mut out = std::io::stdout().lock();
        for request in requests.split_terminator(RECORD_END) {
            let (entry, input) = request.split_once(FIELD_END).unwrap();
            IS_LONG.set(input.len() > LONG_INPUT);
            let [value, fault, log] = entry_points[entry.parse::<usize>().unwrap()](input);
            let value = if IS_LONG.get() { "" } else { &value };
            write!(out, "{value}{FIELD_END}{fault}{FIELD_END}{log}{RECORD_END}").unwrap();
            // After a crash, the number of answers tells which request it was.
            out.flush().unwrap();
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(answer_all).unwrap().join().unwrap();
}
