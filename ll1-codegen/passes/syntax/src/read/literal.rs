//! The values of string and number literals.

use super::ast::Text;
use super::cursor::Cursor;
use super::node::Node;
use super::{Read, syntax_error};
use proc_macro2::TokenTree;
use std::ops::RangeInclusive;
use syn::Lit;

fn value_of(node: &Node) -> Option<Lit> {
    match &node.tree {
        TokenTree::Literal(literal) => Some(Lit::new(literal.clone())),
        _ => None,
    }
}

pub(super) fn is_string(node: &Node) -> bool {
    matches!(value_of(node), Some(Lit::Str(_) | Lit::ByteStr(_)))
}

/// The value of a `".."` or `r".."`.
pub(super) fn string_value(node: &Node) -> Option<String> {
    match value_of(node)? {
        Lit::Str(string) => Some(string.value()),
        _ => None,
    }
}

pub(super) fn text(cursor: &mut Cursor, what: &str) -> Read<Text> {
    let Some(node) = cursor.peek() else { return Err(cursor.expected(what)) };
    let (bytes, suffix) = match value_of(node) {
        Some(Lit::Str(string)) => (string.value().into_bytes(), string.suffix().to_owned()),
        Some(Lit::ByteStr(string)) => (string.value(), string.suffix().to_owned()),
        Some(Lit::Char(character)) => {
            let string = character.value().to_string();
            return Err(cursor.expected(what).help(format!("use double quotes: `{string:?}`")));
        }
        _ => return Err(cursor.expected(what)),
    };
    if !suffix.is_empty() && suffix != "i" {
        return Err(syntax_error(node.place, format!("unknown suffix `{suffix}` on a string"))
            .help("the only suffix is `i`, to ignore case; put a space before a name"));
    }
    cursor.advance(1);
    let written = node.tree.to_string();
    Ok(Text {
        bytes,
        is_raw: written.starts_with('r') || written.starts_with("br"),
        is_bytes: written.starts_with('b'),
        ignores_case: suffix == "i",
        written,
        place: node.place,
    })
}

/// Reads the rest of the cursor as one whole number in `range`.
pub(super) fn integer<T: TryFrom<i64>>(cursor: &mut Cursor, range: RangeInclusive<i64>) -> Read<T> {
    let start = cursor.place();
    let sign = if cursor.eat("-") { -1 } else { 1 };
    let Some(Lit::Int(digits)) = cursor.peek().and_then(value_of) else {
        return Err(cursor.expected("a whole number"));
    };
    cursor.advance(1);
    cursor.expect_end()?;
    let number = digits.base10_parse::<i64>().ok().and_then(|number| number.checked_mul(sign));
    number.filter(|n| range.contains(n)).and_then(|n| T::try_from(n).ok()).ok_or_else(|| {
        let message = format!("this number must be from {} to {}", range.start(), range.end());
        syntax_error(cursor.place_from(start), message)
    })
}
