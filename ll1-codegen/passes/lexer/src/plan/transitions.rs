//! A scanner as a transition table, over only the classes that it tells apart.

use crate::automaton::{Alphabet, Dfa, START};
use crate::ranges::Ranges;
use indexmap::IndexMap;

/// More tests than this before the table would cost more than they save.
const MAX_SHORTCUTS: usize = 4;

/// The fields of `support::transitions::Transitions`, which says what they mean, and the ways round it.
#[derive(Clone)]
pub(crate) struct Transitions {
    pub byte_columns: Vec<usize>,
    pub char_starts: Vec<u32>,
    pub char_columns: Vec<usize>,
    pub width: usize,
    pub targets: Vec<usize>,
    /// For each state, the pattern that it accepts.
    pub accepts: Vec<Option<usize>>,
    pub shortcuts: Vec<Shortcut>,
}

/// A match of one byte, such as a dot or a digit, which is told without starting on the table.
#[derive(Clone)]
pub(crate) struct Shortcut {
    pub first: Ranges,
    /// The second bytes with which the match could be longer.
    pub longer: Ranges,
    pub pattern: usize,
}

impl Transitions {
    pub(super) fn new(dfa: &Dfa, alphabet: &Alphabet) -> Self {
        let mut transitions = vec![Vec::new(); alphabet.classes.len()];
        for (source, state) in dfa.states.iter().enumerate() {
            for edge in &state.edges {
                transitions[edge.class].push((source, edge.target));
            }
        }
        let mut columns = IndexMap::new();
        let mut column_of = Vec::new();
        for class in &transitions {
            let fresh = columns.len();
            column_of.push(*columns.entry(class).or_insert(fresh));
        }
        let width = columns.len();
        let mut targets = vec![0; dfa.states.len() * width];
        for (class, column) in columns {
            class.iter().for_each(|&(source, target)| targets[source * width + column] = target);
        }

        let last_byte = alphabet.unit.max_single_byte();
        let column = |value| column_of[alphabet.class_of(value)];
        let starts = alphabet.intervals.iter().map(|&(start, _)| start.max(last_byte + 1));
        let mut char_starts: Vec<_> = starts.filter(|&s| s <= alphabet.unit.max()).collect();
        char_starts.dedup_by_key(|start| column(*start));
        Self {
            byte_columns: (0..=last_byte).map(column).collect(),
            char_columns: char_starts.iter().copied().map(column).collect(),
            char_starts,
            width,
            targets,
            accepts: dfa.states.iter().map(|state| state.accept).collect(),
            shortcuts: shortcuts(dfa, alphabet),
        }
    }
}

fn shortcuts(dfa: &Dfa, alphabet: &Alphabet) -> Vec<Shortcut> {
    let shortcut = |(target, classes): (usize, Vec<usize>)| {
        let state = &dfa.states[target];
        let first = alphabet.members(classes).between(0, alphabet.unit.max_single_byte());
        let onwards = alphabet.members(state.edges.iter().map(|edge| edge.class));
        let longer = alphabet.unit.first_bytes(&onwards);
        let is_useful = !first.is_empty() && !longer.is_empty() && !longer.other_bytes().is_empty();
        Some(Shortcut { first, longer, pattern: state.accept.filter(|_| is_useful)? })
    };
    let all: Vec<_> =
        dfa.states[START].classes_by_target().into_iter().filter_map(shortcut).collect();
    if all.len() <= MAX_SHORTCUTS { all } else { Vec::new() }
}
