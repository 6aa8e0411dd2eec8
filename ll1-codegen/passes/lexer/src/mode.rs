//! The automaton of one mode, with the winner of every tie chosen.

use super::automaton::{self, Alphabet, Determinized, Dfa, START};
use super::errors::{self, Named};
use super::pattern;
use super::ranges::{Ranges, Unit, to_byte};
use indexmap::{IndexMap, IndexSet};
use ll1_core::{TerminalId, graph};
use ll1_model::Diagnostic;
use ll1_model::{Grammar, Mode, ModeChange, Pattern, PatternText};
use std::cmp::Reverse;
use std::ops::RangeInclusive;

/// Patterns are known by their index in the mode.
#[derive(Clone)]
pub(super) struct ModeLexer {
    pub alphabet: Alphabet,
    pub dfa: Dfa,
    /// For each state, the patterns that match there, the winner first.
    pub matches: Vec<Vec<usize>>,
    /// One for each pattern.
    pub outcomes: Vec<Outcome>,
    /// The patterns left out because they could not be read.
    pub broken: Vec<usize>,
}

/// What a match of a pattern gives and does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Outcome {
    /// `None` for skipped text.
    pub token: Option<TerminalId>,
    /// The pattern's own index, if it has a `#[scan]` function.
    pub scan: Option<usize>,
    pub mode_change: Option<ModeChange>,
}

impl Outcome {
    pub fn has_effect(self) -> bool {
        self.scan.is_some() || self.mode_change.is_some()
    }

    pub fn is_plain_skip(self) -> bool {
        self.token.is_none() && !self.has_effect()
    }
}

/// Of two patterns that match the same text, the one of greater rank wins.
pub(super) fn rank(pattern: &Pattern) -> (u8, i64) {
    let exactness = match pattern.text {
        PatternText::Regex(_) => 0,
        PatternText::Literal { ignore_case: true, .. } => 1,
        PatternText::Literal { ignore_case: false, .. } => 2,
    };
    (exactness, pattern.priority)
}

pub(super) fn named(grammar: &Grammar, pattern: &Pattern) -> Named {
    let name = match pattern.token {
        Some(token) => format!("token `{}`", grammar.token(token).written),
        None => "a `skip`".into(),
    };
    Named { name, place: pattern.place }
}

impl ModeLexer {
    /// Goes on without the patterns that cannot be read, so that the rest can still be checked.
    pub fn new(
        grammar: &Grammar,
        mode: &Mode,
        unit: Unit,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let (mut parsed, mut broken) = (Vec::new(), Vec::new());
        for (index, pattern) in mode.patterns.iter().enumerate() {
            match pattern::parse(pattern, unit) {
                Ok(hir) => parsed.push((index, hir)),
                Err(faults) => {
                    diagnostics.extend(faults);
                    broken.push(index);
                }
            }
        }
        let built = automaton::build(&parsed, unit).map_err(|excess| {
            let culprit = named(grammar, &mode.patterns[excess.pattern]);
            diagnostics.push(errors::too_large(&culprit, excess.limit, excess.cause));
        });
        let Determinized { alphabet, mut dfa, mut matches } = built.ok()?;
        for (state, matching) in dfa.states.iter_mut().zip(&mut matches) {
            matching.sort_by_key(|&index| Reverse(rank(&mode.patterns[index])));
            state.accept = matching.first().copied();
        }
        let outcomes = mode.patterns.iter().enumerate().map(|(index, pattern)| Outcome {
            token: pattern.token,
            scan: pattern.scan.as_ref().map(|_| index),
            mode_change: pattern.mode_change,
        });
        Some(Self { alphabet, dfa, matches, outcomes: outcomes.collect(), broken })
    }

    pub fn outcome_at(&self, state: usize) -> Option<Outcome> {
        self.dfa.states[state].accept.map(|pattern| self.outcomes[pattern])
    }

    /// The state after one more unit of `input`, and that unit's length.
    pub fn step(&self, state: usize, input: &[u8]) -> Option<(usize, usize)> {
        let (value, length) = self.alphabet.unit.decode(input)?;
        Some((self.dfa.step(state, self.alphabet.class_of(value))?, length))
    }

    /// The state after the whole of `text`.
    pub fn state_after(&self, mut text: &[u8]) -> Option<usize> {
        let mut state = START;
        while !text.is_empty() {
            let (next, length) = self.step(state, text)?;
            (state, text) = (next, &text[length..]);
        }
        Some(state)
    }

    /// The first bytes of each token that shares none of them with another token.
    pub fn settled_tokens(&self) -> IndexMap<TerminalId, Vec<RangeInclusive<u8>>> {
        let successors = self.dfa.successors();
        let mut first_bytes = IndexMap::<TerminalId, Ranges>::new();
        for (target, classes) in self.dfa.states[START].classes_by_target() {
            let bytes = self.alphabet.unit.first_bytes(&self.alphabet.members(classes));
            let reached = graph::reachable(&successors, [target]);
            let states = (0..reached.len()).filter(|&state| reached[state]);
            let tokens: IndexSet<_> = states.filter_map(|s| self.outcome_at(s)?.token).collect();
            for token in tokens {
                let known = first_bytes.entry(token).or_default();
                *known = known.union(&bytes);
            }
        }
        let mut tokens_begun = [0; 256];
        for byte in first_bytes.values().flat_map(Ranges::values) {
            tokens_begun[byte as usize] += 1;
        }
        first_bytes.retain(|_, bytes| bytes.values().all(|byte| tokens_begun[byte as usize] == 1));
        let inclusive = |(low, high)| to_byte(low)..=to_byte(high);
        first_bytes.iter().map(|(&id, bytes)| (id, bytes.iter().map(inclusive).collect())).collect()
    }
}
