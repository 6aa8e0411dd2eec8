//! Each file in `cases` holds small grammars, each under a line `=== title => codes`. The codes
//! are exactly those of its diagnostics, in order; their wording is kept in a snapshot per file.

use ll1_codegen::{Colour, Diagnostics, generate_with_warnings};
use std::fmt::Write;

pub fn diagnostics_of(source: &str) -> Diagnostics {
    match generate_with_warnings(source) {
        Ok(generated) => {
            assert!(!generated.warnings.has_errors(), "a parser despite {}", generated.warnings);
            generated.warnings
        }
        Err(errors) => errors,
    }
}

pub fn codes(diagnostics: &Diagnostics) -> Vec<&'static str> {
    diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
}

fn check(name: &str, cases: &str) {
    let mut rendered = String::new();
    let mut mismatches = String::new();
    for case in cases.split("=== ").skip(1) {
        let (heading, source) = case.split_once('\n').unwrap();
        let (title, expected) = heading.split_once(" =>").unwrap();
        let diagnostics = diagnostics_of(source);
        let text = diagnostics.render("test.ll1", Colour::Off);
        if codes(&diagnostics) != expected.split_whitespace().collect::<Vec<_>>() {
            writeln!(mismatches, "{heading}, but found {:?}\n{text}", codes(&diagnostics)).unwrap();
        }
        if !text.is_empty() {
            writeln!(rendered, "=== {title}\n{text}\n").unwrap();
        }
    }
    assert!(mismatches.is_empty(), "{mismatches}");
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, rendered);
    });
}

macro_rules! case_files {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check(stringify!($name), include_str!(concat!("cases/", stringify!($name), ".txt")));
        }
    )*};
}

case_files!(
    lexical, syntax, habits, attributes, names, tokens, outside, operators, values, templates,
    conflicts, recursion
);
