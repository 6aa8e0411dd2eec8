//! A record of what a rewrite did to the symbols, leaving the markers aside.
//!
//! Which conflicts a rewrite can mend depends on the markers, so two rewrites of the same
//! productions with different markers can give different parsers. The record lets one rewrite
//! serve them all: `repeat` makes the same moves with other markers, and `undo` leads from a
//! derivation in the result back to the productions as they were written.

use super::{Sequence, Timing};
use crate::{NonterminalId, Origin};

/// What [`MarkedGrammar::rewritten_with_history`](super::MarkedGrammar::rewritten_with_history) did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct History {
    pub(super) cycles: Vec<RemovedCycle>,
    pub(super) rounds: Vec<Round>,
}

/// A nonterminal, and the index of one of its alternatives.
pub(super) type AlternativeId = (NonterminalId, usize);

/// One left-corner transform.
#[derive(Clone, Debug)]
pub(super) struct RemovedCycle {
    pub members: Vec<NonterminalId>,
    /// The index of the first nonterminal that it added.
    pub first_part: usize,
    /// Every alternative that it made.
    pub alternatives: Vec<(AlternativeId, Corner)>,
}

/// What an alternative made by the left-corner transform stands for. Each list is a written
/// alternative, and then those that were put in the place of its leading nonterminal in turn.
#[derive(Clone, Debug)]
pub(super) enum Corner {
    /// `A -> β A/B`. The list is empty if `β` is a choice among several bases.
    Entry(Vec<AlternativeId>),
    /// One of those bases.
    Base(Vec<AlternativeId>),
    /// `A/B -> γ A/C`.
    Extension(Vec<AlternativeId>),
    /// `A/A -> ε`.
    Exit,
}

/// One pass of the subset construction. The first two lists have a move for each new alternative.
#[derive(Clone, Debug, Default)]
pub(super) struct Round {
    /// The nonterminals that it changed. Their threads are the alternatives that they had.
    pub roots: Vec<(NonterminalId, Vec<Move>)>,
    /// The nonterminals that it added, in the order of their ids.
    pub states: Vec<(NonterminalId, Vec<Move>)>,
    pub merges: Vec<Merge>,
}

/// Two threads of one nonterminal read the same input and did the same, so only one was kept.
#[derive(Clone, Debug)]
pub(super) struct Merge {
    pub nonterminal: NonterminalId,
    /// `None` if the other only began the nonterminal again.
    pub kept: Option<Lineage>,
    pub dropped: Lineage,
    pub origins: [Origin; 2],
}

impl History {
    /// Whether the rewrite hid an ambiguity, since the markers did the same on both sides of it.
    pub fn has_merged_readings(&self) -> bool {
        self.rounds.iter().any(|round| !round.merges.is_empty())
    }
}

/// How one alternative was made from the threads of its nonterminal.
#[derive(Clone, Debug)]
pub(super) struct Move {
    /// One, unless it hands over: then one for each thread of that state, in order.
    pub threads: Vec<Lineage>,
    pub handover: Option<Handover>,
}

/// Where a thread came from.
#[derive(Clone, Debug)]
pub(super) struct Lineage {
    /// The index of a thread of the nonterminal.
    pub thread: usize,
    /// What was put in the place of its leading nonterminal, again and again.
    pub opened: Vec<AlternativeId>,
}

#[derive(Clone, Debug)]
pub(super) struct Handover {
    /// How many symbols the threads read together first.
    pub shared: usize,
    /// See [`effect_places`].
    pub effects: Vec<usize>,
    pub state: NonterminalId,
}

impl Move {
    /// Whether it is the thread at `index` as it was.
    pub fn keeps(&self, index: usize) -> bool {
        let Lineage { thread, opened } = &self.threads[0];
        self.handover.is_none() && *thread == index && opened.is_empty()
    }
}

/// For each effect, the number of symbols before it.
pub(super) fn effect_places(body: &Sequence) -> Vec<usize> {
    let (mut places, mut symbols) = (Vec::new(), 0);
    for step in &body.steps {
        symbols += usize::from(step.symbol().is_some());
        places.extend((step.timing() == Some(Timing::Effect)).then_some(symbols));
    }
    places
}
