//! Grammars that are too deep or too large are refused, on an ordinary thread's stack.

use crate::diagnostics::{codes, diagnostics_of};

const MANY: usize = 5000;

#[track_caller]
fn assert_refused(source: &str, code: &str) {
    assert_eq!(codes(&diagnostics_of(source)), [code]);
}

fn nest(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn deep_items() {
    for (open, close) in [("(", ")"), ("$", ""), ("@", ""), ("t<", ">")] {
        let item = nest(open, "\"x\"", close, MANY);
        assert_refused(&format!("pub rule a = {item}; rule t<X> = X;"), "too-deep");
    }
}

#[test]
fn items_at_the_limit() {
    let item = nest("(", "\"x\"", ")", 63);
    assert!(diagnostics_of(&format!("pub rule a = {item};")).is_empty());
}

#[test]
fn deep_types() {
    for (open, close) in [("&", ""), ("Vec<", ">"), ("Pair<u8, ", ">"), ("fn() -> ", "")] {
        let ty = nest(open, "u8", close, MANY);
        assert_refused(&format!("pub rule a -> {ty} = \"x\" {{ 0 }};"), "too-deep");
    }
}

const DEEP_EXPRESSIONS: [(&str, &str); 7] = [
    ("!", ""),
    ("return ", ""),
    ("|a, b| ", ""),
    ("x = ", ""),
    ("", " + 1"),
    ("", ".f()"),
    ("if x {} else ", ""),
];

#[test]
fn deep_actions() {
    for (open, close) in DEEP_EXPRESSIONS.into_iter().chain([("(", ")")]) {
        let action = nest(open, "{ x }", close, MANY);
        assert_refused(&format!("pub rule a = \"x\" {{ {action} }};"), "too-deep");
    }
}

#[test]
fn long_actions_within_the_limit() {
    let statements = "f(a, b); ".repeat(2000);
    let chains =
        [nest("!", "x", "", 3990), nest("return ", "x", "", 3990), nest("", "x", ".f()", 1300)];
    for action in chains.into_iter().chain([statements]) {
        assert!(diagnostics_of(&format!("pub rule a = \"x\" {{ {action} }};")).is_empty());
    }
}

/// `count` fragments, each of which holds `copies` of the next.
fn fragment_chain(count: usize, copies: usize) -> String {
    let fragment =
        |n: usize| format!("fragment F{n} = r\"{}\";", format!("(?&F{})", n + 1).repeat(copies));
    let fragments: String = (0..count).map(fragment).collect();
    format!("{fragments} fragment F{count} = r\"x\"; token A = r\"(?&F0)\"; pub rule a = A;")
}

#[test]
fn fragments_that_blow_up() {
    assert_refused(&fragment_chain(40, 2), "pattern-too-long");
    assert_refused(&fragment_chain(100, 1), "too-deep");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let names: String = (0..150).map(|n| format!("name{n}\n")).collect();
    let diagnostics = diagnostics_of(&format!("pub rule a = {names};"));
    assert_eq!(diagnostics.iter().count(), 150);
    assert!(diagnostics.to_string().ends_with("and 50 more"));
    assert_eq!(diagnostics_of(&"\\".repeat(MANY)).iter().count(), 20);
}
