//! A longest-match lexer that tries every pattern in every way. It has its own expressions and
//! shares no code with the real one.

use super::fixture::Random;

/// Inputs are sequences of characters or of bytes, so few that a `u128` is a set of positions.
pub const MAX_INPUT: usize = 127;

#[derive(Clone, Debug)]
pub enum Expr {
    /// Never empty.
    Set {
        ranges: Vec<(u32, u32)>,
        negated: bool,
    },
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Optional(Box<Expr>),
    OneOrMore(Box<Expr>),
    Times(Box<Expr>, usize, usize),
}

impl Expr {
    pub fn one_of(values: impl IntoIterator<Item = u32>) -> Self {
        Self::Set { ranges: values.into_iter().map(|v| (v, v)).collect(), negated: false }
    }

    pub fn plus(self) -> Self {
        Self::OneOrMore(Box::new(self))
    }

    pub fn star(self) -> Self {
        Self::Optional(Box::new(self.plus()))
    }

    /// As a regular expression, with `escape` for each character.
    pub fn source(&self, escape: fn(u32) -> String) -> String {
        let all = |parts: &[Self]| parts.iter().map(|e| e.source(escape)).collect::<Vec<_>>();
        match self {
            Self::Set { ranges, negated } => {
                let ranges = ranges.iter().map(|&(a, b)| format!("{}-{}", escape(a), escape(b)));
                format!("[{}{}]", if *negated { "^" } else { "" }, ranges.collect::<String>())
            }
            Self::Sequence(parts) => all(parts).concat(),
            Self::Choice(parts) => format!("({})", all(parts).join("|")),
            Self::Optional(inner) => format!("({})?", inner.source(escape)),
            Self::OneOrMore(inner) => format!("({})+", inner.source(escape)),
            Self::Times(inner, min, max) => format!("({}){{{min},{max}}}", inner.source(escape)),
        }
    }

    /// Adds a random match, made from `pool` where it can be.
    pub fn sample(&self, pool: &[u32], random: &mut Random, out: &mut Vec<u32>) {
        let (inner, count) = match self {
            Self::Set { ranges, .. } => {
                let fitting: Vec<_> = pool.iter().copied().filter(|&v| self.has(v)).collect();
                return out.push(if fitting.is_empty() {
                    ranges[0].0
                } else {
                    random.pick(&fitting)
                });
            }
            Self::Sequence(parts) => return parts.iter().for_each(|e| e.sample(pool, random, out)),
            Self::Choice(parts) => (&parts[random.below(parts.len())], 1),
            Self::Optional(inner) => (&**inner, random.below(3).min(1)),
            Self::OneOrMore(inner) if out.len() > MAX_INPUT => (&**inner, 1),
            Self::OneOrMore(inner) => (&**inner, random.pick(&[1, 1, 2, 3, 7, 8, 9, 10, 17, 26])),
            Self::Times(inner, min, max) => (&**inner, min + random.below(max - min + 1)),
        };
        (0..count).for_each(|_| inner.sample(pool, random, out));
    }

    fn has(&self, value: u32) -> bool {
        let Self::Set { ranges, negated } = self else { return false };
        ranges.iter().any(|&(low, high)| low <= value && value <= high) != *negated
    }

    /// Where matches from `starts` end. Every position that part of a match gets to joins `tried`.
    fn ends(&self, input: &[u32], starts: u128, tried: &mut u128) -> u128 {
        match self {
            Self::Set { .. } => {
                let (mut starts, mut ends) = (starts, 0);
                while starts != 0 {
                    let at = starts.trailing_zeros() as usize;
                    starts &= starts - 1;
                    if at < input.len() && self.has(input[at]) {
                        ends |= 2 << at;
                    }
                }
                *tried |= ends;
                ends
            }
            Self::Sequence(parts) => parts.iter().fold(starts, |at, e| e.ends(input, at, tried)),
            Self::Choice(parts) => {
                parts.iter().fold(0, |all, e| all | e.ends(input, starts, tried))
            }
            Self::Optional(inner) => starts | inner.ends(input, starts, tried),
            Self::OneOrMore(inner) => {
                let (mut all, mut fresh) = (0, starts);
                while fresh != 0 {
                    fresh = inner.ends(input, fresh, tried) & !all;
                    all |= fresh;
                }
                all
            }
            Self::Times(inner, min, max) => {
                let (mut all, mut at) = (if *min == 0 { starts } else { 0 }, starts);
                for count in 1..=*max {
                    at = inner.ends(input, at, tried);
                    all |= if count >= *min { at } else { 0 };
                }
                all
            }
        }
    }
}

/// The index of the pattern that matches longest at `at`, the first on a tie, and its end. If none
/// matches, the end is the furthest that any got, and at least one on from `at`.
pub fn longest_match(patterns: &[&Expr], input: &[u32], at: usize) -> (Option<usize>, usize) {
    let mut tried = 2 << at;
    let mut best = (None, at);
    for (index, pattern) in patterns.iter().enumerate() {
        let end = pattern.ends(input, 1 << at, &mut tried).checked_ilog2().unwrap_or(0) as usize;
        if end > best.1 {
            best = (Some(index), end);
        }
    }
    if best.0.is_some() { best } else { (None, tried.ilog2() as usize) }
}
