//! Any text gives a JSON tree that spells it, with errors exactly if the plain parser has one.

#![no_main]

#[macro_use]
#[path = "../../tests/editors/laws.rs"]
mod laws;

ll1_macros::grammar! { mod json = "../examples/editor/json.ll1"; }

libfuzzer_sys::fuzz_target!(|input: &str| {
    check_tree!(json, input, json::parse_document_tree(input), json::parse_document(input));
});
