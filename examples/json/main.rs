//! Parses a JSON file into a tree, and says what is in it.
//!
//! `cargo run --release --example json -- FILE`

mod grammar;

use grammar::{Value, json};
use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1).map(std::path::PathBuf::from) else {
        eprintln!("usage: json FILE");
        return ExitCode::from(2);
    };
    let bytes = match std::fs::read(&path) {
        Ok(bytes) => bytes,
        Err(error) => {
            eprintln!("error: cannot read {}: {error}", path.display());
            return ExitCode::from(2);
        }
    };
    match summary(&path.display().to_string(), &bytes) {
        Ok(summary) => {
            println!("{summary}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn summary(name: &str, bytes: &[u8]) -> Result<String, String> {
    let text = str::from_utf8(bytes).map_err(|error| {
        let before = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        let line = 1 + before.matches('\n').count();
        let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
        format!("error: invalid UTF-8\n --> {name}:{line}:{column}")
    })?;
    let document = json::parse_value(text).map_err(|error| error.render(name, text))?;
    let (values, depth) = measure(&document);
    Ok(format!("{name}: valid JSON (values: {values}, depth: {depth})"))
}

/// The number of values, and of the levels that they stand on.
fn measure(value: &Value) -> (usize, usize) {
    let add = |(count, depth): (usize, usize), (more, deeper)| (count + more, depth.max(deeper));
    let (count, depth) = match value {
        Value::Array(items) => items.iter().map(measure).fold((0, 0), add),
        Value::Object(members) => members.iter().map(|(_, it)| measure(it)).fold((0, 0), add),
        _ => (0, 0),
    };
    (count + 1, depth + 1)
}

#[test]
fn a_document_becomes_a_tree_with_its_escapes_decoded() {
    let parsed = json::parse_value(r#"{"a\n\u00e9\ud83d\ude00": [-1.5e1, true, null]}"#);
    let items = vec![Value::Number(-15.0), Value::Bool(true), Value::Null];
    assert_eq!(parsed, Ok(Value::Object(vec![("a\né😀".into(), Value::Array(items))])));
}

#[test]
fn faults_are_reported_with_their_place() {
    assert_eq!(summary("a", b"[1, {}]").unwrap(), "a: valid JSON (values: 3, depth: 2)");
    assert_eq!(summary("a", b"[\n\"\xFF\"]").unwrap_err(), "error: invalid UTF-8\n --> a:2:2");
    let error = summary("a", b"[1 2]").unwrap_err();
    assert!(error.starts_with("error: expected `,` or `]`, found `2`\n --> a:1:4"), "{error}");
}
