//! The depth limit, and a guard on the stack.
//!
//! A count of levels alone cannot rule out an overflow: a rule that gives a `[u8; 1000]` takes
//! several KiB a level in a debug build. So each level also compares the address of a local with
//! the one noted when the parse began.

use super::{MAX_DEPTH, MAX_STACK, ParseError, Tokens, Vec, nesting_error};

/// Stack that can be used without a closer look.
const UNWATCHED: usize = MAX_STACK / 16;

/// What cannot be measured is taken to be as large as this many levels: the entry point, the level
/// to come, and the actions that it runs.
const SPARE_LEVELS: usize = 3;

pub struct Nesting {
    depth: usize,
    /// The address at which `UNWATCHED` ends. Stacks grow down.
    watched_from: usize,
    /// How far past it the last level began, and the most that one level has added to that.
    last_excess: usize,
    largest_level: usize,
}

impl Default for Nesting {
    #[inline]
    fn default() -> Self {
        let watched_from = stack_address().saturating_sub(UNWATCHED);
        Self { depth: 0, watched_from, last_excess: 0, largest_level: 0 }
    }
}

impl Nesting {
    /// Whether there is room for one more level, of at most `limit`.
    #[inline]
    pub fn enter(&mut self, limit: usize) -> bool {
        self.depth += 1;
        self.depth <= limit && (stack_address() > self.watched_from || self.has_stack())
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
    fn has_stack(&mut self) -> bool {
        let excess = self.watched_from.saturating_sub(stack_address());
        self.largest_level = self.largest_level.max(excess.saturating_sub(self.last_excess));
        self.last_excess = excess;
        let used = excess.saturating_add(UNWATCHED);
        let spare = self.largest_level.max(used / self.depth).saturating_mul(SPARE_LEVELS);
        // AddressSanitizer keeps locals off the stack, each in a new place, so they tell nothing.
        let probe = core::hint::black_box(stack_address as fn() -> usize);
        used.saturating_add(spare) <= MAX_STACK || probe() != probe()
    }
}

#[inline]
fn stack_address() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}
