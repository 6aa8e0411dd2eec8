//! Which faults get an error, and in what order. Positions are those of the edited tokens.

use super::{ParseError, Tok, Vec};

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
    /// Errors of the rule functions, each after the syntax errors whose rank is no greater.
    later: Vec<(usize, ParseError)>,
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
    // if fallible_recovery
    pub fn is_empty(&self) -> bool {
        self.syntax.is_empty()
    }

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

    /// An action that looked at the tokens before `end` has failed. If any was edited, a plain parse
    /// would have stopped at the fault and never got to the action.
    pub fn add_later(&mut self, end: usize, error: impl FnOnce() -> ParseError) {
        if self.later.len() < MAX_ERRORS {
            let earlier = self.syntax.iter().filter(|it| it.edited_at < end);
            let rank = earlier.map(Report::rank).fold(end.saturating_mul(2), usize::max);
            self.later.push((rank, error()));
        }
    }

    /// Every error, in the order in which a plain parse would meet them.
    pub fn take(&mut self) -> Vec<ParseError> {
        let mut rank = 0;
        let syntax = self.syntax.drain(..).map(|report| {
            rank = report.rank().max(rank);
            (rank, report.error)
        });
        let mut all: Vec<_> = syntax.chain(self.later.drain(..)).collect();
        all.sort_by_key(|&(rank, _)| rank);
        all.into_iter().take(MAX_ERRORS).map(|(_, error)| error).collect()
    }
}
