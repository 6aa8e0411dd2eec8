//! Stepping over a character of valid UTF-8.

/// The end of the character that starts at `at`.
#[inline]
pub fn char_end(bytes: &[u8], at: usize) -> usize {
    at + bytes.get(at).map_or(0, |first| first.leading_ones().max(1) as usize)
}
