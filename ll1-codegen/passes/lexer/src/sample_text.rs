//! Makes up text that leads an automaton to a given state.

use super::automaton::{Edge, START};
use super::mode::ModeLexer;
use super::ranges::Ranges;
use std::collections::VecDeque;

/// After this many characters, a walk takes the shortest way to its goal.
const MAX_WANDER: usize = 8;

/// Kinds of character, the most readable first.
const PREFERRED: [(char, char); 8] = [
    ('a', 'z'),
    ('0', '9'),
    ('A', 'Z'),
    (' ', ' '),
    ('\n', '\n'),
    ('!', '~'),
    ('\t', '\t'),
    ('\u{A1}', '\u{D7FF}'),
];

/// Finds ways from the start state to some goal states.
pub(super) struct Sampler<'a> {
    mode: &'a ModeLexer,
    /// For each state, the fewest steps to a goal.
    distances: Vec<Option<usize>>,
}

impl<'a> Sampler<'a> {
    pub fn new(mode: &'a ModeLexer, is_goal: impl Fn(usize) -> bool) -> Self {
        let predecessors = mode.dfa.predecessors();
        let mut distances = vec![None; predecessors.len()];
        let goals = (0..distances.len()).filter(|&state| is_goal(state));
        let mut queue: VecDeque<_> = goals.map(|state| (state, 0)).collect();
        while let Some((state, distance)) = queue.pop_front() {
            if distances[state].is_none() {
                distances[state] = Some(distance);
                queue.extend(predecessors[state].iter().map(|&source| (source, distance + 1)));
            }
        }
        Self { mode, distances }
    }

    pub fn walk(&self, choose: &mut dyn FnMut(usize) -> usize) -> Option<Vec<u8>> {
        self.distances[START]?;
        let alphabet = &self.mode.alphabet;
        let (mut state, mut text) = (START, Vec::new());
        for length in 0.. {
            let mut pick = |count: usize| if length < MAX_WANDER { choose(count) } else { 0 };
            let edges = self.useful_edges(state);
            if self.distances[state] == Some(0) && (edges.is_empty() || pick(3) == 0) {
                break;
            }
            let edge = edges[pick(edges.len())];
            let (_, members) = most_readable(&alphabet.classes[edge.class]);
            let value = members.values().nth(pick(members.value_count() as usize))?;
            text.extend(alphabet.unit.encode(value));
            state = edge.target;
        }
        Some(text)
    }

    /// The edges that lead to a goal, the nearest and most readable first.
    fn useful_edges(&self, state: usize) -> Vec<Edge> {
        let mut edges = self.mode.dfa.states[state].edges.clone();
        edges.retain(|edge| self.distances[edge.target].is_some());
        edges.sort_by_key(|edge| {
            (self.distances[edge.target], most_readable(&self.mode.alphabet.classes[edge.class]))
        });
        edges
    }
}

/// The members of the most readable kind that `class` has, and how far down the list that is.
fn most_readable(class: &Ranges) -> (usize, Ranges) {
    let kinds = PREFERRED.iter().map(|&(low, high)| class.between(low.into(), high.into()));
    let mut kinds = kinds.enumerate();
    kinds.find(|(_, members)| !members.is_empty()).unwrap_or((PREFERRED.len(), class.clone()))
}
