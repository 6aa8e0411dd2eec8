//! The depth limit, and a guard on the stack for rules whose frames are unusually large.

use super::{MAX_DEPTH, ParseError, Tokens, Vec, nesting_error};

/// Nesting up to here is not worth a look at the stack, given the frames of an optimised build.
const SHALLOW: usize = if cfg!(debug_assertions) || MAX_DEPTH < 10 { 0 } else { 10 };

/// The frames outside every level: those of the entry point and of its rule.
const OUTER: usize = 2;

/// Seven eighths of a 2 MiB thread for the default limit, and as much a level for a higher one.
const STACK_BUDGET: usize =
    (if MAX_DEPTH < 256 { 256 } else { MAX_DEPTH }).saturating_add(OUTER).saturating_mul(7 << 10);

#[derive(Default)]
pub struct Nesting {
    depth: usize,
    /// Where the stack stood when the input stopped being shallow.
    stack_mark: usize,
}

impl Nesting {
    /// Whether there is room for one more level, of at most `limit`.
    #[inline]
    pub fn enter(&mut self, limit: usize) -> bool {
        self.depth += 1;
        if self.depth > SHALLOW { self.has_room(limit) } else { true }
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Why there was no room for the level that begins at `at`.
    pub fn error(&self, tokens: &mut dyn Tokens<'_>, at: usize) -> ParseError {
        let (error, levels) = (nesting_error(tokens, at), self.depth - 1);
        if levels >= MAX_DEPTH {
            return error;
        }
        let message = alloc::format!(
            "the input is nested too deeply (the stack holds {levels} of the {MAX_DEPTH} levels allowed)"
        );
        error.saying(message, Vec::new())
    }

    #[cold]
    #[inline(never)]
    fn has_room(&mut self, limit: usize) -> bool {
        let local = 0_u8;
        let here = core::ptr::from_ref(core::hint::black_box(&local)).addr();
        if self.depth == SHALLOW + 1 {
            self.stack_mark = here;
        }
        // The outer frames, the shallow levels and the one to come are taken to be as large as these.
        let (used, measured) = (self.stack_mark.abs_diff(here), self.depth - SHALLOW - 1);
        self.depth <= limit
            && used.saturating_mul(self.depth + OUTER) <= STACK_BUDGET.saturating_mul(measured)
    }
}
