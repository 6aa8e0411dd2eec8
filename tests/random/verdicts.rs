//! Which grammars the generator accepts. Nothing here is compiled, so many more can be tried.

use crate::grammar::Grammar;
use crate::invent::{Inventor, Twist, is_ll1, twists};
use crate::settings;
use crate::source::{Header, source};
use crate::vocabulary::{PACKED, SOFT};
use ll1_codegen::Diagnostics;

const BARE: Header =
    Header { vocabulary: &PACKED, rewrites: false, builds_tree: false, recovers: false };

fn refusal(header: Header, grammar: &Grammar) -> Option<Diagnostics> {
    let source = source(header, std::slice::from_ref(grammar));
    let outcome = std::panic::catch_unwind(|| ll1_codegen::generate(&source).err());
    outcome.unwrap_or_else(|_| panic!("the generator panicked on:\n{source}"))
}

/// A quick look, which neither explains a conflict nor writes a parser.
pub fn is_decided(header: Header, grammar: &Grammar) -> bool {
    let inspected = ll1_codegen::inspect::read(&source(header, std::slice::from_ref(grammar)));
    inspected.is_some_and(|it| it.interpreter().is_some())
}

/// If a grammar is refused only for its tree or its recovery, the refusal must say so.
pub fn accepts(header: Header, grammar: &Grammar) -> bool {
    let Some(errors) = refusal(header, grammar) else { return true };
    let errors = errors.to_string();
    let blames_extras = errors.contains("`#![tree]`") || errors.contains("`#[recover]`");
    if (header.builds_tree || header.recovers) && !blames_extras {
        let plain = Header { builds_tree: false, recovers: false, ..header };
        assert!(refusal(plain, grammar).is_some(), "the cause is not given:\n{errors}");
    }
    false
}

fn inventors(per_seed: u64) -> impl Iterator<Item = Inventor> {
    let seeds = settings::seeds();
    (seeds.start * per_seed..seeds.end * per_seed).map(Inventor::new)
}

#[test]
fn a_grammar_without_attributes_is_accepted_exactly_if_it_is_ll1() {
    let mut counts = [0; 2];
    for mut inventor in inventors(100) {
        let grammar = inventor.ll1_grammar(12);
        let grammar = inventor.changed(&grammar, Inventor::grow);
        let (is_ll1, errors) = (is_ll1(&grammar), refusal(BARE, &grammar));
        assert_eq!(errors.is_none(), is_ll1, "{}{errors:?}", source(BARE, &[grammar]));
        counts[usize::from(is_ll1)] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

#[test]
fn any_regular_expression_over_tokens_can_be_rewritten() {
    let header = Header { rewrites: true, ..BARE };
    for mut inventor in inventors(100) {
        let grammar = inventor.regular_grammar();
        if let Some(errors) = refusal(header, &grammar) {
            panic!("{}{errors}", source(header, &[grammar]));
        }
    }
}

#[test]
fn any_mixture_of_features_gets_a_parser_or_an_error() {
    const ALL: &[Twist] = &[
        Inventor::grow,
        twists::left_recursion,
        twists::common_prefix,
        twists::prefix_behind_rules,
        twists::trailing_separator,
        twists::optional_prefix,
        twists::operator,
        twists::lookahead,
        twists::backtrack,
        twists::preferred_ending,
        twists::preferred_alternative,
        twists::condition,
    ];
    let mut counts = [0; 2];
    for mut inventor in inventors(100) {
        let mut grammar = inventor.ll1_grammar(8);
        for _ in 0..inventor.dice.between(1, 4) {
            let twist = inventor.dice.pick(ALL);
            grammar = inventor.changed(&grammar, twist);
        }
        let [is_bare, builds_tree, recovers] = [5, 2, 2].map(|odds| inventor.dice.one_in(odds));
        let header = Header { vocabulary: &SOFT, rewrites: !is_bare, builds_tree, recovers };
        counts[usize::from(accepts(header, &grammar))] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 15), "{counts:?}");
}
