//! Seeded random grammars, compiled and compared with oracles that share no code with the
//! generator: on values, spans, the order of actions, errors, trees and their accessors, recovery
//! and depth.
//!
//! `LL1_RANDOM_SEEDS=100..150` tries other and more grammars. A batch that fails is left in the
//! folder that the failure names, each parser beside its grammar. `LL1_RANDOM_RUSTC` names another
//! compiler for the batches, such as `clippy-driver`.

mod batch;
mod cases;
mod dice;
mod family;
mod grammar;
mod inputs;
mod invent;
mod oracle;
#[allow(dead_code, unused_macros, reason = "most of it is for the compiled batches")]
mod run;
mod settings;
mod source;
mod verdicts;
mod vocabulary;

use cases::Oracle;
use family::Family;
use invent::{Inventor, Twist, twists};
use vocabulary::{OVERLAPPING, PACKED, SETTLED, SOFT, STREAMED};

const LL1: Family = Family {
    name: "ll1",
    first_draft: |inventor| inventor.ll1_grammar(40),
    twists: &[],
    rewrites: false,
    tree_odds: 2,
    vocabularies: &[&SETTLED, &SETTLED, &PACKED, &OVERLAPPING, &OVERLAPPING, &STREAMED],
    oracle: Oracle::Earley,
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
    let nesting = Family { first_draft, tree_odds: 1, ..LL1 };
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
    Family { name: "backtrack", twists, oracle: Oracle::Descent, ..SMALL }.check();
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
    Family { name: "choices", twists, vocabularies, oracle: Oracle::Descent, ..SMALL }
        .check_also(13)
        .check();
}
