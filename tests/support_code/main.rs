//! The support module of a parser has nothing that the parser does not use, and takes nothing for
//! granted of the crate that it is in.

mod no_prelude;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// Their own Rust needs no prelude.
const GRAMMARS: [(&str, &str); 9] = [
    ("smallest", include_str!("smallest.ll1")),
    ("texts", include_str!("texts.ll1")),
    ("values", include_str!("values.ll1")),
    ("choices", include_str!("choices.ll1")),
    ("adaptive", include_str!("adaptive.ll1")),
    ("adaptive_tree", include_str!("adaptive_tree.ll1")),
    ("tree", include_str!("tree.ll1")),
    ("modes", include_str!("modes.ll1")),
    ("outside", include_str!("outside.ll1")),
];

const LARGER_GRAMMARS: [(&str, &str); 2] = [
    ("bytes", include_str!("../pedantic/bytes.ll1")),
    ("text", include_str!("../pedantic/text.ll1")),
];

/// For the grammar with an outside lexer, and the same as text.
pub enum Token<'input> {
    /// `,`.
    Comma,
    /// Any word.
    Word(&'input str),
}

const TOKEN: &str = "pub enum Token<'input> { Comma, Word(&'input str) }";

/// What rustc says of a library, one line for each warning. It must have no error.
fn warnings(name: &str, library: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("support_code");
    let source = folder.join(name).with_extension("rs");
    fs::create_dir_all(&folder).unwrap();
    fs::write(&source, library).unwrap();
    let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "--error-format=short"])
        .arg("--out-dir")
        .args([&folder, &source])
        .output()
        .unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");
    said.lines().filter(|line| line.contains(": warning")).map(str::to_owned).collect()
}

#[test]
fn rustc_finds_no_unused_item_method_field_or_import() {
    let module = |(name, grammar): (&str, &str)| {
        let code = ll1_codegen::generate(grammar).unwrap();
        let (own, support) = code.split_once("mod __ll1 {").unwrap();
        let linted = support.replacen("dead_code, ", "", 1).replacen("unused_imports, ", "", 1);
        assert!(!linted.contains("dead_code") && !linted.contains("unused_imports"));
        format!("pub mod {name} {{\n{own}mod __ll1 {{{linted}}}\n")
    };
    let mut found = warnings(
        "unused",
        &(GRAMMARS.into_iter().chain(LARGER_GRAMMARS).map(module).collect::<String>() + TOKEN),
    );
    // A grammar may make no use of a variant, such as `Tok::Skipped`, that shared code looks for.
    // And a lexeme has a payload for whichever lexer made it.
    found.retain(|line| !line.contains("warning: variant") && !line.contains("field `payload`"));
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn generated_text_needs_no_prelude() {
    let module = |(name, grammar)| {
        format!("pub mod {name} {{\n{}}}\n", ll1_codegen::generate(grammar).unwrap())
    };
    let modules = GRAMMARS.map(module).concat();
    let library = format!("#![no_std] #![no_implicit_prelude] {TOKEN}\n{modules}");
    assert_eq!(warnings("no_prelude", &library), [""; 0]);
}

#[test]
fn parsers_stay_short_enough_to_read() {
    let lines = |grammar| ll1_codegen::generate(grammar).unwrap().lines().count();
    let two_rules = lines(r#"pub rule s = "a" b "b" | b s; rule b = "b" | "c";"#);
    let lua = lines(include_str!("../../examples/lua/lua.ll1"));
    assert!(two_rules <= 700 && lua <= 10_000, "{two_rules} and {lua} lines");
}

#[test]
fn an_action_sees_a_none_that_is_imported_beside_the_text() {
    let grammar = r#"pub rule sign -> Sign = minus:"-"? { minus.map_or(None, |_| Minus) };"#;
    let code = ll1_codegen::generate(grammar).unwrap();
    let library = format!("pub enum Sign {{ None, Minus }}\nuse Sign::*;\n{code}");
    assert_eq!(warnings("beside", &library), [""; 0]);
}
