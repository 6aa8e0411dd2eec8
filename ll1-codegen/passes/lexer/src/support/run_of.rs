//! A wide run over one byte, as in indentation.

use super::words::{run_words, splat};

/// The end of the copies of `byte` from `at` on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_of(bytes: &[u8], at: usize, byte: u8) -> usize {
    run_words(bytes, at, |word| word ^ splat(byte), |next| next == byte)
}
