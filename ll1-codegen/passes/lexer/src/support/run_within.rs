//! A wide run over a class of ASCII bytes.

use super::words::{run_words, splat};

/// The end of the bytes from `at` on that are in `ranges`, which are ASCII and do not overlap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_within<const N: usize>(bytes: &[u8], at: usize, ranges: [(u8, u8); N]) -> usize {
    let stops = |word: u64| {
        // A sum's top bit says that the byte has reached a bound, and bytes inside a range have
        // reached an odd number of them. Only a byte beyond ASCII carries, and it stops the run.
        let mut inside = 0;
        for (low, high) in ranges {
            inside ^= word.wrapping_add(splat(0x80 - low)) ^ word.wrapping_add(splat(0x7F - high));
        }
        (!inside | word) & splat(0x80)
    };
    run_words(bytes, at, stops, |byte| ranges.iter().any(|r| r.0 <= byte && byte <= r.1))
}
