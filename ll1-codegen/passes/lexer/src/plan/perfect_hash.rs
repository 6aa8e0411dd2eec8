//! Finds a multiplicative hash under which no two short keywords collide.

/// Fewer keywords are as quick to compare one by one, and more would need too large a table.
const KEYWORDS: std::ops::RangeInclusive<usize> = 3..=128;

/// How many multipliers are tried for each size of table.
const TRIES: u64 = 400;

/// The fields of `support::keyword_table::KeywordTable`.
#[derive(Clone)]
pub(crate) struct PerfectHash {
    pub multiplier: u64,
    pub shift: u32,
    pub slots: Vec<u8>,
    /// Each short keyword's index among all, and its bytes as a word.
    pub keywords: Vec<(usize, u64)>,
}

impl PerfectHash {
    pub(super) fn new<'a>(texts: impl Iterator<Item = &'a [u8]>) -> Option<Self> {
        let as_word = |text: &[u8]| text.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
        let short = texts.enumerate().filter(|(_, text)| text.len() <= 8);
        let keywords: Vec<_> = short.map(|(index, text)| (index, as_word(text))).collect();
        KEYWORDS.contains(&keywords.len()).then_some(())?;
        let least_bits = keywords.len().ilog2() + 2;
        for bits in least_bits..least_bits + 4 {
            // Multiples of 2^64 over the golden ratio are spread evenly, and the same on every run.
            for multiplier in (1..=TRIES).map(|n| n.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1) {
                let shift = u64::BITS - bits;
                let mut slots = vec![None; 1 << bits];
                let is_perfect = (0_u8..).zip(&keywords).all(|(number, (_, word))| {
                    slots[(word.wrapping_mul(multiplier) >> shift) as usize]
                        .replace(number)
                        .is_none()
                });
                if is_perfect {
                    let slots = slots.into_iter().map(Option::unwrap_or_default).collect();
                    return Some(Self { multiplier, shift, slots, keywords });
                }
            }
        }
        None
    }
}
