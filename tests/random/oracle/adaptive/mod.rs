//! The derivation that an adaptive parser should take: from left to right, each choice takes the
//! first alternative after which the whole input can still be parsed.
//!
//! `ordered` spells the grammar so that its choices come in that order. `backtracking` then finds the
//! first derivation by trying them all, and `lookahead` by a table, which copes with long inputs.

mod backtracking;
pub mod cycles;
mod lookahead;
mod ordered;
mod replay;

use super::Derived;
use super::bnf::Bnf;
use super::descent::Descent;
use super::sets::Sets;
use crate::source::Header;
pub use lookahead::MAX_LEXEMES;
use ordered::Ordered;

/// Inputs with up to so many lexemes are put to both searches.
const SHORT: usize = 12;

pub struct FirstDerivation<'a> {
    written: &'a Bnf<'a>,
    ordered: Ordered<'a>,
    sets: Sets,
    left_recursion: Vec<Vec<usize>>,
    header: Header,
}

impl<'a> FirstDerivation<'a> {
    pub fn new(written: &'a Bnf<'a>, header: Header) -> Self {
        let ordered = Ordered::new(written);
        let sets = Sets::new(&ordered.bnf);
        let left_recursion = cycles::left_recursion(&ordered.bnf, &sets);
        Self { written, ordered, sets, left_recursion, header }
    }

    /// Whether some choices are made for good, whatever comes after them.
    pub fn commits(&self) -> bool {
        self.header.vocabulary.has_soft_keywords() || self.written.grammar.picks_readings()
    }

    /// `kinds` ends with `END`, and is no longer than `MAX_LEXEMES`.
    pub fn parse(&self, start: usize, kinds: &[usize]) -> Option<Derived> {
        let Self { written, ref ordered, ref sets, ref left_recursion, header } = *self;
        let Header { vocabulary, is_adaptive, .. } = header;
        let descent = Descent { bnf: &ordered.bnf, sets, vocabulary, is_adaptive };
        let choices = lookahead::choices(descent, left_recursion, start, kinds);
        if kinds.len() <= SHORT
            && !self.commits()
            && let Ok(tried) = backtracking::choices(&ordered.bnf, sets, start, kinds)
        {
            assert_eq!(choices, tried, "the two searches disagree on {kinds:?}");
        }
        Some(replay::derivation(written, ordered, &choices?))
    }
}
