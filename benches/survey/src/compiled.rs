//! Compiles a parser with rustc, and gives it the sentences that the interpreter had.

use crate::Result;
use crate::outcome::Failure;
use crate::subject::Sample;
use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

/// The program reads `sentences`, in which a NUL ends each rule's name and each text.
const MAIN: &str = r#"
mod parser;

macro_rules! check_tree {
    ($parsed:expr, $text:expr) => {{
        let (tree, errors) = $parsed;
        assert!(errors.is_empty(), "the tree has an error: {}, in: {}", errors[0], $text);
        let leaves = tree.tokens().flat_map(|leaf| AsRef::<[u8]>::as_ref(leaf.text()).to_vec());
        assert!(leaves.eq($text.bytes()), "the tree does not spell: {}", $text);
    }};
}

fn main() {
    let sentences = std::fs::read_to_string("sentences").unwrap();
    let mut fields = sentences.split('\0');
    while let (Some(rule), Some(text)) = (fields.next(), fields.next()) {
        check(rule, text);
    }
}
"#;

/// The number of sentences that `parse_*` and `parse_*_tree` accepted, if they accepted all.
pub fn run(code: &str, samples: &[Sample]) -> std::result::Result<usize, Failure> {
    let texts = samples.iter().filter_map(|sample| {
        let text = str::from_utf8(sample.input.as_ref().ok()?).ok()?;
        (!text.contains('\0')).then_some((&*sample.rule, text))
    });
    let texts: Vec<_> = texts.collect();
    let folder = build(code, &texts).map_err(|error| Failure::new("rustc fails", error))?;
    let mut program = Command::new(folder.path().join("main"));
    finish(&mut program, folder.path()).map_err(|it| Failure::new("compiled parser fails", it))?;
    Ok(texts.len())
}

fn build(code: &str, texts: &[(&str, &str)]) -> Result<TempDir> {
    let temporary = tempfile::tempdir()?;
    let folder = temporary.path();
    let mut main = format!("{MAIN}\nfn check(rule: &str, text: &str) {{\n");
    for rule in BTreeSet::from_iter(texts.iter().map(|(rule, _)| rule)) {
        writeln!(main, "if rule == {rule:?} {{")?;
        writeln!(main, "let error = parser::parse_{rule}(text.as_ref()).err();")?;
        writeln!(main, "assert!(error.is_none(), \"{{}}, in: {{text}}\", error.unwrap());")?;
        if code.contains(&format!("pub fn parse_{rule}_tree<")) {
            writeln!(main, "check_tree!(parser::parse_{rule}_tree(text.as_ref()), text);")?;
        }
        writeln!(main, "}}")?;
    }
    let sentences: String = texts.iter().map(|(rule, text)| format!("{rule}\0{text}\0")).collect();
    fs::write(folder.join("main.rs"), main + "}\n")?;
    fs::write(folder.join("parser.rs"), code)?;
    fs::write(folder.join("sentences"), sentences)?;
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    finish(
        rustc.args(["--edition=2024", "--error-format=short", "-Awarnings", "main.rs"]),
        folder,
    )?;
    Ok(temporary)
}

fn finish(command: &mut Command, folder: &Path) -> Result<()> {
    let output = command.current_dir(folder).output()?;
    let errors = String::from_utf8_lossy(&output.stderr);
    let start: Vec<_> = errors.trim().lines().take(2).collect();
    if output.status.success() { Ok(()) } else { Err(start.join(" ").into()) }
}
