//! Sets of tokens as constants of the support module.
//!
//! The grammars that need `adaptive` can have thousands of keywords, nearly all of which begin a
//! name. A switch of theirs refers to such a set instead of listing it.

use super::Module;
use super::declarations::set_words;
use indexmap::IndexSet;
use ll1_core::TerminalSet;
use ll1_model::Grammar;
use std::fmt::Write;

/// The most tokens that such a grammar's switches and labels list for one alternative.
const MAX_LISTED: usize = 12;

pub(super) struct GuideSets {
    sets: IndexSet<TerminalSet>,
    /// How many of them, from the first, the rule functions use.
    public: usize,
    words: usize,
    is_terse: bool,
}

impl GuideSets {
    pub fn new(grammar: &Grammar) -> Self {
        let is_terse = grammar.rules.iter().any(|rule| rule.adaptive);
        Self { sets: IndexSet::new(), public: 0, words: set_words(grammar), is_terse }
    }

    /// The name of a constant with these tokens.
    pub fn name(&mut self, tokens: &TerminalSet) -> String {
        let known = self.sets.get_index_of(tokens);
        format!("S{}", known.unwrap_or_else(|| self.sets.insert_full(tokens.clone()).0))
    }

    pub fn declarations(&self) -> String {
        let mut text = String::new();
        for (number, tokens) in self.sets.iter().enumerate() {
            let visibility = if number < self.public { "pub " } else { "" };
            _ = writeln!(
                text,
                "{visibility}const S{number}: Set = {};",
                self.value(number, tokens)
            );
        }
        text
    }

    fn value(&self, number: usize, tokens: &TerminalSet) -> String {
        let mut words = vec![0_u64; self.words];
        tokens.iter().for_each(|id| words[id.index() / 64] |= 1 << (id.index() % 64));
        let words: Vec<_> = words.iter().map(|word| format!("{word:#x}")).collect();
        let whole = format!("Set([{}])", words.join(", "));
        if !self.is_terse || self.words <= 2 {
            return whole;
        }
        // A large set is mostly a recent one with a few tokens more or less.
        let list = |tokens: &TerminalSet| {
            Vec::from_iter(tokens.iter().map(|id| id.index().to_string())).join(", ")
        };
        let mut best = format!("Set::listing(&[{}])", list(tokens));
        if tokens.len() > MAX_LISTED {
            let large = (0..number).rev().filter(|&it| self.sets[it].len() > MAX_LISTED).take(32);
            let changes = large.map(|base| {
                let mut changed = tokens.difference(&self.sets[base]);
                changed.union_with(&self.sets[base].difference(tokens));
                (changed, base)
            });
            if let Some((changed, base)) =
                changes.min_by_key(|it| it.0.len()).filter(|it| it.0.len() < tokens.len())
            {
                best = format!("S{base}.toggling(&[{}])", list(&changed));
            }
        }
        if best.len() < whole.len() { best } else { whole }
    }
}

impl Module<'_> {
    /// Whether switches are kept short.
    pub(super) fn is_terse(&self) -> bool {
        self.sets.borrow().is_terse
    }

    /// How many of these tokens a label or a pattern lists.
    pub(super) fn listed(&self, tokens: &TerminalSet) -> usize {
        if self.is_terse() { tokens.len().min(MAX_LISTED) } else { tokens.len() }
    }

    /// The constant for a set that is too large to list.
    pub(super) fn set_constant(&self, tokens: &TerminalSet) -> Option<String> {
        (self.listed(tokens) < tokens.len()).then(|| {
            let mut sets = self.sets.borrow_mut();
            let name = sets.name(tokens);
            sets.public = sets.sets.len();
            name
        })
    }
}
