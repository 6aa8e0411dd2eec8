//! The contestants, one module for each tool. A parser gives `None` or `false` for bad input.

pub mod lalrpop;
pub mod lelwel;
pub mod ll1;
pub mod logos;
pub mod lua;
pub mod peg;
pub mod pest;
pub mod serde_json;
mod tokens;
pub mod winnow;

use crate::values::Value;

/// Parsers for one job, each with the name of its row. The first is the baseline.
type Field<Parser> = &'static [(&'static str, Parser)];

pub const JSON_TREES: Field<fn(&str) -> Option<Value<'_>>> = &[
    (ll1::NAME, ll1::json_tree),
    (logos::NAME, logos::json_tree),
    (winnow::NAME, winnow::json_tree),
    (peg::NAME, peg::json_tree),
    (lalrpop::NAME, lalrpop::json_tree),
    (lelwel::NAME, lelwel::json_tree),
    (pest::NAME, pest::json_tree),
];

pub const JSON_VALIDATORS: Field<fn(&str) -> bool> = &[
    (ll1::NAME, ll1::is_json),
    (logos::NAME, logos::is_json),
    (winnow::NAME, winnow::is_json),
    (peg::NAME, peg::is_json),
    (lalrpop::NAME, lalrpop::is_json),
    (lelwel::NAME, lelwel::is_json),
    (pest::NAME, pest::is_json),
    (serde_json::NAME, serde_json::is_json),
];

pub const CALCULATORS: Field<fn(&str) -> Option<i64>> = &[
    (ll1::NAME, ll1::evaluate),
    (ll1::PRECEDENCE_NAME, ll1::evaluate_by_precedence),
    (logos::NAME, logos::evaluate),
    (winnow::NAME, winnow::evaluate),
    (peg::NAME, peg::evaluate),
    (lalrpop::NAME, lalrpop::evaluate),
    (lelwel::NAME, lelwel::evaluate),
    (pest::NAME, pest::evaluate),
];

/// What a lossless tree says about its input, in a form that two tools can be compared in.
#[derive(Default, PartialEq)]
pub struct Outline {
    /// The span of each node below the root, parents first.
    pub nodes: Vec<std::ops::Range<usize>>,
    /// The span of each leaf, blanks included.
    pub leaves: Vec<std::ops::Range<usize>>,
}
