//! Keeps lexing linear where every token may start a longer match that fails.

use super::alloc::vec::Vec;
use super::automaton::Automaton;

/// What one scanner has learned from reading past a match in vain.
pub struct DeadEnds {
    /// The scanner has read up to here before.
    horizon: usize,
    /// For each state, a bit for each position from which it leads to no match.
    known: Vec<Vec<u64>>,
}

impl DeadEnds {
    pub const NONE: Self = Self { horizon: 0, known: Vec::new() };

    /// Gives `best`, a token and its end, noting that the scan came as far as `end`.
    #[inline]
    pub fn fall_back<T>(&mut self, best: (T, usize), end: usize) -> (T, usize) {
        // Reading a few bytes again is cheaper than remembering them.
        if end - best.1 > 16 {
            self.horizon = end;
        }
        best
    }

    /// Whether a scan from `at` would go over old ground.
    #[inline]
    pub fn covers(&self, at: usize) -> bool {
        at < self.horizon
    }

    /// As [`Automaton::longest_match`], but it never takes the same step in vain twice.
    pub fn longest_match(
        &mut self,
        automaton: &Automaton,
        bytes: &[u8],
        at: usize,
    ) -> (u16, usize) {
        let (mut cursor, mut best) = ((0, at), None);
        while let Some(next) = automaton.step(bytes, cursor) {
            if automaton.accepts[next.0] != 0 {
                best = Some(next);
            } else if best.is_some() && self.contains(next) {
                break;
            }
            cursor = next;
        }
        let (state, end) = best.unwrap_or(cursor);
        let mut retraced = (state, end);
        while retraced != cursor {
            retraced = automaton.step(bytes, retraced).unwrap_or(cursor);
            self.insert(retraced);
        }
        (automaton.accepts[state], end)
    }

    fn contains(&self, (state, at): (usize, usize)) -> bool {
        let bits = self.known.get(state).and_then(|row| row.get(at / 64));
        bits.is_some_and(|bits| (bits >> (at % 64)) & 1 == 1)
    }

    fn insert(&mut self, (state, at): (usize, usize)) {
        self.known.resize_with(self.known.len().max(state + 1), Default::default);
        let row = &mut self.known[state];
        row.resize(row.len().max(at / 64 + 1), 0);
        row[at / 64] |= 1 << (at % 64);
    }
}
