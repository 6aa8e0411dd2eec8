//! Finds the rules that a rewrite has made far larger than what was written.
//!
//! Size alone does not say that. A rule that chooses among 400 statements takes in the beginning of
//! each, and is then no larger than they are together. So a rule is measured against all the rules
//! whose productions it has taken in.

use crate::lower::Lowered;
use indexmap::IndexSet;
use ll1_core::NonterminalId;

/// A rule of fewer steps is never too large.
const FREE_STEPS: usize = 500;

/// How many times the size of its sources a larger one may be.
const MAX_FACTOR: usize = 4;

/// The size of a rule before and after the rewrite, in items and actions.
#[derive(Clone, Copy, Debug)]
pub struct Growth {
    /// The rule.
    pub rule: NonterminalId,
    /// That of the rules that it was made from.
    pub written: usize,
    /// Its own, with its parts written out.
    pub rewritten: usize,
}

pub(crate) fn overgrown(written: &Lowered, rewritten: &Lowered) -> Vec<Growth> {
    if !written.model.rules.iter().any(|rule| rule.rewrite) {
        return Vec::new();
    }
    let (before, grammar) = (written.grammar.rule_sizes(), &rewritten.grammar);
    let mut sources: Vec<_> = (0..before.len()).map(|rule| IndexSet::from([rule])).collect();
    for id in grammar.ids() {
        let origins = grammar[id].alternatives.iter().map(|it| rewritten.source(it.origin).rule.0);
        sources[grammar[id].owner.index()].extend(origins);
    }
    let growths = grammar.rule_sizes().into_iter().enumerate().map(|(rule, rewritten)| Growth {
        rule: NonterminalId::new(rule),
        written: sources[rule].iter().map(|&source| before[source]).sum(),
        rewritten,
    });
    growths.filter(|it| it.rewritten > FREE_STEPS.max(MAX_FACTOR * it.written)).collect()
}
