//! The tree spells every text, agrees with proc-macro2 on valid Rust, and confines each fault.

use super::*;
use crate::read::node::to_tokens;
use crate::read::{File, parse_text};
use crate::resolve;
use ll1_model::source::Sources;
use proc_macro2::TokenStream;

/// A linear congruential generator, of which the high bits are used.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }
}

/// Parts of tokens rather than tokens, so that their joins try the edges between them.
const SCRAPS: &[&str] = &[
    "0",
    "1",
    "9",
    "0x",
    "0b",
    "0o",
    "_",
    "e",
    "E",
    "f",
    "usize",
    "f64",
    ".",
    ".",
    "+",
    "-",
    "'",
    "'",
    "\"",
    "\"",
    "\\",
    "\\n",
    "\\x7f",
    "\\u{",
    "1_F6_00",
    "}",
    "{",
    "()",
    "[]",
    "r",
    "b",
    "c",
    "#",
    "r#",
    "a",
    "é",
    "ไม่",
    "e\u{301}",
    "·",
    "℮",
    "²",
    "😀",
    " ",
    " ",
    "\n",
    "/",
    "*",
    "//",
    "/*",
    "*/",
    "!",
    "<",
    "=",
    "&",
    "$",
    "'a'",
    "\"x\"",
    "r#\"\"\"#",
    "'\\u{01_F6_00}'",
    "1usize",
    "gen",
];

/// `None` if it has a fault.
fn own_tokens(text: &str) -> Option<String> {
    let mut diagnostics = Vec::new();
    let nodes = scan(text, FileId::MAIN, Span::call_site(), &mut diagnostics);
    diagnostics.is_empty().then(|| to_tokens(&nodes).to_string())
}

#[test]
fn real_rust_has_the_tokens_that_proc_macro2_gives() {
    let awkward = r####"
        1. 1.5 1..2 1.max(2) t.0.1 1e-3 1.5E+3f64 0x1e-3 1_0.0_1 2.e 1usize+1
        'a' '\'' '\\' '\u{10FFFF}' '\u{01_F6_00}' 'é' b'\x7f' &'a T <'_> 'outer: loop {}
        "\"" "a\
        b"suffix r"\" r##"a"#"## br#"x"# c"x" cr"x" r#type r b br größe ไม่
        a+/* /* */ */=b -/**/> ->// c
        /** block */ /*! inner */ //// plain
    "####;
    for text in [
        awkward,
        include_str!("builder.rs"),
        include_str!("../lexeme.rs"),
        include_str!("tests.rs"),
    ] {
        assert_eq!(own_tokens(text), Some(text.parse::<TokenStream>().unwrap().to_string()));
    }
}

#[test]
fn random_text_has_the_tokens_that_proc_macro2_gives() {
    let (mut random, mut valid) = (Random(1), 0);
    for _ in 0..50_000 {
        let text: String = (0..=random.below(7)).map(|_| random.pick(SCRAPS)).collect();
        let Ok(tokens) = text.parse::<TokenStream>() else { continue };
        assert_eq!(own_tokens(&text), Some(tokens.to_string()), "{text:?}");
        valid += 1;
    }
    assert!(valid > 10_000, "{valid}");
}

const GRAMMAR: &str = r##"//! Doc.
#![max_depth(9)]
use std::ops::{Range, RangeTo};
context env: &'e mut Vec<(u8, u8)>;
fragment D = r"[0-9]";
skip " ";
#[priority(1)] token NUM "n" = r"(?&D)+";
#[push(text)] token OPEN = "<";
mode text {
    token CHUNK = r#"[a-z]+"#;
    #[pop] token CLOSE = ">";
}
/// Doc.
pub rule e -> u8
    = #[left(1)] a:e "+" b:e { let c = [a, b]; type T = u8; use m::n; f(c) }
    | "(" (n, _):@list<$NUM> ")" {? g(n, span!()); }
    | OPEN mut s:CHUNK* CLOSE { 1 } /* c */;
#[lookahead(2)] rule list<X> -> Vec<X> = "[" xs:X **? "," ("]" | "!") { xs };
pub rule last = "z" e;
"##;

/// Checks that the pieces spell `bytes`, and that each of their children spell them.
fn assert_spells(pieces: &[Piece], bytes: Range<usize>, text: &str) {
    let mut at = bytes.start;
    for piece in pieces {
        assert!(
            piece.bytes.start == at
                && text.get(piece.bytes.clone()).is_some_and(|it| !it.is_empty()),
            "{text:?}"
        );
        let is_leaf = matches!(piece.kind, PieceKind::Leaf(_) | PieceKind::Bad);
        assert_eq!(piece.children.is_empty(), is_leaf, "{text:?}");
        if !is_leaf {
            assert_spells(&piece.children, piece.bytes.clone(), text);
        }
        at = piece.bytes.end;
    }
    assert_eq!(at, bytes.end, "{text:?}");
}

fn read(text: &str) -> (File, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let file =
        parse_text(&Sources::of_text(text), FileId::MAIN, Span::call_site(), &mut diagnostics);
    resolve(&file, &mut diagnostics);
    (file, diagnostics)
}

#[test]
fn any_text_is_spelt_by_its_pieces_and_read_without_a_panic() {
    let structure =
        ["(", ")", "[", "]", "{", "}", ";", "\"", "\r", "mode m {", "rule r = ", "#[", "#!"];
    let mut random = Random(2);
    for _ in 0..1000 {
        let mut characters: Vec<_> = GRAMMAR.chars().collect();
        for _ in 0..=random.below(6) {
            let start = random.below(characters.len());
            let end = (start + random.below(3) * random.below(20)).min(characters.len());
            let choices = if random.below(2) == 0 { SCRAPS } else { &structure };
            characters.splice(start..end, random.pick(choices).chars());
        }
        let text: String = characters.into_iter().collect();
        assert_spells(&pieces(&text), 0..text.len(), &text);
        let (file, diagnostics) = read(&text);
        assert!(file.is_complete || diagnostics.iter().any(Diagnostic::is_error), "{text:?}");
    }
}

fn leaves(pieces: &[Piece]) -> Vec<&Piece> {
    pieces
        .iter()
        .flat_map(|it| if it.children.is_empty() { vec![it] } else { leaves(&it.children) })
        .collect()
}

/// Each text that a lost bracket or closing quote, or a stray bracket, makes of the grammar, with
/// the offset of the fault.
fn with_one_fault() -> Vec<(String, usize)> {
    let mut texts = Vec::new();
    for Piece { kind, bytes, .. } in leaves(&pieces(GRAMMAR)) {
        let mut edit = |range: Range<usize>, new| {
            texts.push((
                format!("{}{new}{}", &GRAMMAR[..range.start], &GRAMMAR[range.end..]),
                range.start,
            ));
        };
        match kind {
            PieceKind::Leaf(Lexeme::Open | Lexeme::Close) => edit(bytes.clone(), " "),
            PieceKind::Leaf(Lexeme::Literal) if GRAMMAR[bytes.clone()].contains('"') => {
                edit(bytes.end - 1..bytes.end, "");
            }
            PieceKind::Leaf(Lexeme::Space) => {
                for stray in [" ( ", " ) ", " [ ", " ] ", " { ", " } "] {
                    edit(bytes.end..bytes.end, stray);
                }
            }
            _ => {}
        }
    }
    texts
}

#[test]
fn one_fault_gives_one_error_and_leaves_the_other_rules_whole() {
    assert!(read(GRAMMAR).1.is_empty());
    let rules =
        ["pub rule e", "#[lookahead", "pub rule last"].map(|start| GRAMMAR.find(start).unwrap());
    let mut failures = String::new();
    for (text, at) in with_one_fault() {
        let (file, diagnostics) = read(&text);
        let messages: Vec<_> = diagnostics.iter().map(|it| &it.message).collect();
        let whole = file.rules.iter().filter(|rule| !rule.alternatives.is_empty()).count();
        if messages.len() != 1 || whole < if at < rules[0] { 3 } else { 2 } {
            let line = text[..at].matches('\n').count();
            failures += &format!("{}\n    {whole} {messages:?}\n", text.lines().nth(line).unwrap());
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn a_damaged_rule_keeps_its_heading() {
    for body in ["(\"x\"", "\"x", "\"x\" { 1 ]", "“x”", "/* \"x\""] {
        let (file, _) = read(&format!("pub rule a -> u8 = {body};\npub rule b = a;"));
        let names: Vec<_> =
            file.rules.iter().map(|rule| (&*rule.name.text, rule.ty.is_some())).collect();
        assert_eq!(names, [("a", true), ("b", false)], "{body}");
    }
}

#[test]
fn a_string_over_several_lines_survives_a_fault_elsewhere() {
    let (file, diagnostics) = read("pub rule a = (;\npub rule b = \"x\" { f(\"one\ntwo\") };");
    assert_eq!((diagnostics.len(), file.rules[1].alternatives.len()), (1, 1));
}
