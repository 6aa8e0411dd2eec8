//! Sets formatted Rust more tightly, since a reader of a parser mostly scrolls past its support
//! code. It only takes out line breaks, so what is left keeps its indentation.
//!
//! ```text
//! #[inline]
//! fn leave(&mut self) {       becomes       #[inline] fn leave(&mut self) { self.depth -= 1; }
//!     self.depth -= 1;
//! }
//! ```

use super::tokens::{Kind, Token, Tokens, after_tree, count_in_group};

/// With the indentation of the module, lines have at most 120 columns.
const WIDTH: usize = 116;

pub(super) fn tighten(tokens: &mut Tokens<'_>) {
    put_groups_on_one_line(tokens);
    fill_lines(tokens);
    drop_blank_lines(tokens);
}

fn put_groups_on_one_line(tokens: &mut Tokens<'_>) {
    let (mut line, mut needless) = (Line::default(), Vec::new());
    for at in 0..tokens.len() {
        line.add(&tokens[at]);
        let is_branch = line.first == "}" && tokens[at].is("{");
        if tokens[at].kind != Kind::Open || is_branch || !fits(&tokens[at..], line.width) {
            continue;
        }
        let close = after_tree(tokens, at) - 1;
        for inner in at + 1..=close {
            if !tokens[inner].begins_line() {
                continue;
            }
            let is_last_comma = tokens[inner].kind == Kind::Close && tokens[inner - 1].is(",");
            if is_last_comma && !ends_single_tuple(&tokens[..inner]) {
                needless.push(inner - 1..inner);
            }
            tokens[inner].space = space_between(&tokens[inner - 1], &tokens[inner]);
        }
    }
    tokens.cut(needless);
    unwrap_arms(tokens);
}

/// `a => { b }` at the end of a line becomes `a => b,`.
fn unwrap_arms(tokens: &mut Tokens<'_>) {
    let mut braces = Vec::new();
    for at in 1..tokens.len() {
        if !(tokens[at].is("{") && tokens[at - 1].is("=>")) {
            continue;
        }
        let close = after_tree(tokens, at) - 1;
        let is_expression = close > at + 1 && count_in_group(tokens, at, ";") == 0;
        if is_expression && line(&tokens[at..]).len() == close + 1 - at {
            braces.push(at..at + 1);
            tokens[close] = Token { space: "", comments: Vec::new(), text: ",", kind: Kind::Punct };
        }
    }
    tokens.cut(braces);
}

/// Whether the group that opens `tokens` at `column` fits there, with the rest of its last line
/// and any `else`. A block that another statement follows keeps its own line.
fn fits(tokens: &[Token<'_>], mut column: usize) -> bool {
    let (mut depth, mut has_else) = (1, false);
    for pair in tokens.windows(2) {
        let (before, token) = (&pair[0], &pair[1]);
        if depth == 0 && token.begins_line() {
            break;
        }
        let is_next_statement = before.is("}") && token.begins_line() && token.kind != Kind::Close;
        let space = if token.begins_line() { space_between(before, token) } else { token.space };
        column += space.len() + token.text.len();
        if column > WIDTH || is_next_statement || !token.comments.is_empty() {
            return false;
        }
        has_else |= depth == 0 && token.is("else");
        if depth > 0 || (has_else && token.kind == Kind::Open) {
            depth += token.nesting();
        }
    }
    true
}

/// Whether `tokens` end inside `(a,`, which is no call.
fn ends_single_tuple(tokens: &[Token<'_>]) -> bool {
    let (mut depth, mut commas) = (0, 0);
    for (at, token) in tokens.iter().enumerate().rev() {
        match token.kind {
            Kind::Open if depth == 0 => {
                let is_call = at > 0 && token.space.is_empty() && tokens[at - 1].kind == Kind::Word;
                return token.is("(") && commas == 1 && !is_call;
            }
            Kind::Open => depth -= 1,
            Kind::Close => depth += 1,
            _ => commas += usize::from(depth == 0 && token.is(",")),
        }
    }
    false
}

/// Moves a line up if it only goes on with an expression, a list or an item's attributes.
fn fill_lines(tokens: &mut [Token<'_>]) {
    let mut so_far = Line::default();
    for at in 0..tokens.len() {
        if at > 0 && tokens[at].begins_line() && tokens[at].comments.is_empty() {
            let (before, next) = (&tokens[at - 1], line(&tokens[at..]));
            let space = space_between(before, &next[0]);
            let width: usize = next.iter().map(|it| it.space.len() + it.text.len()).sum();
            let is_after_attribute = so_far.first == "#" && before.is("]");
            if (is_after_attribute || goes_on(before, next))
                && so_far.width + space.len() + width - next[0].space.len() <= WIDTH
            {
                tokens[at].space = space;
            }
        }
        so_far.add(&tokens[at]);
    }
}

/// Whether `line` goes on with the expression or list that `before` is in, and opens no group.
fn goes_on(before: &Token<'_>, line: &[Token<'_>]) -> bool {
    let is_balanced = line.iter().map(Token::nesting).sum::<isize>() == 0;
    // After a comma that ends an arm, another arm begins, even if its `=>` is further down.
    let is_arm = || line.iter().any(|it| it.is("=>")) || !line[line.len() - 1].is(",");
    is_balanced
        && line[0].kind != Kind::Close
        && match (before.text, line[0].text) {
            (",", _) => !is_arm(),
            ("{" | "}" | "(" | "[" | ";", _) => false,
            ("=" | "=>", _) | (_, "." | "|" | "&" | "if") => true,
            _ => false,
        }
}

/// Keeps a blank line before a comment, and round an item of the module that takes several lines.
fn drop_blank_lines(tokens: &mut [Token<'_>]) {
    let mut depth = 0;
    for at in 0..tokens.len() {
        let token = &tokens[at];
        if token.space.starts_with("\n\n") && token.comments.is_empty() {
            let is_after_long_item = tokens[at - 1].begins_line();
            if depth > 0 || !is_after_long_item {
                tokens[at].space = &token.space[1..];
            }
        }
        depth += tokens[at].nesting();
    }
}

/// The tokens up to the next line break.
fn line<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    &tokens[..1 + tokens[1..].iter().take_while(|it| !it.begins_line()).count()]
}

fn space_between(before: &Token<'_>, token: &Token<'_>) -> &'static str {
    match (before.text, token.text) {
        ("(" | "[", _) | (_, ")" | "]" | "." | "?") | ("{", "}") => "",
        _ => " ",
    }
}

/// The line that is being written.
#[derive(Default)]
struct Line<'a> {
    first: &'a str,
    width: usize,
}

impl<'a> Line<'a> {
    fn add(&mut self, token: &Token<'a>) {
        let gap = token.comments.last().unwrap_or(&token.space);
        if token.begins_line() || self.first.is_empty() {
            *self = Self { first: token.text, width: gap.len() - gap.trim_end_matches(' ').len() };
        } else {
            self.width += gap.len();
        }
        self.width += token.text.len();
    }
}
