//! ll1, from plainly written grammars.

use super::Outline;
use crate::values::Value;

pub const NAME: &str = "ll1";
pub const PRECEDENCE_NAME: &str = "ll1, precedence attributes";

ll1_macros::grammar! { mod tree = "grammars/json_tree.ll1"; }
ll1_macros::grammar! { mod validate = "grammars/json_validate.ll1"; }
ll1_macros::grammar! { pub mod lossless = "grammars/json_lossless.ll1"; }
ll1_macros::grammar! { mod arithmetic = "grammars/arithmetic.ll1"; }
ll1_macros::grammar! { mod precedence = "grammars/arithmetic_precedence.ll1"; }

pub fn json_tree(input: &str) -> Option<Value<'_>> {
    tree::parse_value(input).ok()
}

pub fn is_json(input: &str) -> bool {
    validate::parse_value(input).is_ok()
}

pub fn evaluate(input: &str) -> Option<i64> {
    arithmetic::parse_sum(input).ok()
}

pub fn evaluate_by_precedence(input: &str) -> Option<i64> {
    precedence::parse_expr(input).ok()
}

pub fn lossless_tree(input: &str) -> Option<lossless::cst::Tree<'_>> {
    let (tree, errors) = lossless::parse_document_tree(input);
    errors.is_empty().then_some(tree)
}

pub fn outline(tree: &lossless::cst::Tree<'_>) -> Outline {
    Outline {
        nodes: tree.root().descendants().skip(1).map(|node| node.span()).collect(),
        leaves: tree.tokens().map(|token| token.span()).collect(),
    }
}
