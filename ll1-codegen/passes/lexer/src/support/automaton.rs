//! A scanner as data, for an automaton too large or too tangled to write out.

use super::char_at::char_at;
use super::char_end::char_end;

/// An automaton that starts in state 0.
pub struct Automaton {
    /// The column of each byte that is a whole character.
    pub byte_columns: &'static [u16],
    /// Where each range of longer characters starts.
    pub char_starts: &'static [u32],
    /// The column of each of those ranges.
    pub char_columns: &'static [u16],
    /// The number of columns.
    pub width: usize,
    /// For each state, a row of next states, with 0 for none.
    pub targets: &'static [u16],
    /// For each state, the number of the pattern that matches there, or 0.
    pub accepts: &'static [u16],
}

impl Automaton {
    /// The state and position after one more character.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step(&self, bytes: &[u8], (state, at): (usize, usize)) -> Option<(usize, usize)> {
        let (column, end) =
            if let Some(column) = self.byte_columns.get(usize::from(*bytes.get(at)?)) {
                (*column, at + 1)
            } else {
                let code = u32::from(char_at(bytes, at));
                let range = self.char_starts.partition_point(|&start| start <= code) - 1;
                (self.char_columns[range], char_end(bytes, at))
            };
        let target = self.targets[state * self.width + usize::from(column)];
        (target != 0).then_some((usize::from(target), end))
    }

    /// The pattern that matches longest at `at` and its end, or 0 and how far the scan came.
    #[inline]
    pub fn longest_match(&self, bytes: &[u8], at: usize) -> (u16, usize) {
        let (mut cursor, mut best) = ((0, at), None);
        while let Some(next) = self.step(bytes, cursor) {
            cursor = next;
            if self.accepts[cursor.0] != 0 {
                best = Some(cursor);
            }
        }
        let (state, end) = best.unwrap_or(cursor);
        (self.accepts[state], end)
    }
}
