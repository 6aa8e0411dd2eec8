//! Which choices, and which left recursion, are left to a predictor.

use super::{Choice, Method};
use crate::predict::Prediction;
use ll1_core::graph::Components;
use ll1_core::marked::MarkedGrammar;
use ll1_core::{Analysis, Grammar, LeftRecursion, NonterminalId, Symbol, TerminalSet};

impl Choice<'_> {
    /// A preference commits as ever, and what it leaves open is predicted.
    pub(super) fn settle_or_predict(&mut self) -> Method {
        let preferred = self.apply_preferences();
        if !self.overlap(self.unguarded()) {
            self.admit_soft_keywords(&TerminalSet::new());
            return Method::OneToken;
        }
        self.admit_soft_keywords(&preferred);
        Method::Adaptive(Prediction::default())
    }
}

/// Whether a predictor can tell how often to go round this group of left-recursive nonterminals.
/// It can if it makes every such choice, and each trip round adds a token.
pub(super) fn can_predict_recursion(
    grammar: &MarkedGrammar,
    (plain, analysis): (&Grammar, &Analysis),
    group: &[NonterminalId],
) -> bool {
    let member = |symbol: &Symbol| group.binary_search(&symbol.nonterminal()?).ok();
    let mut becomes = vec![Vec::new(); group.len()];
    for (from, &id) in group.iter().enumerate() {
        for (alternative, &production) in
            grammar[id].alternatives.iter().zip(plain.alternatives(id))
        {
            let body = &plain.production(production).body;
            let is_forced =
                alternative.selection.preferred || alternative.selection.guard.is_some();
            for (position, symbol) in analysis.leading(body).iter().enumerate() {
                let Some(to) = member(symbol) else { continue };
                if is_forced || !grammar.is_adaptive(id) {
                    return false;
                }
                becomes[from].extend(analysis.all_nullable(&body[position + 1..]).then_some(to));
            }
        }
    }
    let cycles = Components::new(&becomes);
    !(0..group.len()).any(|index| cycles.is_cyclic(&becomes, index))
}

/// The alternatives of `id` that can begin with a member of its left-recursive group.
pub(super) fn recursive_alternatives(
    (plain, analysis): (&Grammar, &Analysis),
    recursion: &LeftRecursion,
    id: NonterminalId,
) -> Vec<usize> {
    let groups = if recursion.contains(id) { recursion.groups() } else { &[] };
    let Some(group) = groups.iter().find(|it| it.contains(&id)) else { return Vec::new() };
    let recurs = |&index: &usize| {
        let leading = analysis.leading(&plain.production(plain.alternatives(id)[index]).body);
        leading.iter().filter_map(|it| it.nonterminal()).any(|it| group.contains(&it))
    };
    (0..plain.alternatives(id).len()).filter(recurs).collect()
}
