//! Limits on work. They count steps rather than time, so every machine gives the same answer.

use std::fmt;

/// A computation gave up at a stated limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    /// The most that is allowed.
    pub limit: usize,
    /// What the limit counts, such as `steps of lookahead`.
    pub unit: &'static str,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the limit of {} {} was reached", self.limit, self.unit)
    }
}

impl std::error::Error for TooLarge {}

/// What is left of a limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    left: usize,
    refusal: TooLarge,
}

impl Budget {
    pub(crate) const fn new(limit: usize, unit: &'static str) -> Self {
        Self { left: limit, refusal: TooLarge { limit, unit } }
    }

    pub(crate) const fn left(&self) -> usize {
        self.left
    }

    /// Takes `amount` off. A refusal uses up the rest, so that later requests fail too.
    pub(crate) fn spend(&mut self, amount: usize) -> Result<(), TooLarge> {
        let enough = amount <= self.left;
        self.left = self.left.saturating_sub(amount);
        if enough { Ok(()) } else { Err(self.refusal) }
    }
}
