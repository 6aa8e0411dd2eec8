//! How much of a parser is written for its rules. Comments and indentation count.

/// The bytes before the support module: entry points, rule functions and the tree's views. What
/// even a parser of one token has there, such as its lists of lints, is support code too.
pub fn without_support(code: &str) -> usize {
    let smallest = ll1_codegen::generate(r#"#![adaptive] #![tree] pub rule s = "x";"#);
    support_start(code).saturating_sub(support_start(&smallest.expect("it compiles"))).max(1)
}

fn support_start(code: &str) -> usize {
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
    code.len() - support_start(code) - runtime
}
