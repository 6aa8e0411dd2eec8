//! The textbook's sets, by rounds until nothing changes.

use super::bnf::{Bnf, Symbol};
use crate::vocabulary::END;
use std::collections::BTreeSet;

/// A bit for each kind of token, and `EMPTY`.
pub type Set = u32;
const EMPTY: Set = 1 << 31;

pub struct Sets {
    first: Vec<Set>,
    /// By production. It is empty for one that no public rule reaches.
    pub guides: Vec<Set>,
    /// For each nonterminal, the least height of a derivation from it.
    heights: Vec<Option<usize>>,
}

impl Sets {
    pub fn new(bnf: &Bnf) -> Self {
        let count = bnf.alternatives.len();
        let mut sets =
            Self { first: vec![0; count], guides: Vec::new(), heights: vec![None; count] };
        let is_public =
            |index: usize| bnf.grammar.rules.get(index).is_some_and(|rule| rule.is_public);
        let mut follow: Vec<Set> = (0..count).map(|it| Set::from(is_public(it)) << END).collect();
        loop {
            let before = (sets.first.clone(), sets.heights.clone(), follow.clone());
            for production in &bnf.productions {
                let (head, body) = (production.head, &production.body);
                sets.first[head] |= sets.first_of(body);
                sets.heights[head] =
                    sets.height_of(body).into_iter().chain(sets.heights[head]).min();
                for (index, symbol) in body.iter().enumerate() {
                    if let (Symbol::Nonterminal(inner), 1..) = (*symbol, follow[head]) {
                        follow[inner] |= sets.next_tokens(&body[index + 1..], follow[head]);
                    }
                }
            }
            if (&before.0, &before.1, &before.2) == (&sets.first, &sets.heights, &follow) {
                break;
            }
        }
        let guides = bnf.productions.iter().map(|it| match follow[it.head] {
            0 => 0,
            after => sets.next_tokens(&it.body, after),
        });
        Self { guides: guides.collect(), ..sets }
    }

    fn first_of(&self, symbols: &[Symbol]) -> Set {
        symbols.iter().rev().fold(EMPTY, |after, symbol| match *symbol {
            Symbol::Token(kind) => 1 << kind,
            Symbol::Nonterminal(inner) if self.first[inner] & EMPTY == 0 => self.first[inner],
            Symbol::Nonterminal(inner) => (self.first[inner] & !EMPTY) | after,
        })
    }

    fn next_tokens(&self, symbols: &[Symbol], after: Set) -> Set {
        let first = self.first_of(symbols);
        (first & !EMPTY) | if first & EMPTY == 0 { 0 } else { after }
    }

    pub fn can_be_empty(&self, symbols: &[Symbol]) -> bool {
        self.first_of(symbols) & EMPTY != 0
    }

    pub fn is_always_empty(&self, symbol: Symbol) -> bool {
        self.first_of(&[symbol]) == EMPTY
    }

    /// `None` if no input matches the symbols.
    pub fn height_of(&self, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().try_fold(1, |height, symbol| match *symbol {
            Symbol::Token(_) => Some(height),
            Symbol::Nonterminal(inner) => Some(height.max(self.heights[inner]? + 1)),
        })
    }

    pub fn is_ll1(&self, bnf: &Bnf) -> bool {
        let is_decided = |productions: &Vec<usize>| self.are_distinct(productions.iter());
        self.heights.iter().all(Option::is_some) && bnf.alternatives.iter().all(is_decided)
    }

    /// The rules with a conflict that no `#[prefer]` or `#[when]` settles.
    pub fn undecided_rules(&self, bnf: &Bnf) -> BTreeSet<usize> {
        let is_plain = |&&it: &&usize| {
            !bnf.productions[it].is_preferred && bnf.productions[it].condition().is_none()
        };
        let choices = bnf.alternatives.iter().zip(&bnf.owners);
        let undecided = choices.filter(|(it, _)| !self.are_distinct(it.iter().filter(is_plain)));
        undecided.map(|(_, &rule)| rule).collect()
    }

    fn are_distinct<'a>(&self, productions: impl Iterator<Item = &'a usize>) -> bool {
        let mut guides = productions.map(|&production| self.guides[production]);
        guides.try_fold(0, |seen, guide| (seen & guide == 0).then_some(seen | guide)).is_some()
    }
}
