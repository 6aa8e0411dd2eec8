//! serde_json, the parser that a Rust user would reach for. It can only build a tree of its own,
//! with numbers and strings decoded, which is more work than the others do.

use crate::values::Value;
use serde::de::IgnoredAny;

pub const NAME: &str = "serde_json";

pub fn own_tree(input: &str) -> Option<serde_json::Value> {
    serde_json::from_str(input).ok()
}

pub fn is_json(input: &str) -> bool {
    serde_json::from_str::<IgnoredAny>(input).is_ok()
}

/// The shared tree as serde_json would have built it, so that the two can be compared.
pub fn decode(value: &Value<'_>) -> Option<serde_json::Value> {
    match value {
        Value::Null => Some(serde_json::Value::Null),
        Value::Bool(truth) => Some((*truth).into()),
        Value::Number(text) | Value::String(text) => own_tree(text),
        Value::Array(items) => items.iter().map(decode).collect(),
        Value::Object(members) => members
            .iter()
            .map(|(key, value)| Some((serde_json::from_str::<String>(key).ok()?, decode(value)?)))
            .collect(),
    }
}
