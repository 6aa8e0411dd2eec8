//! Finite automata over classes of characters or bytes.
//!
//! Text is read a character at a time, not as UTF-8, so `\p{XID_Continue}` costs one transition.

mod alphabet;
mod determinize;
mod limits;
mod minimize;
mod nfa;

pub(super) use alphabet::Alphabet;
pub(super) use limits::{Cause, Limit, MAX_TABLE_STATES, TooLarge};

use super::ranges::Unit;
use indexmap::IndexMap;
use regex_syntax::hir::Hir;

/// No edge leads back to it.
pub(super) const START: usize = 0;

/// A deterministic automaton in which every state but the start leads to an accepting one.
#[derive(Clone)]
pub(super) struct Dfa {
    pub states: Vec<State>,
}

#[derive(Clone, Default)]
pub(super) struct State {
    /// Ascending by class.
    pub edges: Vec<Edge>,
    /// The pattern that wins if the token ends here.
    pub accept: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub class: usize,
    pub target: usize,
}

/// All the patterns of a mode, run at once.
pub(super) struct Determinized {
    pub alphabet: Alphabet,
    /// In breadth-first order, and with no `accept` chosen yet.
    pub dfa: Dfa,
    /// For each state, the patterns that match there, ascending.
    pub matches: Vec<Vec<usize>>,
}

/// Builds the automaton of some numbered patterns, given in ascending order.
pub(super) fn build(patterns: &[(usize, Hir)], unit: Unit) -> Result<Determinized, TooLarge> {
    let blame = |excess| TooLarge::new(excess, patterns);
    let nfa = nfa::Nfa::new(patterns, unit).map_err(blame)?;
    determinize::determinize(&nfa, unit, limits::Limits::new(&nfa, patterns)).map_err(blame)
}

impl Dfa {
    pub fn step(&self, state: usize, class: usize) -> Option<usize> {
        let edges = &self.states[state].edges;
        edges.binary_search_by_key(&class, |edge| edge.class).ok().map(|index| edges[index].target)
    }

    /// As `ll1_core::graph` takes a graph.
    pub fn successors(&self) -> Vec<Vec<usize>> {
        let distinct_targets = |state: &State| {
            let mut targets: Vec<_> = state.edges.iter().map(|edge| edge.target).collect();
            targets.dedup();
            targets
        };
        self.states.iter().map(distinct_targets).collect()
    }

    /// The graph with its edges reversed.
    pub fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (source, targets) in self.successors().into_iter().enumerate() {
            targets.into_iter().for_each(|target| sources[target].push(source));
        }
        sources
    }

    /// The part that reads tokens beginning with one of `first_edges`.
    pub fn entered_by(&self, first_edges: Vec<Edge>) -> Self {
        let mut states = vec![State { edges: first_edges, accept: None }];
        let mut numbers = IndexMap::new();
        let mut current = 0;
        while current < states.len() {
            for index in 0..states[current].edges.len() {
                let target = states[current].edges[index].target;
                let number = *numbers.entry(target).or_insert_with(|| {
                    states.push(self.states[target].clone());
                    states.len() - 1
                });
                states[current].edges[index].target = number;
            }
            current += 1;
        }
        Self { states }
    }
}

impl State {
    /// Each target, with the classes that lead to it.
    pub fn classes_by_target(&self) -> IndexMap<usize, Vec<usize>> {
        let mut classes = IndexMap::<_, Vec<_>>::new();
        for edge in &self.edges {
            classes.entry(edge.target).or_default().push(edge.class);
        }
        classes.sort_keys();
        classes
    }
}
