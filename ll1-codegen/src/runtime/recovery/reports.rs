//! Which faults get an error, and in what order. Positions are those of the edited tokens.

use super::{Moment, ParseError, Tok, Vec};

/// Past this many, errors are no longer reported, and recovery only skips.
pub const MAX_ERRORS: usize = 100;

/// The same, counting the faults that are taken to be part of an earlier one.
const MAX_FAULTS: usize = 4 * MAX_ERRORS;

/// How many tokens after skipping a fault is taken to be the same one.
const QUIET_AFTER_SKIPPING: usize = 2;

/// The same after a comment or string that was never closed, whose text is being read as tokens.
const QUIET_IN_PROSE: usize = 12;

struct Report {
    edited_at: usize,
    noticed_at: usize,
    error: ParseError,
}

#[derive(Default)]
pub struct Reports {
    syntax: Vec<Report>,
    // if checks
    /// The errors of actions.
    refusals: Vec<(Moment, ParseError)>,
    // if checks
    /// The moments of the actions that a plain parse runs before it meets a fault, ascending.
    vouched: Vec<Moment>,
    /// What made the rule functions give up.
    pub last: Option<ParseError>,
    faults: usize,
    quiet_until: usize,
    is_in_prose: bool,
    has_read_prose: bool,
}

impl Report {
    /// Between those of the actions that end at its token and after it.
    fn rank(&self) -> usize {
        2 * self.noticed_at + 1
    }
}

impl Reports {
    pub fn is_full(&self) -> bool {
        self.syntax.len() >= MAX_ERRORS || self.faults >= MAX_FAULTS
    }

    /// Counts a fault, and says whether it deserves an error of its own.
    pub fn is_news(&mut self, at: usize, kind: Tok, is_unclosed: bool) -> bool {
        // Words of prose may have opened constructs that nothing closes.
        let is_echo = at < self.quiet_until || (kind == Tok::End && self.has_read_prose);
        self.has_read_prose |= is_unclosed;
        self.faults += 1;
        self.is_in_prose = is_unclosed || (is_echo && self.is_in_prose);
        !is_echo
    }

    pub fn add(&mut self, edited_at: usize, noticed_at: usize, error: ParseError) {
        self.syntax.push(Report { edited_at, noticed_at, error });
    }

    /// The walk will be past the fault at `at`. Earlier errors move with their tokens.
    pub fn repaired(&mut self, edited_at: usize, added: usize, at: usize) {
        for report in self.syntax.iter_mut().filter(|it| it.edited_at > edited_at) {
            report.edited_at += added;
            report.noticed_at += added;
        }
        self.keep_quiet(at, 1);
    }

    pub fn skipped(&mut self, at: usize) {
        self.keep_quiet(at, QUIET_AFTER_SKIPPING);
    }

    fn keep_quiet(&mut self, at: usize, count: usize) {
        self.quiet_until = at + if self.is_in_prose { QUIET_IN_PROSE } else { count };
    }

    // if checks
    pub fn vouch_for(&mut self, moments: Vec<Moment>) {
        self.vouched = moments;
    }

    // if checks
    pub fn add_refusal(&mut self, moment: Moment, error: impl FnOnce() -> ParseError) {
        // However many only a repair led to, the first of a plain parse is kept.
        let room = MAX_ERRORS * (1 + usize::from(self.vouched.binary_search(&moment).is_ok()));
        if self.refusals.len() < room {
            self.refusals.push((moment, error()));
        }
    }

    // if checks
    /// A plain parse stops at the first fault, and at any whose repair the action may have seen.
    fn rank_of_refusal(&self, moment: Moment) -> usize {
        if self.vouched.binary_search(&moment).is_ok() {
            return 0;
        }
        let seen = self.syntax.iter().filter(|it| it.edited_at < moment.end());
        seen.chain(self.syntax.first()).map(Report::rank).fold(2 * moment.end(), usize::max)
    }

    /// Every error, in the order in which a plain parse would meet them.
    pub fn take(&mut self) -> Vec<ParseError> {
        // if checks
        let ranks: Vec<_> = self.refusals.iter().map(|it| self.rank_of_refusal(it.0)).collect();
        let (mut all, mut rank) = (Vec::new(), 0);
        for report in self.syntax.drain(..) {
            rank = report.rank().max(rank);
            all.push((rank, report.error));
        }
        // if checks
        all.extend(ranks.into_iter().zip(self.refusals.drain(..).map(|(_, error)| error)));
        // if checks
        all.sort_by_key(|&(rank, _)| rank);
        all.into_iter().map(|(_, error)| error).chain(self.last.take()).take(MAX_ERRORS).collect()
    }
}
