//! A naive top-down parser, for the attributes that pick one reading of an input over another:
//! `#[prefer]`, `#[when]`, `#[backtrack]` and `#[soft]`.

use super::bnf::{Bnf, Symbol};
use super::sets::Sets;
use super::{Derived, Rejection, conditions};
use crate::grammar::Strategy;
use crate::vocabulary::{END, Vocabulary};
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub struct Descent<'a> {
    pub bnf: &'a Bnf<'a>,
    pub sets: &'a Sets,
    pub vocabulary: &'a Vocabulary,
    /// Whether the grammar has `#![adaptive]`.
    pub is_adaptive: bool,
}

struct Attempt<'a> {
    parser: Descent<'a>,
    kinds: &'a [usize],
    /// The most tokens that any alternative has got past.
    furthest: usize,
    outcomes: HashMap<(usize, usize), Option<(Derived, usize)>>,
}

impl Descent<'_> {
    /// `kinds` ends with `END`. A token is expected if the parser gets past it.
    pub fn parse(self, start: usize, kinds: &[usize]) -> Result<Derived, Rejection> {
        self.attempt(start, kinds).map_err(|at| {
            let gets_past = |&kind: &usize| {
                let changed = [&kinds[..at], &[kind, END]].concat();
                self.attempt(start, &changed).err().is_none_or(|furthest| furthest > at)
            };
            Rejection { at, expected: (0..=END).filter(gets_past).collect() }
        })
    }

    fn attempt(self, start: usize, kinds: &[usize]) -> Result<Derived, usize> {
        let mut attempt = Attempt { parser: self, kinds, furthest: 0, outcomes: HashMap::new() };
        match attempt.nonterminal(start, 0) {
            Some((derived, end)) if kinds[end] == END => Ok(derived),
            _ => Err(attempt.furthest),
        }
    }

    /// The productions that the attributes leave open before the lexemes `ahead`, in order. There are
    /// several only where they are to be tried, or the choice is adaptive.
    pub fn candidates(self, head: usize, ahead: &[usize]) -> Vec<usize> {
        let Descent { bnf, sets, vocabulary, is_adaptive } = self;
        let all = &bnf.alternatives[head];
        let (kind, condition) = (ahead[0], |it: usize| bnf.productions[it].condition());
        let has = |production: usize, kind: usize| sets.guides[production] >> kind & 1 == 1;
        let is_tried = bnf.backtracks(head);
        let is_adaptive = is_adaptive || bnf.strategy(head) == Strategy::Adaptive;
        let plain = || all.iter().copied().filter(|&it| condition(it).is_none() && !is_tried);
        let is_preferred = |it: usize| bnf.productions[it].is_preferred;
        // An adaptive choice reads a soft keyword both ways, unless it prefers the keyword.
        let is_keyword_here = plain().any(|it| has(it, kind) && (!is_adaptive || is_preferred(it)));
        let fallback = vocabulary.fallback(kind).filter(|_| !is_keyword_here);
        let takes = |it: usize, kind: usize| {
            let is_outranked = condition(it).is_none()
                && !is_preferred(it)
                && plain().any(|rival| is_preferred(rival) && has(rival, kind));
            has(it, kind) && !is_outranked
        };
        let holds = |it| conditions::holds(it, ahead, vocabulary) == Some(true);
        let mut open = all.clone();
        open.retain(|&it| takes(it, kind) || fallback.is_some_and(|other| takes(it, other)));
        open.retain(|&it| condition(it).is_none_or(holds));
        if let Some(&guarded) = open.iter().find(|&&it| condition(it).is_some() && !is_tried) {
            open = vec![guarded];
        }
        // What can be empty matches here even so; it is whatever comes next that is wrong.
        let can_be_empty =
            |&&it: &&usize| condition(it).is_none() && sets.can_be_empty(&bnf.productions[it].body);
        if open.is_empty() {
            open.extend(all.iter().find(can_be_empty));
        }
        open
    }
}

impl Attempt<'_> {
    fn nonterminal(&mut self, head: usize, at: usize) -> Option<(Derived, usize)> {
        if !self.outcomes.contains_key(&(head, at)) {
            let candidates = self.parser.candidates(head, &self.kinds[at..]);
            let outcome = candidates.into_iter().find_map(|it| self.body(it, at));
            self.outcomes.insert((head, at), outcome);
        }
        self.outcomes[&(head, at)].clone()
    }

    fn body(&mut self, production: usize, start: usize) -> Option<(Derived, usize)> {
        let (mut children, mut at) = (Vec::new(), start);
        for &symbol in &self.parser.bnf.productions[production].body {
            let child;
            (child, at) = match symbol {
                Symbol::Nonterminal(inner) => self.nonterminal(inner, at)?,
                Symbol::Token(wanted) => {
                    let fits = self.parser.vocabulary.counts_as(self.kinds[at], wanted);
                    fits.then_some((Derived::Token(at), at + 1))?
                }
            };
            self.furthest = self.furthest.max(at);
            children.push(child);
        }
        Some((Derived::Node { production, children, covers: start..at }, at))
    }
}
