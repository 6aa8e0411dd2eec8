//! The loop that the wide runs share.

/// A word with `byte` in each of its eight places.
pub(super) const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Where the bytes from `at` on stop passing `keeps`. `stops` tests eight at once: the lowest
/// nonzero byte of its result marks the first to fail, and those above it may be anything.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn run_words(
    bytes: &[u8],
    mut at: usize,
    stops: impl Fn(u64) -> u64,
    keeps: impl Fn(u8) -> bool,
) -> usize {
    // This one comparison lets the optimiser drop the checks on slicing.
    while at < bytes.len().saturating_sub(7) {
        let Some(word) = bytes.get(at..at + 8).and_then(<[u8]>::first_chunk) else { break };
        let found = stops(u64::from_le_bytes(*word));
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while at < bytes.len() && keeps(bytes[at]) {
        at += 1;
    }
    at
}
