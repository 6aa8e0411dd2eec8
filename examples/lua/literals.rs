//! The values of numerals and strings, as section 3.1 of the reference manual defines them.

use super::ast::Number;
use std::borrow::Cow;

/// How much of `rest` there is up to the end of the long bracket that closes `opening`.
pub fn long_bracket_end(opening: &[u8], rest: &[u8]) -> Option<usize> {
    let level = opening.iter().filter(|&&byte| byte == b'=').count();
    let mut at = 0;
    loop {
        at += rest[at..].iter().position(|&byte| byte == b']')? + 1;
        let signs = rest[at..].iter().take_while(|&&byte| byte == b'=').count();
        at += signs;
        if signs == level && rest.get(at) == Some(&b']') {
            return Some(at + 1);
        }
    }
}

/// The text between long brackets, with every kind of line break as `\n` and without a first one.
pub fn long_string(token: &[u8]) -> Cow<'_, [u8]> {
    let bracket = 2 + token[1..].iter().take_while(|&&byte| byte == b'=').count();
    let text = &token[bracket..token.len() - bracket];
    let mut rest = after_line_break(text).unwrap_or(text);
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut value = Vec::with_capacity(rest.len());
    while let [first, tail @ ..] = rest {
        let after = after_line_break(rest);
        value.push(if after.is_some() { b'\n' } else { *first });
        rest = after.unwrap_or(tail);
    }
    Cow::Owned(value)
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

/// The text between quotes, with its escapes decoded.
pub fn short_string(token: &[u8]) -> Result<Cow<'_, [u8]>, &'static str> {
    let mut rest = &token[1..token.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut value = Vec::with_capacity(rest.len());
    while let Some(backslash) = rest.iter().position(|&byte| byte == b'\\') {
        value.extend_from_slice(&rest[..backslash]);
        rest = unescape(&rest[backslash + 1..], &mut value)?;
    }
    value.extend_from_slice(rest);
    Ok(Cow::Owned(value))
}

/// Decodes the escape that starts `text`, and gives what follows it.
fn unescape<'a>(text: &'a [u8], value: &mut Vec<u8>) -> Result<&'a [u8], &'static str> {
    let (byte, rest) = match text {
        [b'a', rest @ ..] => (0x07, rest),
        [b'b', rest @ ..] => (0x08, rest),
        [b'f', rest @ ..] => (0x0C, rest),
        [b'n', rest @ ..] => (b'\n', rest),
        [b'r', rest @ ..] => (b'\r', rest),
        [b't', rest @ ..] => (b'\t', rest),
        [b'v', rest @ ..] => (0x0B, rest),
        [byte @ (b'\\' | b'"' | b'\''), rest @ ..] => (*byte, rest),
        [b'x', rest @ ..] => match digits(rest, 16, 2) {
            (2, Some(code)) => (code as u8, &rest[2..]),
            _ => return Err("`\\x` needs two hexadecimal digits"),
        },
        [b'0'..=b'9', ..] => {
            let (length, code) = digits(text, 10, 3);
            let byte = code.and_then(|code| u8::try_from(code).ok());
            (byte.ok_or("decimal escape too large")?, &text[length..])
        }
        [b'z', rest @ ..] => {
            let blanks = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r'));
            return Ok(&rest[blanks.count()..]);
        }
        [b'u', b'{', rest @ ..] => {
            let (length, code) = digits(rest, 16, usize::MAX);
            if length == 0 || rest.get(length) != Some(&b'}') {
                return Err("`\\u{` needs hexadecimal digits and a `}`");
            }
            push_utf8(code.filter(|&code| code < 1 << 31).ok_or("UTF-8 value too large")?, value);
            return Ok(&rest[length + 1..]);
        }
        _ => (b'\n', after_line_break(text).ok_or("invalid escape sequence")?),
    };
    value.push(byte);
    Ok(rest)
}

/// How many digits start `text`, up to `most`, and their value if it fits.
fn digits(text: &[u8], radix: u32, most: usize) -> (usize, Option<u32>) {
    let digits = text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold((0, Some(0)), |(length, value), digit| {
        (length + 1, value.and_then(|value| value.checked_mul(radix)?.checked_add(digit)))
    })
}

/// The original UTF-8, which has surrogates and takes up to six bytes.
fn push_utf8(code: u32, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    let continuations = (code.ilog2() - 1) / 5;
    value.push(!(0x7F >> continuations) | (code >> (6 * continuations)) as u8);
    value.extend((0..continuations).rev().map(|place| 0x80 | (code >> (6 * place)) as u8 & 0x3F));
}

/// The value of a numeral. A decimal integer that is too large is a float; a hexadecimal one wraps.
pub fn numeral(token: &[u8]) -> Result<Number, String> {
    let number = str::from_utf8(token).ok().and_then(|text| match token {
        [b'0', b'x' | b'X', ..] => hexadecimal(&text[2..]),
        _ => text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float)).ok(),
    });
    number.ok_or_else(|| format!("malformed number `{}`", token.escape_ascii()))
}

fn hexadecimal(text: &str) -> Option<Number> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = whole.chars().chain(fraction.chars()).map(|it| it.to_digit(16).map(u64::from));
    let digits = digits.collect::<Option<Vec<_>>>().filter(|digits| !digits.is_empty())?;
    if whole == text {
        let wrapped = digits.iter().fold(0, |value, digit| value << 4 | digit);
        return Some(Number::Integer(wrapped.cast_signed()));
    }
    let mut exponent = saturating_exponent(exponent)? - 4 * fraction.len() as i64;
    let mut bits = 0;
    for digit in digits {
        if bits >> 60 == 0 {
            bits = bits << 4 | digit;
        } else {
            // All that rounding needs to know of further digits is whether they are zero.
            bits |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    Some(Number::Float(nearest_float(bits, exponent)))
}

fn saturating_exponent(text: &str) -> Option<i64> {
    let magnitude = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (length, value) = digits(magnitude.as_bytes(), 10, usize::MAX);
    let sign = if text.starts_with('-') { -1 } else { 1 };
    (length > 0 && length == magnitude.len()).then(|| sign * i64::from(value.unwrap_or(u32::MAX)))
}

/// `bits` × 2^`exponent`, rounded once, with ties to even.
fn nearest_float(bits: u64, exponent: i64) -> f64 {
    const FRACTION_BITS: i64 = 52;
    const LEAST_EXPONENT: i64 = -1074;
    let Some(top_bit) = bits.checked_ilog2() else { return 0.0 };
    let top = exponent + i64::from(top_bit);
    if top >= i64::from(f64::MAX_EXP) {
        return f64::INFINITY;
    } else if top < LEAST_EXPONENT - 1 {
        return 0.0;
    }
    let last_place = (top - FRACTION_BITS).max(LEAST_EXPONENT);
    let fixed_point = u128::from(bits) << (64 + exponent - last_place);
    let (kept, lost) = ((fixed_point >> 64) as u64, fixed_point as u64);
    let rounded = kept + u64::from(lost > 1 << 63 || (lost == 1 << 63 && kept % 2 == 1));
    // Adding lets the leading bit, and any carry, count towards the exponent field.
    f64::from_bits(((last_place - LEAST_EXPONENT) << FRACTION_BITS).cast_unsigned() + rounded)
}
