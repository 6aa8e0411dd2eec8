//! Tells where a declaration starts in text whose brackets and quotes cannot be trusted.

use crate::read::lexeme::{Lexeme, significant_lexemes};

/// How many bytes and attributes a heading is looked for past. The look is repeated at many tokens.
const REACH: usize = 2000;
const MAX_ATTRIBUTES: usize = 8;

/// What starts a declaration.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    /// `token` or `skip`, which are all that a mode holds.
    Lexical,
    Mode,
    /// `rule`, `fragment` or `context`.
    Other,
    /// `use`, `type` or `#!`, which may as well be Rust inside an action.
    Doubtful,
}

/// The heading at the start of `text`, after any attributes.
pub(super) fn heading(text: &str) -> Option<Heading> {
    let end = (0..=text.len().min(REACH)).rfind(|&end| text.is_char_boundary(end))?;
    let mut lexemes = significant_lexemes(&text[..end]);
    let mut keyword = lexemes.next()?.1;
    for _ in 0..MAX_ATTRIBUTES {
        if keyword != "#" {
            break;
        }
        match lexemes.next()?.1 {
            "!" => return Some(Heading::Doubtful),
            "[" => skip_attribute(&mut lexemes)?,
            _ => return None,
        }
        keyword = lexemes.next()?.1;
    }
    if keyword == "pub" {
        keyword = lexemes.next()?.1;
    }
    if !matches!(
        keyword,
        "rule" | "token" | "skip" | "fragment" | "mode" | "context" | "type" | "use"
    ) {
        return None;
    }
    let next: Vec<_> = lexemes.take(3).collect();
    use Lexeme::{Literal, UnclosedString, Word};
    Some(match (keyword, &next[..]) {
        ("token", [(Word | Literal, _), (_, "=" | ":"), ..])
        | ("token", [(Word | Literal, _), (Literal, _), (_, "=" | ":")])
        | ("skip", [(Literal | UnclosedString, _), ..]) => Heading::Lexical,
        ("mode", [(Word, _), (_, "{"), ..]) => Heading::Mode,
        ("rule", [(Word, _), (_, "=" | "-" | "<"), ..])
        | ("fragment", [(Word, _), (_, "="), ..])
        | ("context", [(Word, _), (_, ":"), ..]) => Heading::Other,
        ("type", [(Word, _), (_, "="), ..]) | ("use", [_, ..]) => Heading::Doubtful,
        _ => return None,
    })
}

/// Passes the rest of an attribute whose `[` has just been taken.
fn skip_attribute<'a>(lexemes: &mut impl Iterator<Item = (Lexeme, &'a str)>) -> Option<()> {
    let mut depth = 0_usize;
    loop {
        match lexemes.next()? {
            (_, "]") if depth == 0 => return Some(()),
            (Lexeme::Open, _) => depth += 1,
            (Lexeme::Close, _) => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
}
