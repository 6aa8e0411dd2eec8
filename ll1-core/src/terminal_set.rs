//! A bitset of terminals.

use crate::TerminalId;

/// A set of terminals, which iterates in the order of their ids.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct TerminalSet {
    /// Never ends in a zero word, so that equal sets are equal vectors.
    words: Vec<u64>,
}

impl TerminalSet {
    /// The empty set.
    pub const fn new() -> Self {
        Self { words: Vec::new() }
    }

    /// Adds a terminal, and says whether it was new.
    pub fn insert(&mut self, terminal: TerminalId) -> bool {
        let new = !self.contains(terminal);
        let word = terminal.index() / 64;
        self.words.resize(self.words.len().max(word + 1), 0);
        self.words[word] |= 1 << (terminal.index() % 64);
        new
    }

    /// Whether the terminal is in the set.
    pub fn contains(&self, terminal: TerminalId) -> bool {
        let word = self.words.get(terminal.index() / 64);
        word.is_some_and(|word| word >> (terminal.index() % 64) & 1 == 1)
    }

    /// Adds all of `other`, and says whether anything was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        self.words.resize(self.words.len().max(other.words.len()), 0);
        let mut added = 0;
        for (word, more) in self.words.iter_mut().zip(&other.words) {
            added |= more & !*word;
            *word |= more;
        }
        added != 0
    }

    /// The terminals in both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        Self::trimmed(self.words.iter().zip(&other.words).map(|(a, b)| a & b).collect())
    }

    /// The terminals of this set that are not in `other`.
    pub fn difference(&self, other: &Self) -> Self {
        let others = other.words.iter().chain(std::iter::repeat(&0));
        Self::trimmed(self.words.iter().zip(others).map(|(a, b)| a & !b).collect())
    }

    /// The terminals that are in two or more of the sets.
    pub fn shared_by<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut seen, mut shared) = (Self::new(), Self::new());
        for set in sets {
            shared.union_with(&seen.intersection(set));
            seen.union_with(set);
        }
        shared
    }

    /// Whether the sets share a terminal.
    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(a, b)| a & b != 0)
    }

    /// Whether there is no terminal in the set.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The number of terminals.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The terminals, in the order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + '_ {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(TerminalId::new(index * 64 + bit))
            })
        })
    }

    fn trimmed(mut words: Vec<u64>) -> Self {
        while words.last() == Some(&0) {
            words.pop();
        }
        Self { words }
    }
}

impl FromIterator<TerminalId> for TerminalSet {
    fn from_iter<I: IntoIterator<Item = TerminalId>>(terminals: I) -> Self {
        let mut set = Self::new();
        for terminal in terminals {
            set.insert(terminal);
        }
        set
    }
}

impl std::fmt::Debug for TerminalSet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_set().entries(self.iter().map(TerminalId::index)).finish()
    }
}
