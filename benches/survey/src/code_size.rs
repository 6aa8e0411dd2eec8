//! How much of a parser is written for its grammar.

/// The bytes of a generated file, less the runtime that is copied into every parser. That stands
/// in one piece, after the names of the tokens and before the tables. Comments, indentation, the
/// tables and the lexer all count.
pub fn without_support(code: &str) -> usize {
    let runtime = || {
        let (_, from_names) = code.rsplit_once("\n    static TOKENS: ")?;
        let (_, from_runtime) = from_names.split_once("];\n")?;
        from_runtime.find(" const S0: Set")
    };
    code.len() - runtime().expect("the runtime lies between `TOKENS` and `S0`")
}
