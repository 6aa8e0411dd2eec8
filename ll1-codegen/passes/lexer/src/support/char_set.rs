//! Large sets of characters.

/// Whether `c` is in a set, given as the code points where its ranges start and stop in turn.
pub fn is_in_set(c: char, bounds: &[u32]) -> bool {
    bounds.partition_point(|&bound| bound <= u32::from(c)) % 2 == 1
}
