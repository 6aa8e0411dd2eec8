//! Seeded random grammars, compiled and run by every route: the plain parser, the recovering one,
//! the tree, and the interpreter behind `ll1 parse`. The routes must agree with each other, and
//! with oracles that share no code with the generator: on values, spans, the order of actions,
//! errors, trees and their accessors, recovery and depth.
//!
//! | variable | effect |
//! |---|---|
//! | `LL1_RANDOM_SEEDS=100..150` | tries other and more grammars |
//! | `LL1_RANDOM_RELEASED=path/to/ll1` | what that command accepts must compile, and give the same results |
//! | `LL1_RANDOM_RUSTC=clippy-driver` | compiles the parsers with that |
//!
//! A failure shows the grammar, the input and every route's answer. Its batch is left in the folder
//! that it names, where `./main NUMBER INPUT` runs one route on one input again.

mod acceptance;
mod adaptive;
mod answers;
mod batch;
mod cases;
mod dice;
mod family;
mod grammar;
#[allow(dead_code, unused_macros, reason = "most of it is for the compiled batches")]
mod harness;
mod inputs;
mod interpreter;
mod invent;
mod oracle;
mod release;
mod settings;
mod shrink;
mod source;
mod survey;
mod trial;
mod vocabulary;

use family::{Adapts, Family};
use invent::{Inventor, Twist, mixtures, twists};
use oracle::Oracle;
use vocabulary::{OVERLAPPING, PACKED, SETTLED, SOFT, STREAMED};

const LL1: Family = Family {
    name: "ll1",
    first_draft: |inventor| inventor.ll1_grammar(40),
    twists: &[],
    tries: (3, 8),
    rewrites: false,
    adapts: Adapts::Nowhere,
    builds_tree: |dice| dice.one_in(2),
    recovers: |dice| dice.one_in(2),
    vocabularies: &[&SETTLED, &SETTLED, &PACKED, &OVERLAPPING, &OVERLAPPING, &STREAMED],
    oracle: |_, _| Some(Oracle::Earley),
    parser_sizes: &[1, 5, 8],
    grammars_per_seed: 16,
    tries_short_inputs: false,
};

/// Leaves tokens over for what the twists add.
const SMALL: Family = Family { first_draft: |inventor| inventor.ll1_grammar(10), ..LL1 };

#[test]
fn ll1_grammars() {
    LL1.check();
}

#[test]
fn accessors_through_hidden_rules() {
    let first_draft = |inventor: &mut Inventor| {
        let grammar = inventor.ll1_grammar(25);
        inventor.changed(&grammar, twists::hide_and_bind)
    };
    let nesting = Family { first_draft, builds_tree: |dice| dice.one_in(1), ..LL1 };
    let twists: &[Twist] = &[twists::self_nesting, twists::self_nesting, twists::hide_and_bind];
    Family { name: "hidden-nesting", twists, ..nesting }.check();
    let twists: &[Twist] = &[twists::left_recursion, twists::common_prefix, twists::hide_and_bind];
    Family { name: "hidden-rewrites", twists, rewrites: true, ..nesting }.check();
}

#[test]
fn left_recursion() {
    let twists: &[Twist] = &[twists::left_recursion, twists::left_recursion, Inventor::grow];
    Family { name: "left-recursion", twists, rewrites: true, ..SMALL }.check();
}

#[test]
fn common_prefixes() {
    let twists: &[Twist] = &[
        twists::common_prefix,
        twists::longer_copy,
        twists::longer_copy,
        twists::prefix_behind_rules,
        twists::trailing_separator,
        twists::optional_prefix,
        twists::left_recursion,
        Inventor::grow,
    ];
    Family { name: "prefixes", twists, rewrites: true, ..SMALL }.check();
}

#[test]
fn regular_right_hand_sides() {
    Family { name: "regular", first_draft: Inventor::regular_grammar, rewrites: true, ..LL1 }
        .check();
}

#[test]
fn precedence() {
    Family { name: "precedence", twists: &[twists::operator], ..SMALL }.check();
}

#[test]
fn lookahead() {
    Family { name: "lookahead", twists: &[twists::lookahead], ..SMALL }.check();
}

#[test]
fn rewrites_with_precedence_and_lookahead() {
    let twists: &[Twist] = &[
        twists::operator,
        twists::operator,
        twists::lookahead,
        twists::prefix_behind_rules,
        twists::left_recursion,
        Inventor::grow,
    ];
    // Seed 14 has a state whose action stands before the code that gives it its values.
    Family { name: "mixed", twists, rewrites: true, ..SMALL }.check_also(14).check();
}

#[test]
fn backtracking() {
    let twists: &[Twist] = &[twists::backtrack, twists::backtrack, Inventor::grow];
    Family { name: "backtrack", twists, oracle: |_, _| Some(Oracle::Descent), ..SMALL }.check();
}

#[test]
fn preferences_conditions_and_soft_keywords() {
    let twists: &[Twist] = &[
        twists::preferred_ending,
        twists::preferred_alternative,
        twists::condition,
        twists::backtrack,
    ];
    static VOCABULARIES: [&vocabulary::Vocabulary; 3] = [&SOFT, &SOFT, &SETTLED];
    let vocabularies = &VOCABULARIES;
    // With seed 13, recovery steers through trials that a plain parse never makes.
    Family { name: "choices", twists, vocabularies, oracle: |_, _| Some(Oracle::Descent), ..SMALL }
        .check_also(13)
        .check();
}

/// Oracles know few of these grammars. For the rest the routes are held to each other, and what they
/// accept to the grammar as written.
const EVERYTHING: Family = Family {
    name: "everything",
    first_draft: Inventor::crowded_grammar,
    twists: mixtures::EVERY_TWIST,
    tries: (8, 16),
    rewrites: true,
    adapts: Adapts::Nowhere,
    builds_tree: |dice| !dice.one_in(8),
    recovers: |dice| !dice.one_in(8),
    vocabularies: &[&SOFT, &SOFT, &SOFT, &SETTLED, &PACKED, &OVERLAPPING, &STREAMED],
    oracle: Oracle::for_grammar,
    parser_sizes: &[4, 8],
    grammars_per_seed: 8,
    tries_short_inputs: true,
};

#[test]
fn every_feature() {
    // An arm that is set apart, and needs the parser only for its action's `span!()`.
    EVERYTHING.check_also(3001).check();
}

/// Here the attributes must settle the conflicts that a rewrite would have removed.
#[test]
fn every_feature_but_rewrites() {
    let twists = mixtures::WITHOUT_REWRITES;
    Family { name: "unrewritten", twists, rewrites: false, grammars_per_seed: 4, ..EVERYTHING }
        .check();
}
