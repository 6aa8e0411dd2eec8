//! Any bytes give a Lua tree that spells them, with errors exactly if the plain parser has one.

#![no_main]

#[allow(dead_code)]
#[path = "../../examples/lua/ast.rs"]
mod ast;
#[macro_use]
#[path = "../../tests/editors/laws.rs"]
mod laws;
#[path = "../../examples/lua/literals.rs"]
mod literals;

ll1_macros::grammar! { mod lua = "../examples/lua/lua.ll1"; }

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    check_tree!(lua, input, lua::parse_chunk_tree(input), lua::parse_chunk(input));
});
