//! Hands each `ParseError` to a diagnostics crate, here annotate-snippets. Others need the same
//! three things: a message, a byte range, and perhaps the expected tokens.
//!
//! `cargo run --example diagnostics`

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use json::{ParseError, ParseErrorKind};
use std::io::IsTerminal;

ll1_macros::grammar! { mod json = "examples/editor/json.ll1"; }

const NAME: &str = "broken.json";
const SAMPLE: &str = include_str!("editor/broken.json");

fn main() {
    let is_coloured = std::io::stdout().is_terminal();
    let renderer = if is_coloured { Renderer::styled() } else { Renderer::plain() };
    for error in json::parse_document_tree(SAMPLE).1 {
        println!("{}\n", renderer.render(&[diagnostic(&error, NAME, SAMPLE)]));
    }
}

fn diagnostic<'a>(error: &ParseError, name: &'a str, source: &'a str) -> Group<'a> {
    let label = match error.kind() {
        ParseErrorKind::InvalidToken => "this is not JSON".to_owned(),
        ParseErrorKind::TooDeep => "the limit is reached here".to_owned(),
        _ => format!("try {}", error.expected().collect::<Vec<_>>().join(" or ")),
    };
    let mark = AnnotationKind::Primary.span(error.span()).label(label);
    let snippet = Snippet::source(source).path(name).annotation(mark);
    Level::ERROR.primary_title(error.message()).element(snippet)
}

#[test]
fn the_crate_marks_the_place_of_the_error() {
    let (_, errors) = json::parse_document_tree(SAMPLE);
    let expected = r#"error: expected `,` or `}`, found `"test"`
 --> broken.json:5:5
  |
5 |     "test": "make check"
  |     ^^^^^^ try , or }"#;
    assert_eq!(Renderer::plain().render(&[diagnostic(&errors[1], NAME, SAMPLE)]), expected);
}
