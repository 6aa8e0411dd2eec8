//! Remembers the conflicts that a rewrite could not mend, for a rewrite of nearly the same grammar.
//!
//! Giving up on one takes thousands of steps. Whoever tries many small changes to a grammar would
//! pay for every such conflict each time, though the change is nowhere near it.

use super::MarkedGrammar;
use super::bounds::{Reached, Room};
use super::determinise::{Reach, Thread};
use crate::NonterminalId;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A rule, and a digest of the threads that were to be mended in it. The states that a rewrite
/// makes have other ids each time, so those are left out.
pub(super) type AttemptKey = (NonterminalId, u64);

pub(super) fn key(
    owner: NonterminalId,
    (reach, room): (Reach, Room),
    threads: &[Thread],
) -> AttemptKey {
    let mut digest = DefaultHasher::new();
    (reach as u8, room as u8).hash(&mut digest);
    for thread in threads {
        (thread.origin, thread.body.steps.len()).hash(&mut digest);
    }
    (owner, digest.finish())
}

/// The steps that an attempt wasted, and why it ended.
type Waste = (usize, Reached);

#[derive(Clone, Debug, Default)]
pub(super) struct Failures {
    /// `None` if an attempt like it has succeeded.
    seen: HashMap<AttemptKey, Option<Waste>>,
    expected: HashMap<AttemptKey, Waste>,
    /// The steps that were counted as wasted without being taken.
    pub spared: usize,
}

impl Failures {
    pub fn record(&mut self, key: AttemptKey, wasted: Option<Waste>) {
        let known = self.seen.entry(key).or_insert(wasted);
        *known = known.and(wasted);
    }

    /// How the attempt would fail, if it is not to be made.
    pub fn spare(&mut self, key: AttemptKey) -> Option<Waste> {
        let waste = *self.expected.get(&key)?;
        self.spared += waste.0;
        Some(waste)
    }
}

impl MarkedGrammar {
    /// Makes a rewrite leave alone what that of `earlier` could not mend, in the rules that are
    /// `unchanged`. Both grammars must number their rules and origins alike. The result can have a
    /// conflict that a full rewrite would have mended, so it is for trying things out.
    pub fn expect_failures(&mut self, earlier: &Self, unchanged: impl Fn(NonterminalId) -> bool) {
        let seen = earlier.failures.seen.iter().filter(|((rule, _), _)| unchanged(*rule));
        // The others are quick to find out again.
        let at_limits =
            seen.filter_map(|(&key, &wasted)| Some((key, wasted.filter(|it| it.1.is_some())?)));
        self.failures.expected = at_limits.collect();
    }

    /// Counts the work of another rewrite, whose result was dropped, as wasted, and remembers what
    /// it could not mend.
    pub fn add_wasted_work_of(&mut self, dropped: &Self) {
        self.wasted_work += dropped.wasted_work();
        self.failures.seen.extend(&dropped.failures.seen);
    }
}
