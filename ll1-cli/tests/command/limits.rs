//! Grammars and inputs that are too deep, too long or exponential.

use crate::ll1_with;

const EVERY_COMMAND: [&[&str]; 7] = [
    &["check", "-"],
    &["analyze", "-"],
    &["rewrite", "-"],
    &["parse", "-", "x"],
    &["generate", "-"],
    &["sample", "-"],
    &["report", "-", "-o", "-"],
];

#[test]
fn deep_nesting_in_a_grammar_is_refused() {
    let source = format!("pub rule a = {}\"x\"{};", "(".repeat(20_000), ")".repeat(20_000));
    for arguments in EVERY_COMMAND {
        ll1_with(&source, arguments).fails(2, "nested");
    }
}

#[test]
fn a_long_chain_of_rules_needs_no_stack() {
    let chain: String = (0..20_000).map(|n| format!("A{n} -> A{}\n", n + 1)).collect();
    let chain = chain + "A20000 -> x";
    assert_eq!(ll1_with(&chain, &["sample", "-", "-n1"]).yes(), "x\n");
    let tree = ll1_with(&chain, &["parse", "-", "x", "--show", "tree"]).yes();
    assert!(tree.ends_with("(depth 20001) x\n"));
}

#[test]
fn output_stays_linear_in_a_long_input() {
    let input = format!("{}id{}", "(".repeat(2000), ")".repeat(2000));
    for show in ["trace", "derivation", "tree", "dot"] {
        let out = ll1_with(&input, &["parse", "expr-ll1.bnf", "-", "--show", show]).yes();
        assert!(out.lines().count() > 10_000 && out.lines().all(|line| line.chars().count() < 300));
    }
}

#[test]
fn exponential_work_ends_at_a_stated_limit() {
    let doubling: String = (0..60).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect();
    let doubling = doubling + "A60 -> ε";
    ll1_with(&doubling, &["parse", "-", ""]).fails(2, "limit of 1000000 parser steps");
    ll1_with(&doubling, &["sample", "-"]).fails(2, "limit of 100000 steps");

    let arguments = ["parse", "-", &"a".repeat(40), "--method=backtrack", "--max-steps=5000"];
    ll1_with("S -> a S | a S | b", &arguments).fails(2, "limit of 5000 parser steps");

    let tangle: String = (0..30).map(|n| format!("A{n} -> A{0} a | A{0} b\n", n + 1)).collect();
    ll1_with(tangle + "A30 -> A0 | c", &["rewrite", "-"]).fails(2, "too large");
}

#[test]
fn thousands_of_conflicts_are_cut_short() {
    let alternatives: Vec<_> = (0..200).map(|n| format!("a b{n}")).collect();
    let grammar = format!("S -> {}", alternatives.join("\n | "));
    ll1_with(grammar, &["check", "-"]).fails(1, "10 of over 5000 conflicts are shown");
    ll1_with("S -> a | a b | a c | a d | a e | a f", &["check", "-"])
        .fails(1, "10 of 15 conflicts");
}
