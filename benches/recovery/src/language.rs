//! What the measurement needs of a language.

use crate::faults::{Fault, Sample, Token};

pub struct Language {
    pub name: &'static str,
    pub extension: &'static str,
    /// What the last two columns are about.
    pub columns: [&'static str; 2],
    /// The tokens of a valid text.
    pub tokens: fn(&str) -> Vec<Token>,
    /// The verdict of the plain parser, which has no part in recovery.
    pub is_valid: fn(&str) -> bool,
    /// Parses the sample with these faults.
    pub assess: fn(&Sample, &[Fault]) -> Outcome,
}

/// How recovery did on some damaged files.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// Files with as many errors as faults, and with more.
    pub exact: Share,
    pub too_many: Share,
    pub columns: [Share; 2],
}

#[derive(Clone, Copy, Default)]
pub struct Share {
    pub part: usize,
    pub whole: usize,
}

impl Outcome {
    pub fn new(errors: usize, faults: usize, columns: [Share; 2]) -> Self {
        Self { exact: Share::of(errors == faults), too_many: Share::of(errors > faults), columns }
    }

    pub fn add(&mut self, other: Self) {
        self.exact.add(other.exact);
        self.too_many.add(other.too_many);
        self.columns.iter_mut().zip(other.columns).for_each(|(sum, more)| sum.add(more));
    }
}

impl Share {
    pub fn of(holds: bool) -> Self {
        Self { part: holds.into(), whole: 1 }
    }

    pub fn add(&mut self, other: Self) {
        self.part += other.part;
        self.whole += other.whole;
    }
}

impl std::fmt::Display for Share {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.whole {
            0 => write!(f, "-"),
            whole => write!(f, "{:.1}%", 100.0 * self.part as f64 / whole as f64),
        }
    }
}
