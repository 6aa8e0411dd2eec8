//! lelwel's JSON parser, on a logos lexer with the same tokens as ll1's.

#[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[expect(clippy::upper_case_acronyms, reason = "lelwel names the end of input")]
pub enum Token {
    EOF,
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    Error,
}

#[allow(warnings, clippy::all)]
mod generated {
    use super::Token;
    include!(concat!(env!("OUT_DIR"), "/generated.rs"));
}

use generated::{Parser, ParserCallbacks, Span};
use logos::Logos;

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = Span;
    type Context = ();

    /// The lexer reports what is no token, as lelwel's parser skips that without a word.
    fn create_tokens(
        (): &mut (),
        text: &'a str,
        errors: &mut Vec<Span>,
    ) -> (Vec<Token>, Vec<Span>) {
        let (mut tokens, mut spans) = (Vec::new(), Vec::new());
        for (token, span) in Token::lexer(text).spanned() {
            if token.is_err() && tokens.last() != Some(&Token::Error) {
                errors.push(span.clone());
            }
            tokens.push(token.unwrap_or(Token::Error));
            spans.push(span);
        }
        (tokens, spans)
    }

    fn create_diagnostic(&self, span: Span, _message: String) -> Span {
        span
    }
}

pub fn count_errors(text: &str) -> usize {
    let mut errors = Vec::new();
    Parser::new(text, &mut errors).parse(&mut errors);
    errors.len()
}
