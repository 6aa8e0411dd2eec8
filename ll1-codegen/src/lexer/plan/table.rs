//! A scanner as a transition table, over only the classes that it tells apart.

use crate::lexer::automaton::{Alphabet, Dfa};
use ll1_core::sorted::Map;

/// The fields of `support::table::Table`, which says what they mean.
#[derive(Clone)]
pub(in crate::lexer) struct Table {
    pub byte_columns: Vec<usize>,
    pub char_starts: Vec<u32>,
    pub char_columns: Vec<usize>,
    pub width: usize,
    pub targets: Vec<usize>,
    /// For each state, the pattern that it accepts.
    pub accepts: Vec<Option<usize>>,
}

impl Table {
    pub(super) fn new(dfa: &Dfa, alphabet: &Alphabet) -> Self {
        let mut transitions = vec![Vec::new(); alphabet.classes.len()];
        for (source, state) in dfa.states.iter().enumerate() {
            for edge in &state.edges {
                transitions[edge.class].push((source, edge.target));
            }
        }
        let mut columns = Map::new();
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
        }
    }
}
