//! Telling keywords from names without a branch, since which one comes next is hard to predict.

/// A perfect hash of the keywords of up to eight bytes, each read as a little-endian word.
pub struct KeywordTable<T: 'static> {
    pub multiplier: u64,
    pub shift: u32,
    /// For each hash, an index into `keywords`.
    pub slots: &'static [u8],
    /// Each with its length.
    pub keywords: &'static [(u64, usize, T)],
}

impl<T: Copy> KeywordTable<T> {
    /// The keyword from `at` to `end`, or else `other`; `None` too near the end of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], at: usize, end: usize, other: T) -> Option<T> {
        let (word, length) = (u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?), end - at);
        let word = word & (u64::MAX >> (64 - 8 * length.clamp(1, 8)));
        let hash = usize::try_from(word.wrapping_mul(self.multiplier) >> self.shift).ok()?;
        let (text, size, keyword) = self.keywords[usize::from(self.slots[hash])];
        let difference = (text ^ word) | (size ^ length) as u64;
        Some(core::hint::select_unpredictable(difference == 0, keyword, other))
    }
}
