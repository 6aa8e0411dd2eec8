//! The loop that the wide runs share.

/// A word with `byte` in each of its eight places.
pub const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Where the bytes from `at` on stop passing `keeps`. `stops` tests eight at once: the lowest
/// nonzero byte of its result marks the first to fail, and those above it may be anything.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_words(
    bytes: &[u8],
    mut at: usize,
    stops: impl Fn(u64) -> u64,
    keeps: impl Fn(u8) -> bool,
) -> usize {
    let Some(mut rest) = bytes.get(at..) else { return at };
    while let Some((word, after)) = rest.split_first_chunk() {
        let found = stops(u64::from_le_bytes(*word));
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        (rest, at) = (after, at + 8);
    }
    at + rest.iter().take_while(|&&byte| keeps(byte)).count()
}
