//! What every source of tokens offers, and the errors that can be told from it.

use super::{Input, Lexer, ParseError, ParseErrorKind, Range, Set, String, TOKENS, Tok, Vec};
use super::{bytes_of, quoted};

/// A position is the source's own affair: a byte offset, or the number of a token.
pub trait Tokens<'input> {
    fn kind(&mut self, at: usize) -> Tok;
    /// The position of the following token.
    fn after(&mut self, at: usize) -> usize;
    /// The position `distance` tokens further on.
    fn ahead(&mut self, mut at: usize, distance: usize) -> usize {
        for _ in 0..distance {
            if self.kind(at) == Tok::End {
                break;
            }
            at = self.after(at);
        }
        at
    }
    fn span(&mut self, at: usize) -> Range<usize>;
    /// `None` with an outside lexer.
    fn input(&self) -> Option<&'input Input>;
    #[inline]
    fn is_end(&mut self, at: usize) -> bool {
        self.kind(at) == Tok::End
    }
    fn error(&mut self, kind: ParseErrorKind, span: Range<usize>) -> ParseError {
        ParseError::new(kind, span, self.input())
    }
    // if outside
    /// What an outside lexer said instead of giving a token.
    fn complaint(&mut self, _at: usize) -> Option<String> {
        None
    }
}

/// `peek!(distance, A | B)`.
pub fn peek_is(tokens: &mut dyn Tokens<'_>, at: usize, distance: usize, one_of: &[Tok]) -> bool {
    let at = tokens.ahead(at, distance);
    let kind = tokens.kind(at);
    one_of.iter().any(|&token| kind.is(token))
}

/// `peek!(distance)`.
pub fn peek_text<'input>(
    tokens: &mut dyn Tokens<'input>,
    at: usize,
    distance: usize,
) -> &'input Input {
    let at = tokens.ahead(at, distance);
    &tokens.input().unwrap_or_default()[tokens.span(at)]
}

/// Whether the condition with this number holds at this position.
pub type Conditions<'a, 'input> = &'a mut dyn FnMut(&mut dyn Tokens<'input>, usize, usize) -> bool;

/// The lexer's `token`, for the places that should not each get a copy of it.
#[inline(never)]
pub fn lex(lexer: &mut Lexer<'_>, at: usize) -> (Tok, usize) {
    lexer.token(at)
}

/// For a grammar without `#[when]`.
pub fn no_conditions(_: &mut dyn Tokens<'_>, _: usize, _: usize) -> bool {
    true
}

pub fn nesting_error(tokens: &mut dyn Tokens<'_>, at: usize) -> ParseError {
    let span = tokens.span(at);
    tokens.error(ParseErrorKind::TooDeep, span)
}

// if adaptive
pub fn ambiguity_error(tokens: &mut dyn Tokens<'_>, at: usize, rule: &str) -> ParseError {
    let span = tokens.span(at);
    let message = alloc::format!(
        "the input is too ambiguous: rule `{rule}` cannot choose within the limit on work"
    );
    tokens.error(ParseErrorKind::TooAmbiguous, span).saying(message, Vec::new())
}

pub fn syntax_error(tokens: &mut dyn Tokens<'_>, at: usize, expected: Set) -> ParseError {
    let (token, span, input) = (tokens.kind(at), tokens.span(at), tokens.input());
    let kind = match token {
        Tok::TooDeep => return nesting_error(tokens, at),
        Tok::End => ParseErrorKind::UnexpectedEnd,
        Tok::Invalid => ParseErrorKind::InvalidToken,
        _ => ParseErrorKind::UnexpectedToken,
    };
    let (mut names, mut shown) = (Vec::new(), Vec::new());
    for it in TOKENS.iter().filter(|it| expected.contains(it.token) && it.token != token) {
        if !names.contains(&it.name) {
            names.push(it.name);
            shown.push(it.shown());
        }
    }
    let known = TOKENS.iter().find(|it| it.token == token);
    let found = match input.filter(|_| token != Tok::End) {
        Some(input) => quoted(&bytes_of(input)[span.clone()]),
        None => known.map_or("an unknown token".into(), TokenName::shown),
    };
    let message = match &shown[..] {
        [] => alloc::format!("unexpected {found}"),
        [only] => alloc::format!("expected {only}, found {found}"),
        [most @ .., last] => {
            alloc::format!("expected {} or {last}, found {found}", most.join(", "))
        }
    };
    // if outside
    let message = tokens.complaint(at).unwrap_or(message);
    tokens.error(kind, span).saying(message, names)
}

/// How messages speak of a token.
pub struct TokenName {
    pub token: Tok,
    pub name: &'static str,
    pub is_literal: bool,
}

impl TokenName {
    fn shown(&self) -> String {
        if self.is_literal { quoted(self.name.as_bytes()) } else { self.name.into() }
    }
}
