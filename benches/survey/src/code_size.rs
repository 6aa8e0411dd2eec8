//! How much of a parser is written for its rules. Comments and indentation count.

/// The bytes before the support module: entry points, rule functions and the tree's views.
pub fn without_support(code: &str) -> usize {
    code.rfind("\nmod __ll1 {").expect("a parser ends with its support module")
}

/// The bytes of the support module that grow with the grammar: its tokens, tables and lexer. The
/// runtime stands between the tokens and the tables.
pub fn tables_and_lexer(code: &str) -> usize {
    let runtime = || {
        let (_, from_names) = code.rsplit_once("\n    static TOKENS: ")?;
        let (_, from_runtime) = from_names.split_once("];\n")?;
        from_runtime.find(" const S0: Set")
    };
    let runtime = runtime().expect("the runtime lies between `TOKENS` and `S0`");
    code.len() - without_support(code) - runtime
}
