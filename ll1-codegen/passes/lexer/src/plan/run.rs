//! Chooses how to take a state's loop back to itself.

use crate::ranges::Ranges;

/// Each range costs about four operations a word; past this many, a table is quicker.
const MAX_WIDE_RANGES: usize = 4;

/// A class of at most this many bytes is digits or blanks, not text.
const MAX_SMALL_CLASS: u32 = 16;

#[derive(Clone)]
pub(crate) enum Run {
    /// A byte at a time, by comparisons.
    Short(Ranges),
    /// Eight bytes at a time, while they are in these ASCII ranges.
    Within(Ranges),
    /// Eight bytes at a time, until one is in these ASCII ranges.
    Until(Ranges),
    /// A byte at a time, while a table of these bytes has it.
    Listed(Ranges),
}

impl Run {
    /// For the first loop in a token. Over a small class, as in an integer, it mostly ends within
    /// a few bytes, and predicted branches get there sooner than arithmetic on a word.
    pub(super) fn leading(bytes: Ranges) -> Self {
        if bytes.value_count() <= MAX_SMALL_CLASS { Self::Short(bytes) } else { Self::new(bytes) }
    }

    pub(super) fn new(bytes: Ranges) -> Self {
        let suits_words =
            |set: &Ranges| set.range_count() <= MAX_WIDE_RANGES && set.values().all(|b| b < 0x80);
        let stops = bytes.other_bytes();
        if suits_words(&bytes) {
            Self::Within(bytes)
        } else if suits_words(&stops) {
            Self::Until(stops)
        } else {
            Self::Listed(bytes)
        }
    }
}
