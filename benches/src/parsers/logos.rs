//! logos under hand-written recursive descent.

use super::tokens::{ArithmeticToken, JsonToken};
use crate::values::{Value, integer};
use logos::{Lexer, Logos};

pub const NAME: &str = "logos + hand-written descent";

pub fn json_tree(input: &str) -> Option<Value<'_>> {
    Json::whole(input, Json::value)
}

pub fn is_json(input: &str) -> bool {
    Json::whole(input, Json::pass_value).is_some()
}

pub fn evaluate(input: &str) -> Option<i64> {
    let (value, after) = Arithmetic(ArithmeticToken::lexer(input)).sum()?;
    (after == ArithmeticToken::EOF).then_some(value)
}

/// Each rule is handed its first token, so no lookahead is ever stored.
struct Json<'a>(Lexer<'a, JsonToken>);

impl<'a> Json<'a> {
    fn whole<T>(input: &'a str, rule: impl Fn(&mut Self, JsonToken) -> Option<T>) -> Option<T> {
        let mut parser = Self(JsonToken::lexer(input));
        let first = parser.token()?;
        rule(&mut parser, first).filter(|_| parser.0.next().is_none())
    }

    #[inline]
    fn token(&mut self) -> Option<JsonToken> {
        self.0.next()?.ok()
    }

    fn value(&mut self, first: JsonToken) -> Option<Value<'a>> {
        match first {
            JsonToken::OpenBrace => {
                let mut members = Vec::new();
                self.list(JsonToken::CloseBrace, |parser, first| {
                    let (key, first) = parser.key(first)?;
                    members.push((key, parser.value(first)?));
                    Some(())
                })?;
                Some(Value::Object(members))
            }
            JsonToken::OpenBracket => {
                let mut items = Vec::new();
                self.list(JsonToken::CloseBracket, |parser, first| {
                    items.push(parser.value(first)?);
                    Some(())
                })?;
                Some(Value::Array(items))
            }
            JsonToken::String => Some(Value::String(self.0.slice())),
            JsonToken::Number => Some(Value::Number(self.0.slice())),
            JsonToken::True => Some(Value::Bool(true)),
            JsonToken::False => Some(Value::Bool(false)),
            JsonToken::Null => Some(Value::Null),
            _ => None,
        }
    }

    fn pass_value(&mut self, first: JsonToken) -> Option<()> {
        use JsonToken::{False, Null, Number, String, True};
        match first {
            JsonToken::OpenBrace => self.list(JsonToken::CloseBrace, |parser, first| {
                let (_, first) = parser.key(first)?;
                parser.pass_value(first)
            }),
            JsonToken::OpenBracket => self.list(JsonToken::CloseBracket, Self::pass_value),
            String | Number | True | False | Null => Some(()),
            _ => None,
        }
    }

    /// Reads a key and its colon, and gives the key with the first token of its value.
    #[inline]
    fn key(&mut self, first: JsonToken) -> Option<(&'a str, JsonToken)> {
        let key = self.0.slice();
        if first != JsonToken::String || self.token()? != JsonToken::Colon {
            return None;
        }
        Some((key, self.token()?))
    }

    /// Reads elements with commas between them, up to and including `close`.
    #[inline]
    fn list(
        &mut self,
        close: JsonToken,
        mut element: impl FnMut(&mut Self, JsonToken) -> Option<()>,
    ) -> Option<()> {
        let mut first = self.token()?;
        if first == close {
            return Some(());
        }
        loop {
            element(self, first)?;
            let after = self.token()?;
            if after != JsonToken::Comma {
                return (after == close).then_some(());
            }
            first = self.token()?;
        }
    }
}

/// A rule that must read past its end gives back the token that stopped it.
struct Arithmetic<'a>(Lexer<'a, ArithmeticToken>);

impl Arithmetic<'_> {
    #[inline]
    fn token(&mut self) -> Option<ArithmeticToken> {
        self.0.next().unwrap_or(Ok(ArithmeticToken::EOF)).ok()
    }

    fn sum(&mut self) -> Option<(i64, ArithmeticToken)> {
        let (mut sum, mut operator) = self.product()?;
        while matches!(operator, ArithmeticToken::Plus | ArithmeticToken::Minus) {
            let (term, after) = self.product()?;
            sum = match operator {
                ArithmeticToken::Plus => sum.wrapping_add(term),
                _ => sum.wrapping_sub(term),
            };
            operator = after;
        }
        Some((sum, operator))
    }

    #[inline]
    fn product(&mut self) -> Option<(i64, ArithmeticToken)> {
        let mut product = 1_i64;
        loop {
            product = product.wrapping_mul(self.factor()?);
            match self.token()? {
                ArithmeticToken::Times => {}
                after => return Some((product, after)),
            }
        }
    }

    #[inline]
    fn factor(&mut self) -> Option<i64> {
        match self.token()? {
            ArithmeticToken::Integer => Some(integer(self.0.slice().as_bytes())),
            ArithmeticToken::Open => {
                let (inner, after) = self.sum()?;
                (after == ArithmeticToken::Close).then_some(inner)
            }
            _ => None,
        }
    }
}
