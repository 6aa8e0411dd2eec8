//! A wide run over all bytes but some ASCII ones.

use super::words::{run_words, splat};

/// The first byte from `at` on that is in `ranges`, which are ASCII, or else the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_until<const N: usize>(bytes: &[u8], at: usize, ranges: [(u8, u8); N]) -> usize {
    let stops = |word: u64| {
        let mut inside = 0;
        for (low, high) in ranges {
            inside |= if low == 0 || low == high {
                // Only a byte in the range borrows, and it stops the run.
                (word ^ splat(low)).wrapping_sub(splat(high - low + 1))
            } else {
                let ascii = word & splat(0x7F);
                (ascii + splat(0x80 - low)) ^ (ascii + splat(0x7F - high))
            };
        }
        inside & !word & splat(0x80)
    };
    run_words(bytes, at, stops, |byte| ranges.iter().all(|r| byte < r.0 || r.1 < byte))
}
