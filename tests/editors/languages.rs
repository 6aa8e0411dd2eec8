//! The grammars of the examples, and a file in each language.

#[allow(dead_code, clippy::pedantic)]
#[path = "../../examples/lua/ast.rs"]
mod ast;
#[allow(clippy::pedantic)]
#[path = "../../examples/lua/literals.rs"]
mod literals;

ll1_macros::grammar! {
    pub mod json = "examples/editor/json.ll1";
    pub mod lua = "examples/lua/lua.ll1";
}

pub const LUA: &str = include_str!("../../examples/lua/sample.lua");

pub const JSON: &str = r#"{
  "name": "é\n",
  "tags": [true, false, null, [], {}],
  "points": [
    {"x": 1, "y": -2.5e3},
    {
      "x": 0,
      "near": [[1, 2], [3]]
    }
  ],
  "last": "\u0041"
}
"#;
