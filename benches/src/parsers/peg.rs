//! rust-peg. It reads bytes, which spares it from decoding characters, and takes text by
//! position, which spares it from validating UTF-8 again.

use crate::values::{Value, integer};

pub const NAME: &str = "peg";

pub fn json_tree(input: &str) -> Option<Value<'_>> {
    json::tree(input.as_bytes(), input).ok()
}

pub fn is_json(input: &str) -> bool {
    json::valid(input.as_bytes(), input).is_ok()
}

pub fn evaluate(input: &str) -> Option<i64> {
    arithmetic::formula(input.as_bytes()).ok()
}

peg::parser! {
    grammar json<'a>(source: &'a str) for [u8] {
        pub rule tree() -> Value<'a> = _ value:value() _ { value }

        rule value() -> Value<'a>
            = text:string_text() { Value::String(text) }
            / text:number_text() { Value::Number(text) }
            / "{" _ members:member() ** comma() "}" { Value::Object(members) }
            / "[" _ items:item() ** comma() "]" { Value::Array(items) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }

        rule member() -> (&'a str, Value<'a>)
            = key:string_text() _ ":" _ value:item() { (key, value) }

        rule item() -> Value<'a> = value:value() _ { value }

        rule string_text() -> &'a str
            = start:position!() string() end:position!() { &source[start..end] }

        rule number_text() -> &'a str
            = start:position!() number() end:position!() { &source[start..end] }

        pub rule valid() = _ pass_value() _

        rule pass_value()
            = string()
            / number()
            / "{" _ (string() _ ":" _ pass_value() _) ** comma() "}"
            / "[" _ (pass_value() _) ** comma() "]"
            / "true"
            / "false"
            / "null"

        rule string() = "\"" unescaped()* ("\\" escaped() unescaped()*)* "\""
        rule unescaped() = [^ 0..0x20 | b'"' | b'\\']
        rule escaped()
            = [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "u" [digit if digit.is_ascii_hexdigit()]*<4>

        rule number() = "-"? ([b'1'..=b'9'] digit()* / "0") ("." digit()+)? exponent()?
        rule exponent() = [b'e' | b'E'] [b'-' | b'+']? digit()+
        rule digit() = [b'0'..=b'9']

        rule comma() = "," _
        rule _ = [b' ' | b'\n' | b'\t' | b'\r']*
    }
}

peg::parser! {
    grammar arithmetic() for [u8] {
        pub rule formula() -> i64 = precedence! {
            l:(@) "+" r:@ { l.wrapping_add(r) }
            l:(@) "-" r:@ { l.wrapping_sub(r) }
            --
            l:(@) "*" r:@ { l.wrapping_mul(r) }
            --
            " "* value:factor() " "* { value }
        }

        rule factor() -> i64
            = digits:$([b'0'..=b'9']+) { integer(digits) }
            / "(" inner:formula() ")" { inner }
    }
}
