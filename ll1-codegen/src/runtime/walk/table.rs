//! The grammar as data. The rule functions parse; this serves them once an input has been
//! rejected, and for `#[backtrack]`.

use super::{SET_WORDS, Tok};

/// A set of tokens.
#[derive(Clone, Copy)]
pub struct Set(pub [u64; SET_WORDS]);

impl Set {
    pub const EMPTY: Self = Self([0; SET_WORDS]);

    pub fn of(token: Tok) -> Self {
        let mut set = Self::EMPTY;
        set.0[token as usize / 64] = 1 << (token as usize % 64);
        set
    }

    pub fn contains(self, token: Tok) -> bool {
        self.0[token as usize / 64] >> (token as usize % 64) & 1 == 1
    }

    // if recovery
    /// Whether the set has the token, or the token that it counts as.
    pub fn admits(self, token: Tok) -> bool {
        self.contains(token) || self.contains(token.fallback())
    }

    pub fn add(&mut self, other: Self) {
        for (word, more) in self.0.iter_mut().zip(other.0) {
            *word |= more;
        }
    }
}

#[derive(Clone, Copy)]
pub enum Symbol {
    Token(Tok),
    /// An index into the table.
    Rule(usize),
    // if recovery
    /// The bounds of one level of nesting.
    Enter,
    // if recovery
    Leave,
}

pub struct Alternative {
    /// The tokens that can begin it.
    pub first: Set,
    /// The tokens on which it can be taken.
    pub guide: Set,
    pub can_be_empty: bool,
    pub condition: Option<usize>,
    pub body: &'static [Symbol],
}

pub struct Rule {
    pub alternatives: &'static [Alternative],
    // if forks
    pub method: Method,
    // if recovery
    /// The alternative with the shortest input.
    pub shortest: usize,
    // if nonassoc
    /// If it leaves out operators that would be chained, the row that has them.
    pub open_row: Option<usize>,
}

// if forks
/// How a rule chooses among the alternatives that the next token allows.
pub enum Method {
    OneToken,
    /// The most tokens looked at, and the tokens in turn that lead to each alternative.
    Lookahead(usize, &'static [(&'static [Set], usize)]),
    Backtrack,
}

pub const fn alternative(
    first: Set,
    guide: Set,
    can_be_empty: bool,
    body: &'static [Symbol],
) -> Alternative {
    Alternative { first, guide, can_be_empty, condition: None, body }
}

impl Rule {
    pub fn is_choice(&self) -> bool {
        !matches!(self.alternatives, [Alternative { condition: None, .. }])
    }

    // if recovery
    /// Whether a token that begins it picks one meaning out of several.
    pub fn has_rivals(&self) -> bool {
        self.alternatives.iter().filter(|it| !it.can_be_empty).count() > 1
    }

    /// What to take on a token that selects nothing: the fault then shows further on, at the same
    /// token, once every other token that could stand there has been seen.
    pub fn empty_alternative(&self) -> Option<usize> {
        self.alternatives.iter().position(|it| it.can_be_empty && it.condition.is_none())
    }
}
