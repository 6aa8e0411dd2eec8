//! The parsers of the Lua and SQL examples, unchanged.

#[expect(dead_code, reason = "the tree is built to be timed, and not read")]
#[path = "../../../examples/lua/ast.rs"]
mod ast;
#[path = "../../../examples/lua/literals.rs"]
mod literals;
#[expect(dead_code, reason = "the summaries are built to be timed, and not read")]
#[path = "../../../examples/sql/summary.rs"]
mod summary;

ll1_macros::grammar! { mod lua = "../../examples/lua/lua.ll1"; }
ll1_macros::grammar! { pub mod sql = "../../examples/sql/sql.ll1"; }

pub fn lua_values(text: &str) -> Option<ast::Block<'_>> {
    lua::parse_chunk(text.as_bytes()).ok()
}

pub fn lua_tree(text: &str) -> Option<lua::cst::Tree<'_>> {
    let (tree, errors) = lua::parse_chunk_tree(text.as_bytes());
    errors.is_empty().then_some(tree)
}

/// How many tokens the text has, blanks and comments aside, if both entry points accept it.
pub fn lua_tokens(text: &str) -> Option<usize> {
    let tree = lua_values(text).and(lua_tree(text))?;
    Some(tree.tokens().filter(|token| token.kind() != lua::cst::TokenKind::Skipped).count())
}

pub fn sql_values(text: &str) -> Result<Vec<summary::Statement<'_>>, sql::ParseError> {
    sql::parse_sql_stmt_list(text.as_bytes(), &mut Vec::new())
}

pub fn sql_tree(text: &str) -> Option<sql::cst::Tree<'_>> {
    let (tree, errors) = sql::parse_sql_stmt_list_tree(text.as_bytes(), &mut Vec::new());
    errors.is_empty().then_some(tree)
}

/// As `lua_tokens`.
pub fn sql_tokens(text: &str) -> Option<usize> {
    let tree = sql_values(text).ok().and_then(|_| sql_tree(text))?;
    Some(tree.tokens().filter(|token| token.kind() != sql::cst::TokenKind::Skipped).count())
}
