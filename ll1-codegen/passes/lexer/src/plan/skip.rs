//! Finds the skipped text that can be passed without running the automaton.

use crate::automaton::{Dfa, START};
use crate::mode::ModeLexer;
use crate::ranges::Ranges;
use ll1_core::graph;

#[derive(Clone)]
pub(crate) struct Skipping {
    /// The bytes that skipped text can begin with.
    pub first_bytes: Ranges,
    /// Those that can be passed one at a time, whatever follows them.
    pub blanks: Ranges,
}

impl Skipping {
    pub(super) fn new(dfa: &Dfa, lexer: &ModeLexer) -> Self {
        let alphabet = &lexer.alphabet;
        let predecessors = dfa.predecessors();
        let outcome = |state: usize| dfa.states[state].accept.map(|index| lexer.outcomes[index]);
        let states = || 0..dfa.states.len();
        let skips = states().filter(|&state| outcome(state).is_some_and(|o| o.token.is_none()));
        let others = states().filter(|&state| outcome(state).is_some_and(|o| !o.is_plain_skip()));
        let leads_to_skip = graph::reachable(&predecessors, skips);
        let leads_to_other = graph::reachable(&predecessors, others);

        let only_skips = states().map(|state| outcome(state).is_some() && !leads_to_other[state]);
        let can_restart = restartable(dfa, &predecessors, only_skips.collect());
        let entering = |is_wanted: &[bool]| {
            let edges = dfa.states[START].edges.iter().filter(|edge| is_wanted[edge.target]);
            alphabet.members(edges.map(|edge| edge.class))
        };
        Self {
            first_bytes: alphabet.unit.first_bytes(&entering(&leads_to_skip)),
            blanks: entering(&can_restart).between(0, alphabet.unit.max_single_byte()),
        }
    }
}

/// Narrows `candidates` to the states where ending the match and starting a new one skips the same
/// text as going on: each edge goes where the start's does, or both go to such states.
fn restartable(dfa: &Dfa, predecessors: &[Vec<usize>], mut candidates: Vec<bool>) -> Vec<bool> {
    let mut work: Vec<_> = (0..dfa.states.len()).collect();
    while let Some(state) = work.pop() {
        let is_restartable = || {
            dfa.states[state].edges.iter().all(|edge| {
                dfa.step(START, edge.class).is_some_and(|afresh| {
                    afresh == edge.target || (candidates[afresh] && candidates[edge.target])
                })
            })
        };
        if candidates[state] && !is_restartable() {
            candidates[state] = false;
            if predecessors[state].contains(&START) {
                work = (0..dfa.states.len()).collect();
            } else {
                work.extend(&predecessors[state]);
            }
        }
    }
    candidates
}
