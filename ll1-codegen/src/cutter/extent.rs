//! Where an *element* ends: an item, a statement, an arm, a field, a variant or an argument.
//!
//! Its first word tells what can end it. `fn` ends at a block, `let` only at a `;`, and a field at
//! a comma, though not at the one in `a: Result<A, B>,`.

use super::tokens::{Kind, Token, after_tree};
use std::ops::Range;

/// What ends an element, besides a `;` and the end of the group that it is in.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Nothing,
    Block,
    Comma,
}

/// The elements that fill `range`.
pub(super) fn elements(
    tokens: &[Token<'_>],
    mut range: Range<usize>,
) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let element = (!range.is_empty()).then(|| range.start..extent(tokens, range.start))?;
        range.start = element.end;
        Some(element)
    })
}

/// The index after the element that begins at `start`, and after its `;` or `,` if it has one.
pub(super) fn extent(tokens: &[Token<'_>], start: usize) -> usize {
    let mut at = keyword(tokens, start);
    let mut ending = ending(&tokens[at..]);
    let (mut open_generics, mut in_closure_head) = (0_usize, false);
    while let Some(token) = tokens.get(at).filter(|it| it.kind != Kind::Close) {
        let (before, after) = (&tokens[at.saturating_sub(1)], after_tree(tokens, at));
        let next = tokens.get(after).map_or("", |it| it.text);
        match (token.text, ending) {
            (";", _) => return after,
            ("{", Ending::Block) => match next {
                // The braces may be those of a pattern: `if let Rule { first, .. } = rule {`.
                "else" | "=" | "in" | "|" => {}
                "." | "?" | "," | ";" => ending = Ending::Comma,
                _ => return after,
            },
            (",", Ending::Comma) if open_generics == 0 && !in_closure_head => return after,
            ("=>", _) => ending = ending_of_arm(&tokens[after..]),
            ("<", _) if before.is("::") || is_type(before) => open_generics += 1,
            (">", _) => open_generics = open_generics.saturating_sub(1),
            ("|", _) => in_closure_head = !in_closure_head && begins_closure(before),
            _ => {}
        }
        at = after;
    }
    at
}

/// The index of the word that says what an element is: past attributes, `pub` and a label, and
/// past the `const` of a function.
pub(super) fn keyword(tokens: &[Token<'_>], mut at: usize) -> usize {
    loop {
        let next = tokens.get(at + 1).map_or("", |it| it.text);
        at = match (tokens[at].text, next) {
            ("#", "[") | ("pub", "(") => after_tree(tokens, at + 1),
            ("pub", _) | ("const", "fn") => at + 1,
            ("'", _) => at + 3,
            _ => return at,
        };
    }
}

fn ending(tokens: &[Token<'_>]) -> Ending {
    match tokens[0].text {
        "const" | "extern" | "let" | "static" | "type" | "use" => Ending::Nothing,
        "enum" | "fn" | "impl" | "macro_rules" | "mod" | "struct" | "trait" => Ending::Block,
        _ => ending_of_arm(tokens),
    }
}

/// An expression that is a block needs nothing after it.
fn ending_of_arm(tokens: &[Token<'_>]) -> Ending {
    match tokens[0].text {
        "{" | "for" | "if" | "loop" | "match" | "while" => Ending::Block,
        _ => Ending::Comma,
    }
}

/// `Vec<` opens generics, but `MAX <` compares.
fn is_type(token: &Token<'_>) -> bool {
    token.is_capitalised() && token.text.contains(char::is_lowercase)
}

fn begins_closure(before: &Token<'_>) -> bool {
    matches!(before.text, "=" | ":" | "=>" | "," | "(" | "&" | "mut" | "move" | "return")
}
