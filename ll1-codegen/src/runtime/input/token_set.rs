//! A set of tokens, as bits.

use super::{SET_WORDS, Tok};

#[derive(Clone, Copy)]
pub struct Set(pub [u64; SET_WORDS]);

impl Set {
    pub fn empty() -> Self {
        Self([0; SET_WORDS])
    }

    pub fn of(token: Tok) -> Self {
        let mut set = Self::empty();
        set.0[token as usize / 64] = 1 << (token as usize % 64);
        set
    }

    /// The set of the tokens with these numbers.
    pub const fn listing(tokens: &[usize]) -> Self {
        Self([0; SET_WORDS]).toggling(tokens)
    }

    /// Takes out those of the tokens that it has, and adds the others.
    pub const fn toggling(mut self, mut tokens: &[usize]) -> Self {
        while let [token, rest @ ..] = tokens {
            self.0[*token / 64] ^= 1 << (*token % 64);
            tokens = rest;
        }
        self
    }

    pub fn contains(&self, token: Tok) -> bool {
        self.0[token as usize / 64] >> (token as usize % 64) & 1 == 1
    }

    /// Whether the set has the token, or the token that it counts as.
    pub fn admits(&self, token: Tok) -> bool {
        self.contains(token) || self.contains(token.fallback())
    }

    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(word, more)| *word |= more);
    }
}
