//! The families of grammars with adaptive choices. Each is tried through the interpreter on many
//! grammars, and compiled for a few.

use crate::family::{Adapts, Family};
use crate::invent::Inventor;
use crate::invent::adaptive::{EXACT_TWISTS, MIXED_TWISTS, OPERATOR_TWISTS};
use crate::oracle::Oracle;
use crate::vocabulary::{MODAL, OUTSIDE, OVERLAPPING, PACKED, SETTLED, SOFT, STREAMED};

const ADAPTIVE: Family = Family {
    name: "adaptive",
    first_draft: Inventor::sound_grammar,
    twists: EXACT_TWISTS,
    tries: (1, 5),
    rewrites: false,
    adapts: Adapts::Everywhere,
    builds_tree: |dice| !dice.one_in(4),
    recovers: |dice| !dice.one_in(4),
    vocabularies: &[&PACKED, &SETTLED, &OVERLAPPING, &STREAMED, &MODAL, &OUTSIDE],
    oracle: Oracle::for_adaptive_grammar,
    parser_sizes: &[1, 5, 8],
    grammars_per_seed: 8,
    tries_short_inputs: true,
};

const SOME_RULES: Family =
    Family { name: "adaptive-rules", adapts: Adapts::WhereNeeded, ..ADAPTIVE };

const OPERATORS: Family =
    Family { name: "adaptive-operators", twists: OPERATOR_TWISTS, tries: (3, 7), ..ADAPTIVE };

const MIXED: Family = Family {
    name: "adaptive-mixed",
    first_draft: Inventor::crowded_grammar,
    twists: MIXED_TWISTS,
    tries: (3, 8),
    vocabularies: &[&PACKED, &SETTLED, &SOFT, &SOFT, &MODAL, &OUTSIDE],
    ..SOME_RULES
};

const ALL_MIXED: Family =
    Family { name: "adaptive-all-mixed", adapts: Adapts::Everywhere, ..MIXED };

mod interpreted {
    use super::*;

    #[test]
    fn any_grammar() {
        ADAPTIVE.survey(20);
    }

    #[test]
    fn only_the_rules_that_need_it() {
        SOME_RULES.survey(20);
    }

    #[test]
    fn precedence() {
        OPERATORS.survey(20);
    }

    #[test]
    fn among_other_attributes() {
        MIXED.survey(20);
    }

    #[test]
    fn everywhere_among_other_attributes() {
        ALL_MIXED.survey(20);
    }
}

mod compiled {
    use super::*;

    #[test]
    fn any_grammar() {
        ADAPTIVE.check();
    }

    #[test]
    fn precedence() {
        OPERATORS.check();
    }

    #[test]
    fn among_other_attributes() {
        MIXED.check();
    }

    #[test]
    fn everywhere_among_other_attributes() {
        ALL_MIXED.check();
    }
}
