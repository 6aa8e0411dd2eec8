use super::extent::{elements, extent};
use super::tokens::{Token, tokenize};
use super::{Cutter, Roots};
use std::fs;
use std::path::PathBuf;
use syn::parse::{Parse, ParseStream, Parser};

fn source(tokens: &[Token<'_>]) -> String {
    tokens.iter().flat_map(|token| [token.space, token.text]).collect()
}

fn runtime_files() -> Vec<String> {
    let mut folders = vec![PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/src/runtime"))];
    let mut files = Vec::from_iter(ll1_lexer::SUPPORT.iter().map(|&file| file.to_owned()));
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if !folder.ends_with("runtime") {
                files.push(fs::read_to_string(path).unwrap());
            }
        }
    }
    files
}

/// Whether syn reads all of `text` as one element, with the comma that it may need.
fn is_one_element(text: &str) -> bool {
    fn is<T>(text: &str, parse: fn(ParseStream<'_>) -> syn::Result<T>) -> bool {
        let with_comma = |input: ParseStream<'_>| {
            parse(input)?;
            input.parse::<Option<syn::Token![,]>>()
        };
        with_comma.parse_str(text).is_ok()
    }
    is(text, syn::Stmt::parse)
        || is(text, syn::TraitItem::parse)
        || is(text, syn::Arm::parse)
        || is(text, syn::Variant::parse)
        || is(text, syn::FieldValue::parse)
        || is(text, syn::Field::parse_named)
        || is(text, syn::Expr::parse)
}

#[test]
fn syn_finds_the_same_items_in_the_runtime() {
    for file in runtime_files() {
        let tokens = tokenize(&file);
        let own: Vec<_> = elements(&tokens, 0..tokens.len()).collect();
        assert_eq!(own.len(), syn::parse_file(&file).unwrap().items.len(), "{file}");
        for item in own.into_iter().map(|range| source(&tokens[range])) {
            assert!(syn::parse_str::<syn::Item>(&item).is_ok(), "{item}");
        }
    }
}

#[test]
fn every_mark_in_the_runtime_covers_what_syn_takes_for_one_element() {
    let mut count = 0;
    for file in runtime_files() {
        let tokens = tokenize(&file);
        for at in (0..tokens.len()).filter(|&at| tokens[at].marks().next().is_some()) {
            let end = extent(&tokens, at);
            let element = source(&tokens[at..end]);
            assert!(is_one_element(&element), "{element}");
            let others = source(&tokens[..at]) + &source(&tokens[end..]);
            assert!(syn::parse_file(&others).is_ok(), "too little was cut: {element}");
            count += 1;
        }
    }
    assert!(count > 20);
}

#[test]
fn an_extent_does_not_depend_on_layout() {
    let awkward = [
        "pub(crate) field: Result<Vec<A>, fn(B) -> C>,",
        "field: |a, b| a | b,",
        "field: make::<A, B>(MAX < 1),",
        "#[cold] pub const fn f<A, B>() -> R<A, B> where A: C, B: D { \"}\" }",
        "const NONE: Self = Self { a: '{' };",
        "struct Unit;",
        "fn required(&self) -> usize;",
        "let Some(a) = b else { return };",
        "if a { b } else if let C { d } = e { f } else { g }",
        "for Pair { a, b } in pairs { /* } */ }",
        "'outer: loop { break 'outer; }",
        "Kind::A | Kind::B { .. } if a < b => c,",
        "Kind::A => { b }",
        "Kind::A => match b { _ => c },",
        "Kind::A => if b { c } else { d }.e(),",
        "Kind::A => Pair { a, b },",
        "Action { error: E, bounds: (A, B) },",
        "(a, b) = (b, a);",
    ];
    for element in awkward {
        assert!(is_one_element(element), "{element}");
        for space in [" ", "\n"] {
            let text = format!("{} next, {{ last }};", element.replace(' ', space));
            assert_eq!(extent(&tokenize(&text), 0), tokenize(element).len(), "{element}");
        }
    }
}

/// What is left of `file` for the code `outside`, in a grammar that has only the feature `on`.
fn cut(file: &str, outside: &str) -> String {
    let mut cutter = Cutter::default();
    cutter.add_text("use core::{fmt, ops::Range};");
    cutter.add_file(file, |feature| feature == "on");
    cutter.keep_reached(&Roots { module: "m", outside, public_types: &["Error"] });
    cutter.text()
}

#[test]
fn marks_keep_only_the_features_that_are_on() {
    let file = "
//! For developers.
use super::A;
pub fn f() {
    // if off
    a();
    // if on
    // Why.
    b();
}";
    assert_eq!(cut(file, "m::f()"), "pub fn f() {\n    b();\n}\n");
}

#[test]
fn only_what_the_roots_lead_to_is_kept() {
    let file = r#"
        const LIMIT: usize = 1;
        pub struct Error;
        impl Error { pub fn api(&self) {} pub(crate) fn hidden(&self) {} }
        impl fmt::Debug for Error { fn fmt(&self) { write!("{LIMIT}") } }
        pub enum Tok { Range, Idle }
        pub struct Idle;
        impl Default for Idle { fn default() -> Self { range() } }
        fn range() -> Range<usize> {}
        trait Source { fn kind(&self) -> Tok; fn spare(&self); }
        pub struct Parser;
        impl Source for Parser { fn kind(&self) -> Tok { self.start() } fn spare(&self) {} }
        impl Parser { pub(crate) fn take(&self) { self.kind() } fn start(&self) {} fn end(&self) {} }
    "#;
    let text = cut(file, "fn rule(p: m::Parser) { p.take(); range(); p.end }");
    let kept = ["{fmt}", "const LIMIT", "api", "Tok", "fn kind", "pub(super) fn take", "fn start"];
    assert_eq!(kept.iter().find(|word| !text.contains(*word)), None, "{text}");
    let dropped = ["ops", "hidden", "struct Idle", "Default", "fn range", "spare", "fn end"];
    assert_eq!(dropped.iter().find(|word| text.contains(*word)), None, "{text}");
    syn::parse_file(&text).unwrap();
}

#[test]
fn documentation_stays_where_a_user_would_look() {
    let file = "
/// Public.
pub enum Error {
    /// Variant.
    A,
}
/// Called.
pub fn f() { g() }
/// Private.
fn g() {}";
    let docs: Vec<_> = cut(file, "m::f()").lines().map(str::to_owned).collect();
    let docs: Vec<_> = docs.iter().filter_map(|line| line.trim().strip_prefix("/// ")).collect();
    assert_eq!(docs, ["Public.", "Variant.", "Called."]);
}

fn tightened(text: &str) -> String {
    let mut cutter = Cutter::default();
    cutter.add_text(text);
    cutter.tighten();
    cutter.text()
}

#[test]
fn a_tighter_layout_keeps_comments_tuples_and_statements_after_blocks() {
    let loose = "\
#[inline]
fn f(
    a: A,
) -> (A,) {
    if a {
        // Why.
        b();
    }
    match a {
        A => {
            (
                a,
            )
        }
        B => b
            .c(),
    }
}
";
    let tight = "\
#[inline] fn f(a: A) -> (A,) {
    if a {
        // Why.
        b();
    }
    match a {
        A => (a,),
        B => b.c(),
    }
}
";
    assert_eq!(tightened(loose), tight);
}

#[test]
fn a_tighter_layout_is_the_same_program() {
    // prettyplease settles what the layout may change: last commas, and braces round an arm.
    let normal = |text: &str| prettyplease::unparse(&syn::parse_file(text).unwrap());
    for file in runtime_files().into_iter().filter(|file| !file.contains("macro_rules")) {
        let [tight, loose] = [&tightened(&file), &file].map(|it| normal(it).replace(',', ""));
        assert!(tight.split_whitespace().eq(loose.split_whitespace()), "{tight}");
    }
}
