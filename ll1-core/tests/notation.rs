//! The textbook notation: what it reads, notes and refuses, and that writing reads back.

use ll1_core::notation::{Spelling, read, write};
use ll1_core::{Grammar, NonterminalId, Origin, Symbol, TerminalId};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

const CLEAN: &str = "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id\n";

#[track_caller]
fn reads(text: &str, grammar: &str, notes: &[&str]) {
    let reading = read(text).unwrap();
    assert_eq!(write(&reading.grammar).trim_end(), grammar.trim_end());
    assert_eq!(reading.notes.len(), notes.len(), "{:?}", reading.notes);
    for (note, part) in reading.notes.iter().zip(notes) {
        assert!(note.to_string().contains(part), "{note}");
    }
}

#[test]
fn spellings_give_the_clean_grammar() {
    let replacements = [
        ("->", &["→", "::=", "-->", "⟶", "–>", "\u{f0e0}"][..]),
        (" -> ", &["->", "\t→\t"]),
        ("ε", &["ϵ", "λ", "eps", "epsilon", "", "''", "ɛ"]),
        ("'", &["’", "′", "´"]),
        ("\n", &["\r\n", "\r", "\n\n \n", " // a remark\n", "\n// A -> b\n", "\u{2028}"]),
        (" ", &["\t", "\u{a0}", "   ", "\u{200b} ", "\u{3000}"]),
        (" | ", &["|", "\n  | ", " |\n  ", "\n -> ", " ∣ ", "\n4. | "]),
        ("+", &["'+'", "\"+\"", "‘+’", "“+”"]),
        ("E ->", &["\u{feff}E ->", "1. E ->", "(1) E ->", "1) E ->", "1\tE ->", "• E ->"]),
    ];
    for (clean, others) in replacements {
        for other in others {
            reads(&CLEAN.replace(clean, other), CLEAN, &[]);
        }
    }
}

#[test]
fn guesses_are_noted() {
    reads(&format!("Exercise 3: sums\n{CLEAN}"), CLEAN, &["line 1: skipped `Exercise 3: sums`"]);
    reads("%token id\nE→TE’\nE’→+TE’|ε\nT→(E)|id", CLEAN, &["terminals: `+` `(` `)` `id`;"]);
    reads("F -> (F) | id", "F -> ( F ) | i d", &["`(` `)` `i` `d`"]);
    reads("A1 -> A1A0 | a\nA -> b", "A1 -> A1 A 0 | a\nA -> b", &["compact"]);
    reads("<a> ::= <b>", "<a> -> '<b>'", &["heads no rule"]);
    reads("S -> a B", "S -> a 'B'", &["heads no rule"]);
    reads("expr -> (expr) | a", "expr -> '(expr)' | a", &["no spaces round `expr`"]);
    reads("E -> λ x E | x", "E -> 'λ' x E | x", &["does not stand alone"]);
    reads("S -> $ a", "S -> '$' a", &["does not end the start rule"]);
    reads("S ->\n | a", "S -> ε | a", &["line 1: read the nothing"]);
    reads("T -> T // F | F\nF -> a", "T -> T\nF -> a", &["write `'//'`"]);
}

#[test]
fn symbols_are_told_apart() {
    reads("<a b>::=x<c>'+'<a  b>|\n<c>::=c", "<a b> -> x <c> + <a b> | ε\n<c> -> c", &[]);
    reads("<e> ::= <e> < a > <e> | <e> -> <e>", "<e> -> <e> '<' a > <e> | <e> '->' <e>", &[]);
    reads("S -> 'S' '|' 'ε' ' ' ''' '\\' '\\n'", r#"S -> 'S' '|' 'ε' ' ' "'" \ '\n'"#, &[]);
    reads("S -> < </script> & % _ #", "S -> < </script> & % _ #", &[]);
    reads("A -> a\n%start S\nS -> A $\nA -> b", "%start S\nA -> a | b\nS -> A", &[]);
    reads("%token NUM\nN -> NUM N | ε", "N -> 'NUM' N | ε", &[]);
}

#[test]
fn faults_name_their_line_and_cause() {
    for (text, fault) in [
        ("", "line 1: there is no rule"),
        ("S = a B\nB -> b", "line 1: `=` is not an arrow"),
        ("S -> a B\r\nB b", "line 2: this line has no arrow"),
        ("| a", "line 1: this alternative has no rule"),
        ("-> a", "line 1: the rule has no name"),
        ("S -> a\n\nA B -> c", "line 3: `A B` cannot head"),
        ("S -> A, A -> b", "line 1: a second `->`"),
        ("S -> a || b", "line 1: `||` could be"),
        ("S -> 'a b", "line 1: this quote is never closed"),
        ("S -> \" a \"", "line 1: this could be a quotation"),
        ("S -> a\n%start T", "line 2: `T` heads no rule"),
        ("%token S\nS -> a", "line 1: `S` heads a rule"),
        ("%left +\nS -> a", "line 1: `%left` is neither"),
        ("S\0 -> a", "line 1: `\\u{0}` is not a printable"),
    ] {
        let error = read(text).unwrap_err().to_string();
        assert!(error.starts_with(fault), "{text:?}: {error}");
    }
}

#[test]
fn productions_know_their_place() {
    let text = "\u{feff}S → a  S // more\r\n  | b\r\nS → ε";
    let places = read(text).unwrap().productions;
    let found: Vec<_> = places.iter().map(|at| (at.line, &text[at.bytes.clone()])).collect();
    assert_eq!(found, [(1, "a  S"), (2, "b"), (3, "ε")]);
}

fn awkward_text(most_pieces: usize) -> impl Strategy<Value = String> {
    let pieces =
        "S,A,a,1,.,<,>,<S>,',\",’,“,\\,|,->,→,::=,-, ,\n,\t,\0,ε,eps,$,//,%start,%token,#,n";
    let pieces = select(pieces.split(',').collect::<Vec<_>>());
    prop::collection::vec(pieces, 1..most_pieces).prop_map(|pieces| pieces.concat())
}

/// The rules with terminals by name and nonterminals by index.
fn shape(grammar: &Grammar) -> Vec<Vec<Vec<String>>> {
    let name = |&symbol| match symbol {
        Symbol::Terminal(id) => format!("terminal {}", grammar.terminal_name(id)),
        Symbol::Nonterminal(id) => id.index().to_string(),
    };
    let body = |&id| grammar.production(id).body.iter().map(name).collect();
    grammar.nonterminals().map(|id| grammar.alternatives(id).iter().map(body).collect()).collect()
}

proptest! {
    #![proptest_config(Config {
        cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn any_names_read_back(
        heads in prop::collection::vec(awkward_text(4), 2),
        terminals in prop::collection::btree_set(awkward_text(4), 1..5),
        picks in prop::collection::vec(0..6_usize, 8),
    ) {
        let mut grammar = Grammar::new();
        heads.iter().for_each(|name| _ = grammar.add_nonterminal(name));
        terminals.iter().for_each(|name| _ = grammar.add_terminal(name));
        for (head, picks) in grammar.nonterminals().zip(picks.chunks(4)) {
            let body = picks.iter().map(|&pick| match pick {
                0 | 1 => Symbol::Nonterminal(NonterminalId::new(pick)),
                _ => Symbol::Terminal(TerminalId::new(1 + pick % terminals.len())),
            });
            grammar.add_production(head, body.collect(), Origin::new(0));
        }
        grammar.add_start(NonterminalId::new(picks[0] % 2));
        let text = write(&grammar);
        let back = read(&text).map_err(|error| TestCaseError::fail(format!("{text}{error}")))?;
        prop_assert_eq!(back.notes, [], "{}", text);
        prop_assert_eq!(shape(&back.grammar), shape(&grammar), "{}", text);
        prop_assert_eq!(back.grammar.starts(), grammar.starts());
        let second = NonterminalId::new(1);
        let spelling = Spelling::new(&grammar);
        prop_assert_eq!(back.grammar.nonterminal_name(second), spelling.nonterminal(second));
    }

    #[test]
    fn any_text_is_read_or_refused_at_a_place(body in awkward_text(14)) {
        let text = format!("S -> {body}");
        match read(&text) {
            Ok(reading) => {
                let back = read(&write(&reading.grammar)).unwrap();
                prop_assert_eq!(shape(&back.grammar), shape(&reading.grammar));
            }
            Err(error) => prop_assert!(text.get(error.faults[0].place.bytes.clone()).is_some()),
        }
    }
}
