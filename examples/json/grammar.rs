//! JSON, as RFC 8259 has it.

use std::borrow::Cow;

/// A JSON document. Strings without escapes are borrowed from the input.
#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

ll1_macros::grammar! {
    pub mod json {
        use super::{Value, unescape};
        use std::borrow::Cow;

        skip r"[ \t\r\n]+";
        token NUMBER "number" = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        token STRING "string" = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;

        /// A JSON document.
        pub rule value -> Value<'input>
            = "{" members:member ** "," "}" { Value::Object(members) }
            | "[" items:value ** "," "]" { Value::Array(items) }
            | text:string { Value::String(text) }
            | digits:NUMBER {? digits.parse().map(Value::Number) }
            | "true" { Value::Bool(true) }
            | "false" { Value::Bool(false) }
            | "null" { Value::Null };

        rule member -> (Cow<'input, str>, Value<'input>) = key:string ":" value:value { (key, value) };

        rule string -> Cow<'input, str> = quoted:STRING { unescape(&quoted[1..quoted.len() - 1]) };
    }
}

/// Decodes the escapes that the lexer has checked. Half a surrogate pair becomes U+FFFD.
fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return Cow::Borrowed(text);
    }
    let (mut units, mut chars) = (Vec::new(), text.chars());
    while let Some(c) = chars.next() {
        let escape = if c == '\\' { chars.next() } else { None };
        let decoded = match escape {
            Some('u') => {
                let digits = chars.by_ref().take(4).filter_map(|digit| digit.to_digit(16));
                units.push(digits.fold(0, |unit, digit| unit << 4 | digit as u16));
                continue;
            }
            Some('b') => '\u{8}',
            Some('f') => '\u{c}',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            other => other.unwrap_or(c),
        };
        units.extend_from_slice(decoded.encode_utf16(&mut [0; 2]));
    }
    Cow::Owned(String::from_utf16_lossy(&units))
}
