//! Turns the text of a grammar into nodes that know their byte offsets.

use super::lexeme::{Lexeme, first_lexeme};
use super::node::{Node, place_in_text, to_tokens};
use super::{MAX_NESTING, Read, syntax_error, too_deep};
use ll1_model::source::unix_lines;
use ll1_model::{Diagnostic, Place};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

/// `None` after a lexical error, past which it is a guess where declarations begin and end.
pub fn scan(source: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<Vec<Node>> {
    let mut scanner = Scanner { nodes: Vec::new(), open: Vec::new(), faults: Vec::new() };
    let fatal = scanner.run(source).err();
    scanner.faults.extend(fatal);
    let is_clean = scanner.faults.is_empty();
    diagnostics.append(&mut scanner.faults);
    is_clean.then_some(scanner.nodes)
}

struct Scanner {
    /// Those of the innermost open group.
    nodes: Vec<Node>,
    open: Vec<OpenGroup>,
    /// Bad tokens, which leave the brackets in step.
    faults: Vec<Diagnostic>,
}

struct OpenGroup {
    bracket: char,
    place: Place,
    nodes_before: Vec<Node>,
}

/// A file that is not a grammar at all would otherwise give an error for every character.
const MAX_BAD_TOKENS: usize = 20;

impl Scanner {
    fn run(&mut self, source: &str) -> Read<()> {
        let mut at = 0;
        while let Some((lexeme, length)) = first_lexeme(&source[at..]) {
            let (text, rest) = source[at..].split_at(length);
            let place = place_in_text(at, at + length);
            let start = place_in_text(at, at + 1);
            match lexeme {
                Lexeme::Space => {}
                Lexeme::Comment => self.doc_comment(text, place),
                Lexeme::Open => self.open_group(first_char(text), place)?,
                Lexeme::Close => self.close_group(first_char(text), place)?,
                Lexeme::UnclosedString => return Err(never_closed("string", start)),
                Lexeme::UnclosedComment => return Err(never_closed("comment", start)),
                Lexeme::Stray => self.faults.push(stray(first_char(text), place)),
                Lexeme::Word => self.leaf(word(text, place), place),
                Lexeme::Literal => self.leaf(literal(text, place), place),
                Lexeme::Punct => self.leaf(punct(first_char(text), rest, place), place),
            }
            if self.faults.len() == MAX_BAD_TOKENS {
                return Ok(());
            }
            at += length;
        }
        match self.open.last() {
            Some(group) => Err(never_closed(&format!("`{}`", group.bracket), group.place)),
            None => Ok(()),
        }
    }

    fn leaf(&mut self, tree: Read<TokenTree>, place: Place) {
        match tree {
            Ok(tree) => self.nodes.push(Node::new(tree, Vec::new(), place)),
            Err(fault) => self.faults.push(fault),
        }
    }

    fn open_group(&mut self, bracket: char, place: Place) -> Read<()> {
        if self.open.len() == MAX_NESTING {
            return Err(too_deep(place));
        }
        self.open.push(OpenGroup { bracket, place, nodes_before: std::mem::take(&mut self.nodes) });
        Ok(())
    }

    fn close_group(&mut self, bracket: char, place: Place) -> Read<()> {
        let Some(open) = self.open.pop() else {
            return Err(syntax_error(place, format!("this `{bracket}` closes nothing")));
        };
        let delimiter = match (open.bracket, bracket) {
            ('(', ')') => Delimiter::Parenthesis,
            ('[', ']') => Delimiter::Bracket,
            ('{', '}') => Delimiter::Brace,
            (opening, _) => {
                return Err(syntax_error(place, format!("this `{bracket}` does not match"))
                    .label(open.place, format!("this `{opening}` is still open")));
            }
        };
        let children = std::mem::replace(&mut self.nodes, open.nodes_before);
        self.nodes.push(group(delimiter, children, open.place.to(place)));
        Ok(())
    }

    /// Spells a doc comment as the attribute that a macro would be given.
    fn doc_comment(&mut self, comment: &str, place: Place) {
        let is_plain = ["////", "/***", "/**/"].iter().any(|start| comment.starts_with(start));
        let marks = match comment.get(..3) {
            Some("///" | "/**") if !is_plain => "#",
            Some("//!" | "/*!") => "#!",
            _ => return,
        };
        let end = comment.len() - if comment.starts_with("/*") { 2 } else { 0 };
        let leaf = |tree: TokenTree| Node::new(tree, Vec::new(), place);
        let punct = |c| leaf(Punct::new(c, Spacing::Alone).into());
        let name = leaf(Ident::new("doc", Span::call_site()).into());
        let text = leaf(Literal::string(&unix_lines(&comment[3..end])).into());
        self.nodes.extend(marks.chars().map(punct));
        self.nodes.push(group(Delimiter::Bracket, vec![name, punct('='), text], place));
    }
}

fn first_char(lexeme: &str) -> char {
    lexeme.chars().next().unwrap_or_default()
}

fn group(delimiter: Delimiter, children: Vec<Node>, place: Place) -> Node {
    Node::new(Group::new(delimiter, to_tokens(&children)).into(), children, place)
}

fn word(text: &str, place: Place) -> Read<TokenTree> {
    if text.is_ascii() && !text.starts_with("r#") {
        return Ok(Ident::new(text, Span::call_site()).into());
    }
    let trees: Vec<_> = text.parse::<TokenStream>().into_iter().flatten().collect();
    match trees.as_slice() {
        [ident @ TokenTree::Ident(_)] => Ok(ident.clone()),
        _ => Err(syntax_error(place, format!("`{text}` is not a valid name"))),
    }
}

fn literal(text: &str, place: Place) -> Read<TokenTree> {
    unix_lines(text).parse::<Literal>().map(TokenTree::from).map_err(|_| {
        let error = syntax_error(place, "this is not a valid literal");
        if text.starts_with('"') && text.contains('\\') {
            error
                .note("it has an escape that Rust's strings do not know")
                .help(format!("a pattern is written as a raw string: `r{text}`"))
        } else {
            error
        }
    })
}

fn punct(c: char, rest: &str, place: Place) -> Read<TokenTree> {
    let is_joint = match (c, first_lexeme(rest)) {
        ('\'', Some((Lexeme::Word, length))) if !rest[length..].starts_with('\'') => true,
        ('\'', _) => {
            return Err(syntax_error(place, "this `'` starts neither a character nor a lifetime")
                .help("write text in double quotes"));
        }
        (_, next) => matches!(next, Some((Lexeme::Punct, _))) || rest.starts_with('\''),
    };
    Ok(Punct::new(c, if is_joint { Spacing::Joint } else { Spacing::Alone }).into())
}

fn never_closed(what: &str, place: Place) -> Diagnostic {
    syntax_error(place, format!("this {what} is never closed"))
}

fn stray(c: char, place: Place) -> Diagnostic {
    let shown = if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let error = syntax_error(place, format!("unexpected character `{shown}` (U+{:04X})", c as u32));
    match c {
        '“' | '”' | '„' | '‘' | '’' | '`' => {
            error.help("write text in straight double quotes")
        }
        '\\' => error.help(
            "a pattern stands in a raw string, which even `\\\"` ends; to hold a quote, write it \
             as `r#\"..\"#`",
        ),
        '→' => {
            error.help("a rule is written `rule name = ..;`; textbook notation goes in `.bnf`")
        }
        _ => error,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_proc_macro2() {
        let awkward = r####"
            1. 1.5 1..2 1.max(2) t.0.1 1e-3 1.5E+3f64 0x1e-3 1_0.0_1 2.e
            'a' '\'' '\\' '\u{10FFFF}' 'é' b'\x7f' &'a T <'_> 'outer: loop {}
            "\"" "a\
            b"suffix r"\" r##"a"#"## br#"x"# c"x" cr"x" r#type r b br größe
            a+/* /* */ */=b -/**/> ->// c
            /** block */ /*! inner */ //// plain
        "####;
        for source in [awkward, include_str!("scan.rs"), include_str!("lexeme.rs")] {
            let own = to_tokens(&scan(source, &mut Vec::new()).unwrap());
            assert_eq!(own.to_string(), source.parse::<TokenStream>().unwrap().to_string());
        }
    }
}
