//! The limits of a rewrite, and the record of where it stopped at one.
//!
//! The subset construction has no end where alternatives nest alike, so it must give up somewhere.
//! But 400 rules that all begin with `CREATE` need more than any small limit, with no fault of
//! theirs. [`Room::Scaled`] therefore adds to each limit in proportion to the alternatives that a
//! conflict is about, each counted once however often it is copied.

use super::history::AlternativeId;
use super::{MarkedGrammar, Sequence};
use crate::{NonterminalId, TerminalSet, TooLarge};
use std::collections::HashSet;

/// The most states that mending one conflict may make.
const MAX_STATES: usize = 256;
/// The most steps that a thread may grow by; one that keeps growing is nesting without end.
const MAX_GROWTH: usize = 64;
/// The most threads that mending one conflict may look at, and that all failures together may.
const MAX_WORK: usize = 8_000;
const MAX_WASTED_WORK: usize = 100_000;
/// The work that is added for each alternative in conflict, and with more room for each step.
const WORK_PER_PIECE: usize = 8;
/// The most steps that one nonterminal may come to once its parts are written out in place.
const MAX_WRITTEN_STEPS: usize = 20_000;
/// A conflict about this many alternatives is worth another try with more room.
const MANY_ALTERNATIVES: usize = 64;

/// How much a rewrite may do for each conflict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Room {
    /// About the same for all.
    #[default]
    Fixed,
    /// More for one that is about many or long alternatives.
    Scaled,
}

/// The limit that ended an attempt, if one did, and whether more room could get past it.
pub(super) type Reached = Option<(TooLarge, bool)>;

/// What one attempt at a conflict has used.
pub(super) struct Bounds {
    pub room: Room,
    fixed_work: usize,
    pub work: usize,
    opened: HashSet<AlternativeId>,
    /// The alternatives in conflict and those opened: how many, and their steps.
    alternatives: usize,
    steps: usize,
    longest_thread: usize,
    longest_opened: usize,
    pub reached: Reached,
}

impl Bounds {
    pub fn new<'a>(
        grammar: &MarkedGrammar,
        threads: impl Iterator<Item = &'a Sequence>,
        room: Room,
    ) -> Self {
        let lengths: Vec<_> = threads.map(|body| body.steps.len()).collect();
        // Once failures have cost enough, the rest get only the room that easy cases need.
        let work = if grammar.wasted_work < MAX_WASTED_WORK { MAX_WORK } else { MAX_WORK / 20 };
        Self {
            room,
            fixed_work: work + WORK_PER_PIECE * lengths.len(),
            work: 0,
            opened: HashSet::new(),
            alternatives: lengths.len(),
            steps: lengths.iter().sum(),
            longest_thread: lengths.into_iter().max().unwrap_or(0),
            longest_opened: 0,
            reached: None,
        }
    }

    pub fn note_opened(&mut self, id: AlternativeId, body: &Sequence) {
        if self.opened.insert(id) {
            self.alternatives += 1;
            self.steps += body.steps.len();
            self.longest_opened = self.longest_opened.max(body.steps.len());
        }
    }

    pub fn spend(&mut self, work: usize) -> Option<()> {
        let limit = self.limit(self.fixed_work, WORK_PER_PIECE * self.steps);
        self.check(self.work + work, limit, "steps of work for one conflict", self.is_wide())?;
        self.work += work;
        Some(())
    }

    pub fn allow_states(&mut self, count: usize) -> Option<()> {
        let limit = self.limit(MAX_STATES, self.steps);
        self.check(count, limit, "states for one conflict", self.is_wide())
    }

    pub fn allow_length(&mut self, body: &Sequence) -> Option<()> {
        let growth = body.steps.len().saturating_sub(self.longest_thread);
        let limit = self.limit(MAX_GROWTH, self.longest_opened);
        let is_long = 2 * self.longest_opened > MAX_GROWTH;
        self.check(growth, limit, "items and actions added to one alternative", is_long)
    }

    pub fn allow_written_steps(&mut self, count: usize) -> Option<()> {
        let limit = self.limit(MAX_WRITTEN_STEPS, 2 * self.steps);
        let is_large = 4 * self.steps > MAX_WRITTEN_STEPS;
        self.check(count, limit, "items and actions written for one conflict", is_large)
    }

    pub fn check(
        &mut self,
        used: usize,
        limit: usize,
        unit: &'static str,
        may_yield: bool,
    ) -> Option<()> {
        if used > limit {
            self.reached = Some((TooLarge { limit, unit }, may_yield));
        }
        (used <= limit).then_some(())
    }

    fn limit(&self, fixed: usize, more: usize) -> usize {
        if self.room == Room::Scaled { fixed + more } else { fixed }
    }

    fn is_wide(&self) -> bool {
        self.alternatives >= MANY_ALTERNATIVES
    }
}

/// A place where a rewrite gave up at a limit.
#[derive(Clone, Debug)]
pub(super) struct Stop {
    /// The rule that was being rewritten.
    pub rule: NonterminalId,
    pub limit: TooLarge,
    /// Whether [`Room::Scaled`] could get past it.
    pub may_yield: bool,
    pub left: Left,
}

/// What a rewrite left as it was.
#[derive(Clone, Debug)]
pub(super) enum Left {
    /// The left recursion of these.
    Recursion(Vec<NonterminalId>),
    /// The conflicts of these: on some tokens, or on any.
    Conflicts(Vec<NonterminalId>, Option<TerminalSet>),
}

impl MarkedGrammar {
    /// Whether the rewrite that gave this grammar stopped where [`Room::Scaled`] could go on.
    pub fn wants_more_room(&self) -> bool {
        self.stops.iter().any(|stop| stop.may_yield)
    }

    /// If a limit kept the rewrite from mending the conflict of `id` on `tokens`: the rule that
    /// was being rewritten, and that limit.
    pub fn limit_behind_conflict(
        &self,
        id: NonterminalId,
        tokens: &TerminalSet,
    ) -> Option<(NonterminalId, TooLarge)> {
        self.limit_that_left(|left| {
            matches!(left, Left::Conflicts(ids, on)
                if ids.contains(&id) && on.as_ref().is_none_or(|on| on.intersects(tokens)))
        })
    }

    /// The same for the left recursion of `id`.
    pub fn limit_behind_recursion(&self, id: NonterminalId) -> Option<(NonterminalId, TooLarge)> {
        self.limit_that_left(|left| matches!(left, Left::Recursion(ids) if ids.contains(&id)))
    }

    fn limit_that_left(&self, is_it: impl Fn(&Left) -> bool) -> Option<(NonterminalId, TooLarge)> {
        self.stops.iter().find(|stop| is_it(&stop.left)).map(|stop| (stop.rule, stop.limit))
    }
}
