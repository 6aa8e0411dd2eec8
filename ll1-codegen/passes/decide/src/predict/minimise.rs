//! Makes an automaton as small as it can be.

use super::{Automaton, Next};
use indexmap::{IndexMap, IndexSet};
use ll1_core::TerminalSet;
use ll1_core::graph::reachable;

/// Leaves out the states that settle nothing, and merges those that do the same. State 0 stays apart.
pub(super) fn minimise(Automaton { states }: Automaton) -> Automaton {
    let mut leading_to = vec![Vec::new(); states.len()];
    for (from, edges) in states.iter().enumerate() {
        edges.iter().filter_map(|it| it.1.state()).for_each(|to| leading_to[to].push(from));
    }
    let takes = |&state: &usize| states[state].iter().any(|it| matches!(it.1, Next::Take(_)));
    let is_useful = reachable(&leading_to, (0..states.len()).filter(takes));
    let kept: Vec<_> = (0..states.len()).filter(|&state| state == 0 || is_useful[state]).collect();

    // Classes of states are split until all in a class have the same edges.
    let mut classes: Vec<_> = (0..states.len()).map(|state| state.min(1)).collect();
    let mut count = 0;
    loop {
        let target = |next| match next {
            Next::State(state) if is_useful[state] => Next::State(classes[state]),
            Next::State(_) => Next::Search,
            _ => next,
        };
        let (mut distinct, mut finer) = (IndexSet::new(), classes.clone());
        for &state in &kept {
            let mut edges = IndexMap::<_, TerminalSet>::new();
            for (tokens, next) in &states[state] {
                edges.entry(target(*next)).or_default().union_with(tokens);
            }
            edges.sort_keys();
            finer[state] = distinct.insert_full((classes[state], Vec::from_iter(edges))).0;
        }
        if distinct.len() == std::mem::replace(&mut count, distinct.len()) {
            let flip =
                |edges: Vec<_>| edges.into_iter().map(|(next, tokens)| (tokens, next)).collect();
            return Automaton { states: distinct.into_iter().map(|(_, it)| flip(it)).collect() };
        }
        classes = finer;
    }
}
