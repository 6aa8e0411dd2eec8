//! The names that a piece of code uses. There are no types to go by, so `a.len()` may be a call of
//! any `len`: too much may be kept, but never too little.

use super::extent::{elements, keyword};
use super::tokens::{Kind, Token, after_tree, count_in_group};
use indexmap::IndexSet;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mention<'a> {
    /// `name` or `self::name`.
    Name(&'a str),
    /// `Type::name`. For `self.name(..)`, the type is `Self`.
    Path(&'a str, &'a str),
    /// `value.name(..)`, with no more than this many arguments. So an iterator's `take(3)` is not
    /// the parser's `take(at, token)`.
    Method(&'a str, usize),
}

/// What code inside the support module mentions.
pub(super) fn inside<'a>(
    tokens: &[Token<'a>],
    range: Range<usize>,
    mut found: impl FnMut(Mention<'a>),
) {
    let (variants, locals) = (variant_names(tokens, range.clone()), locals(&tokens[range.clone()]));
    for at in range {
        match tokens[at].kind {
            Kind::Word if !variants.contains(&at) => match mention_at(tokens, at) {
                Some(Mention::Name(name)) if !is_called(tokens, at) && locals.contains(&name) => {}
                Some(mention) => found(mention),
                None => {}
            },
            Kind::Literal => captures(tokens[at].text).map(Mention::Name).for_each(&mut found),
            _ => {}
        }
    }
}

/// What code beside the support module mentions of it. A bare name there is the user's own.
pub(super) fn outside<'a>(tokens: &[Token<'a>], module: &str, mut found: impl FnMut(Mention<'a>)) {
    for at in 1..tokens.len().saturating_sub(1) {
        match tokens[at].text.as_bytes() {
            b"::" if tokens[at - 1].is(module) => {
                let names = &tokens[at + 1..after_tree(tokens, at + 1)];
                names.iter().for_each(|name| found(Mention::Name(name.text)));
            }
            b"::" | b"." if tokens[at + 1].kind == Kind::Word => match mention_at(tokens, at + 1) {
                None | Some(Mention::Name(_)) => {}
                Some(member) => found(member),
            },
            _ => {}
        }
    }
}

fn mention_at<'a>(tokens: &[Token<'a>], at: usize) -> Option<Mention<'a>> {
    let text = |index: usize| tokens.get(index).map_or("", |it| it.text);
    let (name, qualifier) = (tokens[at].text, text(at.wrapping_sub(2)));
    match (text(at.wrapping_sub(1)), text(at + 1)) {
        (".", "(" | "::") if qualifier == "self" => Some(Mention::Path("Self", name)),
        (".", "(") => Some(Mention::Method(name, most_arguments(tokens, at + 1))),
        (".", "::") => Some(Mention::Method(name, usize::MAX)),
        // A field, a lifetime, or a name that is being declared.
        ("." | "'" | "fn", _) | (_, ":") => None,
        ("::", _) if qualifier == ">" || qualifier.starts_with(char::is_uppercase) => {
            Some(Mention::Path(qualifier, name))
        }
        ("::", _) if !matches!(qualifier, "self" | "super") => None,
        _ => Some(Mention::Name(name)),
    }
}

/// For the call whose bracket is at `open`. A closure's commas only make it more.
fn most_arguments(tokens: &[Token<'_>], open: usize) -> usize {
    let is_empty = tokens[open + 1].kind == Kind::Close;
    if is_empty { 0 } else { 1 + count_in_group(tokens, open, ",") }
}

fn is_called(tokens: &[Token<'_>], at: usize) -> bool {
    tokens.get(at + 1).is_some_and(|next| matches!(next.text, "(" | "::" | "!"))
}

/// Names that an item plainly binds. Its variable `range` is not the function of that name.
fn locals<'a>(item: &[Token<'a>]) -> IndexSet<&'a str> {
    let is_bound = |it: &&[Token<'_>]| {
        it[1].kind == Kind::Word
            && !it[1].is_capitalised()
            && (matches!(it[0].text, "let" | "for" | "|") || matches!(it[2].text, ":" | "="))
    };
    item.windows(3).filter(is_bound).map(|it| it[1].text).collect()
}

/// Where an enum declares its variants. A token that is called `Range` does not use that type.
fn variant_names(tokens: &[Token<'_>], range: Range<usize>) -> Vec<usize> {
    if range.is_empty() || !tokens[keyword(tokens, range.start)].is("enum") {
        return Vec::new();
    }
    let brace = range.clone().find(|&at| tokens[at].is("{")).unwrap_or(range.end);
    elements(tokens, brace + 1..range.end - 1).map(|it| keyword(tokens, it.start)).collect()
}

/// The constants in a format string, as in `"at most {MAX_DEPTH}"`.
fn captures(literal: &str) -> impl Iterator<Item = &str> {
    literal.split('{').skip(1).filter_map(|rest| rest.split(['}', ':']).next())
}
