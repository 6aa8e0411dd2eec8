//! lalrpop with logos, which is several times as fast as lalrpop's own lexer.

use super::tokens::{ArithmeticToken, JsonToken};
use crate::values::Value;
use lalrpop_util::lalrpop_mod;
use logos::{Logos, Span};

pub const NAME: &str = "lalrpop + logos";

lalrpop_mod!(
    #[allow(clippy::all)]
    json
);
lalrpop_mod!(
    #[allow(clippy::all)]
    arithmetic
);

pub fn json_tree(input: &str) -> Option<Value<'_>> {
    json::TreeParser::new().parse(input, JsonToken::lexer(input).spanned().map(triple)).ok()
}

pub fn is_json(input: &str) -> bool {
    json::ValidParser::new().parse(input, JsonToken::lexer(input).spanned().map(triple)).is_ok()
}

pub fn evaluate(input: &str) -> Option<i64> {
    let tokens = ArithmeticToken::lexer(input).spanned().map(triple);
    arithmetic::SumParser::new().parse(input.as_bytes(), tokens).ok()
}

fn triple<Token>((token, span): (Result<Token, ()>, Span)) -> Result<(usize, Token, usize), ()> {
    token.map(|token| (span.start, token, span.end))
}
