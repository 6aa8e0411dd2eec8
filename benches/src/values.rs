//! The results that every contestant builds, so that only the parsing differs.

/// A JSON document. Numbers, strings and keys are their tokens' text, with nothing decoded.
#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    String(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

/// The value of a run of ASCII digits. Like the rest of the arithmetic, it wraps on overflow.
#[inline]
pub fn integer(digits: &[u8]) -> i64 {
    let mut value = 0_i64;
    for digit in digits {
        value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
    }
    value
}
