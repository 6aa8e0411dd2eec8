//! How large an automaton may become, and what is to blame when it passes a limit.
//!
//! A pattern that repeats can need a number of states that is exponential in its length, so the
//! limits must be low enough to refuse it quickly. A keyword needs at most a state for each of its
//! characters. So each *fixed* pattern, one with no repetition, raises the limits by its own size.

use super::nfa::Nfa;
use regex_syntax::hir::{Hir, HirKind, Repetition};

pub(super) const MAX_NFA_STATES: usize = 100_000;
const MAX_STATES: usize = 20_000;
const MAX_STEPS: usize = 5_000_000;
/// A state inside a keyword also has the edges of the names that begin like it.
const STEPS_PER_FIXED_PART: usize = 500;
/// A scanner's table holds its states in 16 bits.
pub(crate) const MAX_TABLE_STATES: usize = 1 << 16;

/// A limit, with its figure.
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    NfaStates(usize),
    States(usize),
    Steps(usize),
    TableStates(usize),
}

/// The limits of one subset construction.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub states: usize,
    pub steps: usize,
}

impl Limits {
    pub fn new(nfa: &Nfa, patterns: &[(usize, Hir)]) -> Self {
        let parts_of_each = nfa.owners.chunk_by(PartialEq::eq).zip(patterns);
        let fixed = parts_of_each.filter(|(_, (_, hir))| is_fixed(hir));
        let parts: usize = fixed.map(|(parts, _)| parts.len()).sum();
        Self { states: MAX_STATES + parts, steps: MAX_STEPS + STEPS_PER_FIXED_PART * parts }
    }
}

/// A limit that was passed, and the pattern that adds the most.
pub(super) type Excess = (Limit, usize);

pub(crate) struct TooLarge {
    pub limit: Limit,
    /// The pattern most to blame.
    pub pattern: usize,
    pub cause: Cause,
}

/// Why that pattern, or all of them, came to so much.
#[derive(Clone, Copy)]
pub(crate) enum Cause {
    /// It has a count, such as `{20}`.
    Counts,
    /// It is one of this many, none of which is large.
    Number(usize),
    /// Its own shape or length.
    Shape,
}

impl TooLarge {
    pub(super) fn new((limit, pattern): Excess, patterns: &[(usize, Hir)]) -> Self {
        let is_count = |it: &Repetition| it.min > 1 || it.max.is_some_and(|max| max > 1);
        let culprit = patterns.iter().find(|(number, _)| *number == pattern);
        let has = |is_it| culprit.is_some_and(|(_, hir)| has_repetition(hir, is_it));
        let fixed = patterns.iter().filter(|(_, hir)| is_fixed(hir));
        let lengths: Vec<_> = fixed.filter_map(|(_, it)| it.properties().minimum_len()).collect();
        let (total, longest) = (lengths.iter().sum::<usize>(), lengths.iter().max().unwrap_or(&0));
        let cause = match limit {
            Limit::NfaStates(parts) if total - longest > parts / 2 => Cause::Number(patterns.len()),
            _ if has(is_count) => Cause::Counts,
            _ => Cause::Shape,
        };
        Self { limit, pattern, cause }
    }
}

fn is_fixed(hir: &Hir) -> bool {
    !has_repetition(hir, |_| true)
}

fn has_repetition(hir: &Hir, is_it: fn(&Repetition) -> bool) -> bool {
    matches!(hir.kind(), HirKind::Repetition(it) if is_it(it))
        || hir.kind().subs().iter().any(|part| has_repetition(part, is_it))
}
