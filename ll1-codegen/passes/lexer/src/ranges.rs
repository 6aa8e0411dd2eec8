//! Sets of characters or bytes.

/// What an automaton reads in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    Char,
    Byte,
}

impl Unit {
    pub fn max(self) -> u32 {
        match self {
            Self::Char => char::MAX.into(),
            Self::Byte => 0xFF,
        }
    }

    /// The greatest value that takes one byte of input.
    pub fn max_single_byte(self) -> u32 {
        match self {
            Self::Char => 0x7F,
            Self::Byte => 0xFF,
        }
    }

    pub fn encode(self, value: u32) -> Vec<u8> {
        match self {
            Self::Char => to_char(value).to_string().into_bytes(),
            Self::Byte => vec![to_byte(value)],
        }
    }

    /// The value that `input` starts with and its length; `None` at the end or on bad UTF-8.
    pub fn decode(self, input: &[u8]) -> Option<(u32, usize)> {
        match self {
            Self::Char => {
                let chunk = input[..input.len().min(4)].utf8_chunks().next()?;
                chunk.valid().chars().next().map(|c| (c.into(), c.len_utf8()))
            }
            Self::Byte => input.first().map(|&byte| (byte.into(), 1)),
        }
    }

    /// The bytes that the members of `set` begin with.
    pub fn first_bytes(self, set: &Ranges) -> Ranges {
        let first = |value| u32::from(self.encode(value)[0]);
        let single = set.between(0, self.max_single_byte());
        let multiple = set.between(self.max_single_byte() + 1, self.max());
        single.iter().chain(multiple.iter().map(|(low, high)| (first(low), first(high)))).collect()
    }
}

/// The last character before the surrogates. Sets hold the surrogates exactly when they hold it,
/// so that the gap splits no range.
pub(super) const BEFORE_SURROGATES: char = '\u{D7FF}';

pub(super) fn to_char(value: u32) -> char {
    char::from_u32(value).unwrap_or(BEFORE_SURROGATES)
}

pub(super) fn to_byte(value: u32) -> u8 {
    u8::try_from(value).expect("a set of bytes holds only bytes")
}

/// Inclusive ranges that ascend and do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Ranges(Vec<(u32, u32)>);

impl Ranges {
    pub fn span(low: u32, high: u32) -> Self {
        Self(vec![(low, high)])
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, u32)> {
        self.0.iter().copied()
    }

    pub fn values(&self) -> impl Iterator<Item = u32> {
        self.iter().flat_map(|(low, high)| low..=high)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn range_count(&self) -> usize {
        self.0.len()
    }

    pub fn value_count(&self) -> u32 {
        self.iter().map(|(low, high)| high - low + 1).sum()
    }

    /// Its one member, if it has no other.
    pub fn only(&self) -> Option<u32> {
        match self.0[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    pub fn covers(&self, low: u32, high: u32) -> bool {
        self.iter().any(|range| range.0 <= low && high <= range.1)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.iter().any(|a| other.iter().any(|b| a.0 <= b.1 && b.0 <= a.1))
    }

    pub fn union(&self, other: &Self) -> Self {
        self.iter().chain(other.iter()).collect()
    }

    /// Its members in `low..=high`.
    pub fn between(&self, low: u32, high: u32) -> Self {
        let clamped = self.iter().map(|range| (range.0.max(low), range.1.min(high)));
        Self(clamped.filter(|(low, high)| low <= high).collect())
    }

    /// The bytes that it lacks.
    pub fn other_bytes(&self) -> Self {
        (0..=0xFF).filter(|&byte| !self.covers(byte, byte)).map(|byte| (byte, byte)).collect()
    }
}

impl FromIterator<(u32, u32)> for Ranges {
    fn from_iter<I: IntoIterator<Item = (u32, u32)>>(ranges: I) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }
}
