//! A naive top-down parser, for the attributes that pick one reading of an input over another:
//! `#[prefer]`, `#[when]`, `#[backtrack]` and `#[soft]`.

use super::bnf::{Bnf, Builds, Symbol};
use super::sets::Sets;
use super::{Derived, Rejection, conditions};
use crate::grammar::Condition;
use crate::vocabulary::{END, Vocabulary};
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub struct Descent<'a> {
    pub bnf: &'a Bnf<'a>,
    pub sets: &'a Sets,
    pub vocabulary: &'a Vocabulary,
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

    fn condition(&self, production: usize) -> Option<&Condition> {
        match self.bnf.productions[production].builds {
            Builds::Alternative { written, .. } => written.condition.as_ref(),
            _ => None,
        }
    }
}

impl Attempt<'_> {
    fn nonterminal(&mut self, head: usize, at: usize) -> Option<(Derived, usize)> {
        if !self.outcomes.contains_key(&(head, at)) {
            let outcome = self.candidates(head, at).into_iter().find_map(|it| self.body(it, at));
            self.outcomes.insert((head, at), outcome);
        }
        self.outcomes[&(head, at)].clone()
    }

    /// The productions to try, in order.
    fn candidates(&self, head: usize, at: usize) -> Vec<usize> {
        let Descent { bnf, sets, vocabulary } = self.parser;
        let all = &bnf.alternatives[head];
        let (kind, condition) = (self.kinds[at], |it| self.parser.condition(it));
        let has = |production: usize, kind: usize| sets.guides[production] >> kind & 1 == 1;
        let is_keyword_here =
            !bnf.backtracks(head) && all.iter().any(|&it| condition(it).is_none() && has(it, kind));
        let fallback = vocabulary.fallback(kind).filter(|_| !is_keyword_here);
        let holds = |it| conditions::holds(it, &self.kinds[at..], vocabulary) == Some(true);
        let mut open = all.clone();
        open.retain(|&it| has(it, kind) || fallback.is_some_and(|other| has(it, other)));
        open.retain(|&it| condition(it).is_none_or(holds));
        if !bnf.backtracks(head) {
            let is_preferred = |it: usize| bnf.productions[it].is_preferred;
            open.sort_by_key(|&it| condition(it).is_none().then(|| !is_preferred(it)));
            open.truncate(1);
        }
        // What can be empty matches here even so; it is whatever comes next that is wrong.
        let can_be_empty =
            |&&it: &&usize| condition(it).is_none() && sets.can_be_empty(&bnf.productions[it].body);
        if open.is_empty() {
            open.extend(all.iter().find(can_be_empty));
        }
        open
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
