//! Makes Rust's token for a lexeme, which is also the test of whether Rust has such a token.

use crate::read::lexeme::{Lexeme, first_lexeme, name_length};
use ll1_model::encoding::unix_lines;
use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

/// `None` unless it is a valid word, literal or mark. `rest` is the text after `spelling`.
pub(super) fn token_tree(lexeme: Lexeme, spelling: &str, rest: &str) -> Option<TokenTree> {
    match lexeme {
        Lexeme::Word => word(spelling),
        Lexeme::Literal => unix_lines(spelling).parse::<Literal>().ok().map(TokenTree::from),
        Lexeme::Punct => punct(spelling.chars().next()?, rest),
        _ => None,
    }
}

fn word(spelling: &str) -> Option<TokenTree> {
    if spelling.is_ascii() && !spelling.starts_with("r#") {
        return Some(Ident::new(spelling, Span::call_site()).into());
    }
    let trees: Vec<_> = spelling.parse::<TokenStream>().ok()?.into_iter().collect();
    match trees.as_slice() {
        [ident @ TokenTree::Ident(_)] => Some(ident.clone()),
        _ => None,
    }
}

fn punct(mark: char, rest: &str) -> Option<TokenTree> {
    let is_joint = if mark == '\'' {
        let length = name_length(rest);
        (length > 0 && !rest[length..].starts_with('\'')).then_some(true)?
    } else {
        rest.starts_with('\'') || matches!(first_lexeme(rest), Some((Lexeme::Punct, _)))
    };
    Some(Punct::new(mark, if is_joint { Spacing::Joint } else { Spacing::Alone }).into())
}
