//! Tells nesting from repetition.
//!
//! In `list = item list | ()` the last call only goes on with flat input, and must not count
//! towards the depth limit. In `item = "(" list ")"` the call nests. At least one call on every
//! nesting cycle counts, and none that the others make needless, so one trip round is one level.

use super::Decided;
use crate::lower::Mark;
use indexmap::IndexSet;
use ll1_core::graph::{Components, reachable};
use ll1_core::marked::{Alternative, Op};
use ll1_core::{NonterminalId, Symbol};

/// A nonterminal in the body of an alternative.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Use {
    pub caller: NonterminalId,
    pub alternative: usize,
    /// How many symbols stand before it.
    pub position: usize,
}

/// How plainly a call is nesting. The plainest are the ones left counted.
#[derive(Clone, Copy, PartialEq)]
enum Look {
    Bare,
    AfterToken,
    Bracketed,
}

impl Decided<'_> {
    /// Whether the call at this step of an alternative counts as a level of nesting.
    pub fn is_level(&self, caller: NonterminalId, alternative: usize, step: usize) -> bool {
        let before = &self.lowered.grammar[caller].alternatives[alternative].body.steps[..step];
        let position = before.iter().filter(|it| it.symbol().is_some()).count();
        self.levels().contains(&Use { caller: self.original(caller), alternative, position })
    }

    /// The groups of nonterminals that reach each other by last calls. An operator loop is one with
    /// its rule, even if all the operators are postfix ones.
    pub fn loops(&self) -> Components {
        let grammar = &self.lowered.grammar;
        let successor = |id: NonterminalId, alternative: &Alternative| {
            let last = alternative.body.last_call().map(|(_, callee)| callee);
            last.or(self.ends_operator_loop(alternative).then_some(grammar[id].owner))
        };
        let successors =
            |id| self.live(id).filter_map(|(_, it)| Some(successor(id, it)?.index())).collect();
        Components::new(&grammar.ids().map(successors).collect::<Vec<_>>())
    }

    fn ends_operator_loop(&self, alternative: &Alternative) -> bool {
        let first = alternative.body.steps.first().map(|step| step.op);
        matches!(first, Some(Op::Marker(it)) if matches!(self.lowered.mark(it), Mark::Resume))
    }

    pub(super) fn levels(&self) -> &IndexSet<Use> {
        self.levels.get_or_init(|| {
            let loops = self.loops();
            let calls = self.calls_between(&loops);
            let mut free = vec![Vec::new(); loops.members.len()];
            let mut counted = IndexSet::new();
            for look in [Look::Bare, Look::AfterToken, Look::Bracketed] {
                let batch = || calls.iter().filter(|call| call.look == look);
                // Most calls close no cycle even with the whole batch free, and need no search each.
                let mut with_batch = free.clone();
                batch().for_each(|call| with_batch[call.from].push(call.to));
                let cycles = Components::new(&with_batch);
                for &Call { place, from, to, .. } in batch() {
                    if cycles.of[from] == cycles.of[to] && reachable(&free, [to])[from] {
                        counted.insert(place);
                    } else {
                        free[from].push(to);
                    }
                }
            }
            counted
        })
    }

    /// Every call but the last calls that stay in their loop.
    fn calls_between(&self, loops: &Components) -> Vec<Call> {
        let mut calls = Vec::new();
        for caller in self.lowered.grammar.ids() {
            for (alternative, Alternative { body, .. }) in self.live(caller) {
                let symbols: Vec<_> = body.symbols().collect();
                let has_token = |all: &[Symbol]| all.iter().any(|it| it.nonterminal().is_none());
                for (position, symbol) in symbols.iter().enumerate() {
                    let Some(callee) = symbol.nonterminal() else { continue };
                    let (before, after) = (&symbols[..position], &symbols[position + 1..]);
                    let (from, to) = (loops.of[caller.index()], loops.of[callee.index()]);
                    let look = match (has_token(before), has_token(after)) {
                        _ if after.is_empty() && from == to => continue,
                        (true, true) => Look::Bracketed,
                        (true, false) => Look::AfterToken,
                        (false, _) => Look::Bare,
                    };
                    calls.push(Call {
                        place: Use { caller, alternative, position },
                        from,
                        to,
                        look,
                    });
                }
            }
        }
        calls
    }
}

/// A call from one loop to another, or to itself.
struct Call {
    place: Use,
    from: usize,
    to: usize,
    look: Look,
}
