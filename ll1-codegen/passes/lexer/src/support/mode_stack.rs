//! The lexer's modes.

use super::alloc::vec::Vec;

/// The current mode, and those to go back to.
pub struct ModeStack {
    pub current: usize,
    depth: usize,
    /// The first few outer modes, so that shallow input allocates nothing.
    shallow: [usize; 16],
    deep: Vec<usize>,
}

impl ModeStack {
    pub const START: Self = Self { current: 0, depth: 0, shallow: [0; 16], deep: Vec::new() };

    /// Enters `mode`, unless `limit` modes have been entered and not left.
    pub fn push(&mut self, mode: usize, limit: usize) -> bool {
        if self.depth == limit {
            return false;
        }
        match self.shallow.get_mut(self.depth) {
            Some(slot) => *slot = self.current,
            None => self.deep.push(self.current),
        }
        self.depth += 1;
        self.current = mode;
        true
    }

    /// Goes back to the mode before the last push, if there was one.
    pub fn pop(&mut self) {
        if let Some(depth) = self.depth.checked_sub(1) {
            self.depth = depth;
            self.current = self.deep.pop().unwrap_or_else(|| self.shallow[depth]);
        }
    }
}
