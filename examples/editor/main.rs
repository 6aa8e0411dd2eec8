//! Prints the outline of a JSON file, as an editor's side bar would, even if the file is broken.
//!
//! `cargo run --example editor -- [FILE]`

use json::cst::{Document, Member, NodeKind, Token, Value};
use std::process::ExitCode;

ll1_macros::grammar! { mod json = "examples/editor/json.ll1"; }

const SAMPLE: &str = include_str!("broken.json");

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1);
    let text = match path.map_or(Ok(SAMPLE.to_owned()), std::fs::read_to_string) {
        Ok(text) => text,
        Err(error) => {
            eprintln!("error: cannot read the file: {error}");
            return ExitCode::from(2);
        }
    };
    let (tree, errors) = json::parse_document_tree(&text);
    Document::cast(tree.root()).map(outline).iter().flatten().for_each(|line| println!("{line}"));
    errors.iter().for_each(|error| eprintln!("{error}"));
    ExitCode::from(u8::from(!errors.is_empty()))
}

/// A line for each member of each object.
fn outline(document: Document) -> Vec<String> {
    let line = |member: Member| {
        let depth = member.node().ancestors().filter(|it| it.kind() == NodeKind::Member).count();
        let value = match member.value() {
            Some(Value::Object(object)) => format!("object of {}", object.members().count()),
            Some(Value::Array(array)) => format!("array of {}", array.items().count()),
            Some(Value::Token(scalar)) => scalar.text().to_owned(),
            None => "?".to_owned(),
        };
        format!("{}{}: {value}", "  ".repeat(depth - 1), member.key().map_or("?", Token::text))
    };
    document.node().descendants().filter_map(Member::cast).map(line).collect()
}

#[test]
fn a_broken_file_has_its_whole_outline() {
    let (tree, errors) = json::parse_document_tree(SAMPLE);
    let expected = [
        r#""name": ?"#,
        r#""scripts": object of 2"#,
        r#"  "build": "make""#,
        r#"  "test": "make check""#,
        r#""ports": array of 2"#,
        r#""private": true"#,
    ];
    assert_eq!(outline(Document::cast(tree.root()).unwrap()), expected);
    assert_eq!(errors.iter().map(json::ParseError::line).collect::<Vec<_>>(), [2, 5, 8]);
}
