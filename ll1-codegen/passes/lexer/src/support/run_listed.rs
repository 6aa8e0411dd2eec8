//! A run over a class too ragged to test eight bytes at a time.

/// For each byte, whether it is in `ranges`.
pub const fn list_bytes(mut ranges: &[(u8, u8)]) -> [bool; 256] {
    let mut listed = [false; 256];
    while let [(low, high), rest @ ..] = ranges {
        let mut byte = *low as usize;
        while byte <= *high as usize {
            listed[byte] = true;
            byte += 1;
        }
        ranges = rest;
    }
    listed
}

/// The end of the listed bytes from `at` on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_listed(bytes: &[u8], mut at: usize, listed: &[bool; 256]) -> usize {
    while at < bytes.len() && listed[usize::from(bytes[at])] {
        at += 1;
    }
    at
}
