//! Seeded damage to a grammar that uses most of the language never makes a route panic.

use ll1_codegen::{expand, generate};

const GRAMMAR: &str = r#"
//! Doc.
#![max_depth(9)]
use std::ops::Range;
context env: &'e mut Vec<u8>;
type Error = String;
fragment D = r"[0-9]";
skip " ";
#[priority(1)] token NUM "n" = r"(?&D)+";
#[push(text)] token OPEN = "'";
mode text { token CHUNK = r"[a-z]+"; #[pop] token CLOSE = "'"; }
/// Doc.
pub rule e -> u8
    = #[left(1)] a:e "+" b:e { a + b }
    | #[when(peek!(1, NUM | "é"))] "if"i (n, _):@list<$NUM> {? f(n, '}', span!()) }
    | OPEN #[collect(String)] mut s:CHUNK* CLOSE { 1.5e-3 as u8 } /* c */;
#[lookahead(2)] rule list<X> -> Vec<X> = "[" xs:X **? "," ("]" | ")") { xs };
"#;

const PIECES: [&str; 32] = [
    "rule ", "token ", "pub ", "mode ", "use ", "type ", "mut ", "r#", "b", "_", "é", "0", "#",
    "!", "<", ">", "=", ";", ":", ",", "|", "$", "@", "*", "?", "'", "\"", "\\", "()", "{}", "[]",
    "\r",
];

/// A linear congruential generator, of which the high bits are used.
fn below(state: &mut u64, bound: usize) -> usize {
    *state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
    (*state >> 33) as usize % bound
}

fn damaged(mut seed: u64) -> String {
    let state = &mut seed;
    let mut characters: Vec<char> = GRAMMAR.chars().collect();
    for _ in 0..=below(state, 2) {
        let start = below(state, characters.len());
        let end = (start + below(state, 3) * below(state, 4)).min(characters.len());
        let piece = PIECES.get(below(state, PIECES.len() * 3 / 2)).unwrap_or(&"");
        characters.splice(start..end, piece.chars());
    }
    characters.into_iter().collect()
}

#[test]
fn damaged_grammars_give_a_parser_or_placed_errors() {
    generate(GRAMMAR).unwrap();
    let count = std::env::var("LL1_DAMAGE_CASES").map_or(100, |count| count.parse().unwrap());
    for source in (0..count).map(damaged) {
        let outcome = generate(&source);
        if let Err(errors) = &outcome {
            assert!(errors.has_errors() && errors.to_string().contains("<grammar>:"), "{source}");
            for label in errors.iter().flat_map(|diagnostic| &diagnostic.labels) {
                assert!(source.get(label.place.clone()).is_some(), "{source}");
            }
        }
        if let Ok(tokens) = format!("mod m {{ {source}\n }}").parse() {
            let is_refused = expand(tokens).to_string().contains("compile_error");
            // A lone carriage return ends a comment only in a file.
            assert!(!is_refused || outcome.is_err() || source.contains('\r'), "{source}");
        }
    }
}
