//! The contestants for Lua. ll1's parser is the example's, unchanged.

#[expect(dead_code, reason = "the tree is built to be timed, and hardly read")]
#[path = "../../../../examples/lua/ast.rs"]
mod ast;
pub mod lexers;
#[path = "../../../../examples/lua/literals.rs"]
mod literals;

use full_moon::LuaVersion;

ll1_macros::grammar! { mod parser = "../examples/lua/lua.ll1"; }

pub fn ll1_tree(input: &str) -> Option<ast::Block<'_>> {
    parser::parse_chunk(input.as_bytes()).ok()
}

pub fn full_moon_tree(input: &str) -> Option<full_moon::ast::Ast> {
    full_moon::parse_fallible(input, LuaVersion::lua54()).into_result().ok()
}

/// Leaves out lone semicolons, which full_moon attaches to the statement before.
pub fn ll1_statement_count(chunk: &ast::Block<'_>) -> usize {
    let statements = chunk.stats.iter().filter(|statement| !matches!(statement, ast::Stat::Empty));
    statements.count() + usize::from(chunk.returned.is_some())
}

pub fn full_moon_statement_count(chunk: &full_moon::ast::Ast) -> usize {
    chunk.nodes().stmts().count() + usize::from(chunk.nodes().last_stmt().is_some())
}
