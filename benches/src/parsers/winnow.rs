//! winnow, following its page on performance: it reads bytes, chooses with `dispatch!`, and keeps
//! return types small, errors above all.

use crate::values::{Value, integer};
use winnow::Parser;
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{delimited, dispatch, empty, fail, opt, peek, separated, terminated};
use winnow::error::EmptyError;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_while};

pub const NAME: &str = "winnow";

type Parsed<T> = Result<T, EmptyError>;

pub fn json_tree(input: &str) -> Option<Value<'_>> {
    let root = |rest: &mut &[u8]| value(input, rest);
    delimited(multispace0, root, multispace0).parse(input.as_bytes()).ok()
}

pub fn is_json(input: &str) -> bool {
    (multispace0, pass_value, multispace0).parse(input.as_bytes()).is_ok()
}

pub fn evaluate(input: &str) -> Option<i64> {
    sum.parse(input.as_bytes()).ok()
}

fn value<'a>(source: &'a str, rest: &mut &[u8]) -> Parsed<Value<'a>> {
    let item = |rest: &mut &[u8]| value(source, rest);
    let member = |rest: &mut &[u8]| {
        let key = terminated(text(source, string), colon).parse_next(rest)?;
        Ok((key, value(source, rest)?))
    };
    dispatch! { peek(any);
        b'{' => list(b'{', member, b'}').map(Value::Object),
        b'[' => list(b'[', item, b']').map(Value::Array),
        b'"' => text(source, string).map(Value::String),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        b'n' => b"null".map(|_| Value::Null),
        _ => text(source, number).map(Value::Number),
    }
    .parse_next(rest)
}

fn pass_value(rest: &mut &[u8]) -> Parsed<()> {
    dispatch! { peek(any);
        b'{' => list(b'{', (string, colon, pass_value).void(), b'}'),
        b'[' => list(b'[', pass_value, b']'),
        b'"' => string,
        b't' => b"true".void(),
        b'f' => b"false".void(),
        b'n' => b"null".void(),
        _ => number,
    }
    .parse_next(rest)
}

#[inline(always)]
fn list<'i, Element, All: winnow::stream::Accumulate<Element>>(
    open: u8,
    element: impl Parser<&'i [u8], Element, EmptyError>,
    close: u8,
) -> impl Parser<&'i [u8], All, EmptyError> {
    let elements = separated(0.., terminated(element, multispace0), (b',', multispace0));
    delimited((open, multispace0), elements, close)
}

/// The text that `token` covers, cut from `source` so that its UTF-8 is not validated again.
#[inline(always)]
fn text<'a, 'i>(
    source: &'a str,
    token: impl Fn(&mut &'i [u8]) -> Parsed<()>,
) -> impl Parser<&'i [u8], &'a str, EmptyError> {
    move |rest: &mut &'i [u8]| {
        let start = source.len() - rest.len();
        token(rest)?;
        Ok(&source[start..source.len() - rest.len()])
    }
}

#[inline(always)]
fn colon(rest: &mut &[u8]) -> Parsed<()> {
    (multispace0, b':', multispace0).void().parse_next(rest)
}

#[inline(always)]
fn string(rest: &mut &[u8]) -> Parsed<()> {
    b'"'.parse_next(rest)?;
    loop {
        take_while(0.., |byte| !matches!(byte, 0..0x20 | b'"' | b'\\')).parse_next(rest)?;
        match any(rest)? {
            b'"' => return Ok(()),
            b'\\' => escaped(rest)?,
            _ => return Err(EmptyError),
        }
    }
}

#[inline(always)]
fn escaped(rest: &mut &[u8]) -> Parsed<()> {
    dispatch! { any;
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        _ => fail,
    }
    .parse_next(rest)
}

#[inline(always)]
fn number(rest: &mut &[u8]) -> Parsed<()> {
    let whole = dispatch! { any;
        b'0' => empty,
        b'1'..=b'9' => digit0.void(),
        _ => fail,
    };
    let fraction = (b'.', digit1).void();
    let exponent = (one_of(b"eE"), opt(one_of(b"-+")), digit1).void();
    (opt(b'-'), whole, opt(fraction), opt(exponent)).void().parse_next(rest)
}

fn sum(rest: &mut &[u8]) -> Parsed<i64> {
    let mut sum = product(rest)?;
    while let Some(operator) = opt(one_of([b'+', b'-'])).parse_next(rest)? {
        let term = product(rest)?;
        sum = if operator == b'+' { sum.wrapping_add(term) } else { sum.wrapping_sub(term) };
    }
    Ok(sum)
}

#[inline(always)]
fn product(rest: &mut &[u8]) -> Parsed<i64> {
    let mut product = factor(rest)?;
    while opt(b'*').parse_next(rest)?.is_some() {
        product = product.wrapping_mul(factor(rest)?);
    }
    Ok(product)
}

#[inline(always)]
fn factor(rest: &mut &[u8]) -> Parsed<i64> {
    let spaces = || take_while(0.., b' ');
    let factor = dispatch! { peek(any);
        b'0'..=b'9' => digit1.map(integer),
        _ => delimited(b'(', sum, b')'),
    };
    delimited(spaces(), factor, spaces()).parse_next(rest)
}
