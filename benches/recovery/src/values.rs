//! The same faults for `parse_*_recovering`, in grammars whose numbers and strings have fallible
//! actions. Those limit how far back the first repair can be.

use crate::json::JSON;
use crate::language::{Language, Outcome, Share};
use crate::lua::{LUA, ast, literals};

ll1_macros::grammar! {
    mod json {
        skip r"[ \t\r\n]+";
        token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        token STRING = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;

        #[recover(())]
        pub rule value
            = "{" (string ":" value) ** "," "}"
            | "[" value ** "," "]"
            | string
            | digits:NUMBER {? digits.parse::<f64>().map(drop) }
            | "true" | "false" | "null";

        rule string = text:STRING {? if text.contains(r"\u0000") { Err("a null") } else { Ok(()) } };
    }
}

/// The example's grammar with a stand-in for statements, written by the build script.
mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

const COLUMNS: [&str; 2] = ["first error as in a plain parse", "has a value"];

pub const JSON_VALUES: Language = Language {
    name: "JSON with actions",
    columns: COLUMNS,
    assess: |sample, faults| {
        let text = sample.with(faults);
        let (value, errors) = json::parse_value_recovering(&text);
        let is_same = errors.first() == json::parse_value(&text).err().as_ref();
        Outcome::new(errors.len(), faults.len(), [is_same, value.is_some()].map(Share::of))
    },
    ..JSON
};

pub const LUA_VALUES: Language = Language {
    name: "Lua with actions",
    columns: COLUMNS,
    assess: |sample, faults| {
        let text = sample.with(faults).into_bytes();
        let (value, errors) = lua::parse_chunk_recovering(&text);
        let is_same = errors.first() == lua::parse_chunk(&text).err().as_ref();
        Outcome::new(errors.len(), faults.len(), [is_same, value.is_some()].map(Share::of))
    },
    ..LUA
};
