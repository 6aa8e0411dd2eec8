//! Minimal automata and their grammars, on automata of three states and two letters.

use crate::oracle::{Bound, Languages, Sentence, Sentences};
use crate::random::all_inputs;
use ll1_core::regular::{Dfa, State};
use ll1_core::{Analysis, Table, TerminalId};
use std::collections::BTreeSet;

/// Enough to tell apart any two states of automata this small.
const LONGEST: usize = 4;

/// Five bits for each state: whether it accepts, and two targets, of which 3 is none.
fn automaton(bits: usize) -> Dfa {
    let target = |bits: usize| Some(bits & 3).filter(|&target| target < 3);
    let state = |bits: usize| State {
        is_accepting: bits & 16 > 0,
        next: vec![target(bits), target(bits >> 2)],
    };
    Dfa { states: (0..3).map(|index| state(bits >> (5 * index))).collect() }
}

fn accepted_from(dfa: &Dfa, start: usize) -> Sentences {
    let step = |state: usize, id: &TerminalId| dfa.states[state].next[id.index() - 1];
    let end = |input: &Sentence| input.iter().try_fold(start, step);
    let is_accepted = |input: &Sentence| end(input).is_some_and(|s| dfa.states[s].is_accepting);
    all_inputs(2, LONGEST).filter(is_accepted).collect()
}

#[test]
fn a_minimal_automaton_keeps_its_language_and_has_no_twin_states() {
    for dfa in (0..1 << 15).step_by(23).map(automaton) {
        let (expected, minimal) = (accepted_from(&dfa, 0), dfa.minimal());
        assert_eq!(minimal.is_none(), expected.is_empty());
        let Some(minimal) = minimal else { continue };
        let futures = (0..minimal.states.len()).map(|state| accepted_from(&minimal, state));
        let futures: BTreeSet<_> = futures.filter(|future| !future.is_empty()).collect();
        assert_eq!(futures.len(), minimal.states.len(), "{dfa:?}");

        let grammar = minimal.to_grammar(&[vec!["a".into()], vec!["b".into()]]);
        assert_eq!(Languages::new(&grammar, Bound::DropBeyond(LONGEST)).of_start(), &expected);
        assert!(!Table::new(&grammar, &Analysis::new(&grammar)).has_conflicts());
    }
}
