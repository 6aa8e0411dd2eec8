//! The textbook rewrites.

use ll1_core::rewrite::{Error, MAX_RESTORED_NODES, MAX_SYMBOLS, Options, rewrite};
use ll1_core::{Analysis, Grammar, ProductionId, Tree, notation};

use crate::oracle::{self, Bound, Languages};
use crate::{doubling, grammar, random};

const RECURSION: Options = Options { left_recursion: true, left_factor: false };
const FACTOR: Options = Options { left_recursion: false, left_factor: true };

#[track_caller]
fn check(options: Options, given: &str, expected: &str) {
    let rewritten = rewrite(&grammar(given), options).unwrap();
    let written = notation::write(rewritten.grammar());
    assert_eq!(written, notation::write(&grammar(expected)));
}

#[test]
fn recursion_is_removed_as_in_the_books() {
    check(RECURSION, "E -> E + T | T", "E -> T E' / E' -> + T E' | ε");
    check(
        RECURSION,
        "A1 -> A2 a / A2 -> A3 b / A3 -> A1 c | d",
        "A1 -> A2 a / A2 -> A3 b / A3 -> d A3' / A3' -> b a c A3' | ε",
    );
    check(
        RECURSION,
        "A -> B b | a / B -> B b | A c",
        "A -> B b | a / B -> a c B' / B' -> b B' | b c B' | ε",
    );
    check(
        RECURSION,
        "S -> A a | b / A -> A c | S d | ε",
        "S -> A a | b / A -> b d A' | A' / A' -> c A' | a d A' | ε",
    );
}

#[test]
fn only_what_recursion_needs_is_touched() {
    check(RECURSION, "A -> a | ε / B -> A b | A b", "A -> a | ε / B -> A b | A b");
    check(RECURSION, "S -> S | a", "S -> a");
    check(
        RECURSION,
        "S -> O S x | y O / O -> o | ε",
        "S -> O' S x S' | y O S' / S' -> x S' | ε / O -> o | ε / O' -> o",
    );
}

#[test]
fn prefixes_are_factored_as_in_the_books() {
    check(FACTOR, "S -> i E t S | i E t S e S | a", "S -> i E t S S' | a / S' -> e S | ε");
    check(
        FACTOR,
        "A -> a b c | x y | a b d | a e | x | x",
        "A -> a A' | x A'' / A' -> b A''' | e / A''' -> c | d / A'' -> y | ε",
    );
}

#[test]
fn new_names_clash_with_no_symbol() {
    let expected = "Sum -> Sum' Sum''' / Sum''' -> Sum'' Sum''' | ε / Sum' -> n";
    check(RECURSION, "Sum -> Sum Sum'' | Sum' / Sum' -> n", expected);
}

#[test]
fn recursion_without_a_way_out_is_dropped_or_refused() {
    check(RECURSION, "S -> a | Loop b / Loop -> Loop c", "S -> a");
    let error = rewrite(&grammar("S -> S a"), RECURSION).unwrap_err();
    assert_eq!(error, Error::NoSentence("S".into()));
}

#[test]
fn steps_say_what_was_done() {
    let rewritten = rewrite(&grammar("A -> B b | a / B -> B b | A c"), Options::BOTH).unwrap();
    let steps: Vec<_> = (rewritten.steps().iter())
        .map(|step| (step.describe(rewritten.history()), step.before.len(), step.after.len()))
        .collect();
    let expected = [
        ("substitute A at the front of B", 2, 3),
        ("remove the direct left recursion of B, with a new B'", 3, 4),
        ("factor a common prefix out of B', with a new B''", 3, 4),
    ];
    assert_eq!(steps, expected.map(|(text, before, after)| (text.to_owned(), before, after)));
}

#[test]
fn exponential_growth_is_refused() {
    let rules: String = (0..40).map(|n| format!("A{n} -> A{0} x | A{0} y / ", n + 1)).collect();
    let error = rewrite(&grammar(&format!("{rules}A40 -> A0 z | w")), RECURSION).unwrap_err();
    assert!(matches!(error, Error::TooLarge(large) if large.limit == MAX_SYMBOLS));
}

#[test]
fn an_exponential_empty_tree_is_refused() {
    let given = grammar(&format!("S -> A0 S x | y / {}", doubling("ε")));
    let rewritten = rewrite(&given, RECURSION).unwrap();
    let tree = Tree::from_leftmost(rewritten.grammar(), &[0, 1, 2].map(ProductionId::new)).unwrap();
    assert_eq!(rewritten.original_tree(&tree).unwrap_err().limit, MAX_RESTORED_NODES);
}

#[test]
fn a_long_chain_maps_back_without_recursion() {
    let rewritten = rewrite(&grammar("E -> E + n | n"), RECURSION).unwrap();
    let [seed, round, end] = [0, 1, 2].map(ProductionId::new);
    let derivation = [vec![seed], vec![round; 50_000], vec![end]].concat();
    let tree = Tree::from_leftmost(rewritten.grammar(), &derivation).unwrap();
    let original = rewritten.original_tree(&tree).unwrap();
    assert!(original.nodes()[..=50_000].iter().enumerate().all(|(i, node)| node.depth == i));
}

fn check_equivalent(given: &Grammar, options: Options) {
    let text = notation::write(given);
    let rewritten = match rewrite(given, options) {
        Err(Error::NoSentence(_)) => {
            return assert!(!Analysis::new(given).is_productive(given.starts()[0]), "{text}");
        }
        result => result.expect(&text),
    };
    let result = rewritten.grammar();
    let [before, after] = [given, result].map(|g| Languages::new(g, Bound::DropBeyond(4)));
    assert_eq!(before.of_start(), after.of_start(), "{text}");
    for head in result.nonterminals() {
        let fronts: Vec<_> = result
            .alternatives(head)
            .iter()
            .map(|&id| result.production(id).body.first())
            .collect();
        assert!(!fronts.is_empty(), "{text}");
        let repeats = (0..fronts.len()).any(|index| fronts[..index].contains(&fronts[index]));
        assert!(!(options.left_factor && repeats), "{text}");
        assert!(!(options.left_recursion && oracle::is_left_recursive(result, head)), "{text}");
    }
    for tree in oracle::trees(result, 15) {
        let original = rewritten.original_tree(&tree).unwrap();
        assert!(tree.terminals().eq(oracle::replay(given, &original).0), "{text}");
    }
}

#[test]
fn random_grammars_keep_their_language_and_trees_map_back() {
    let options = [RECURSION, Options::BOTH, RECURSION, FACTOR].into_iter().cycle();
    for (grammar, options) in random::grammars(600).zip(options) {
        check_equivalent(&grammar, options);
    }
}
