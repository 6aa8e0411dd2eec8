//! Earley's parser, which takes any grammar and stops at the first token that no sentence has there.

use super::bnf::{Bnf, Symbol};
use super::{Derived, Rejection};
use crate::vocabulary::{END, Vocabulary};
use std::collections::{BTreeSet, HashSet};

#[derive(Clone, Copy)]
struct Entry {
    production: usize,
    dot: usize,
    origin: usize,
    /// How it first came about: the entry before the dot moved, and the one that it moved over.
    previous: Option<Link>,
    child: Option<Link>,
}

/// A column, and an entry in it.
type Link = (usize, usize);

pub struct Chart<'a> {
    bnf: &'a Bnf<'a>,
    columns: Vec<Vec<Entry>>,
    /// The column, production, dot and origin of every entry.
    seen: HashSet<[usize; 4]>,
}

/// `kinds` ends with `END`. Of several derivations it gives any one.
pub fn parse(bnf: &Bnf, start: usize, kinds: &[usize]) -> Result<Derived, Rejection> {
    let mut chart = Chart::new(bnf, start);
    for (at, &kind) in kinds.iter().enumerate() {
        chart.close();
        let whole = chart.completed(start, 0);
        let wanted = (0..END).filter(|&it| !chart.waiting(at, Symbol::Token(it)).is_empty());
        let expected: BTreeSet<_> = wanted.chain(whole.map(|_| END)).collect();
        match whole {
            _ if !expected.contains(&kind) => return Err(Rejection { at, expected }),
            Some(whole) if kind == END => return Ok(chart.derivation(whole)),
            _ => chart.scan([kind]),
        }
    }
    unreachable!("the last lexeme is the end of input")
}

impl<'a> Chart<'a> {
    fn new(bnf: &'a Bnf<'a>, start: usize) -> Self {
        let mut chart = Self { bnf, columns: vec![Vec::new()], seen: HashSet::new() };
        chart.predict(start);
        chart
    }

    /// Every way to read `kinds`, which has no `END`. A soft keyword is read as a name too.
    pub fn of(bnf: &'a Bnf<'a>, start: usize, kinds: &[usize], vocabulary: &Vocabulary) -> Self {
        let mut chart = Self::new(bnf, start);
        for &kind in kinds {
            chart.close();
            chart.scan([kind].into_iter().chain(vocabulary.fallback(kind)));
        }
        chart.close();
        chart
    }

    /// Whether some sentence begins with the input.
    pub fn is_viable(&self) -> bool {
        !self.columns[self.here()].is_empty()
    }

    /// Whether the first `dot` symbols of a production can match the lexemes `from..to`.
    pub fn matches(&self, production: usize, dot: usize, from: usize, to: usize) -> bool {
        self.seen.contains(&[to, production, dot, from])
    }

    fn here(&self) -> usize {
        self.columns.len() - 1
    }

    fn next_symbol(&self, entry: Entry) -> Option<Symbol> {
        self.bnf.productions[entry.production].body.get(entry.dot).copied()
    }

    fn waiting(&self, column: usize, symbol: Symbol) -> Vec<Link> {
        let entries = self.columns[column].iter().enumerate();
        let waiting = entries.filter(|(_, entry)| self.next_symbol(**entry) == Some(symbol));
        waiting.map(|(index, _)| (column, index)).collect()
    }

    fn completed(&self, head: usize, origin: usize) -> Option<Link> {
        let index = self.columns[self.here()].iter().position(|&entry| {
            entry.origin == origin
                && self.bnf.productions[entry.production].head == head
                && self.next_symbol(entry).is_none()
        });
        Some((self.here(), index?))
    }

    fn add(&mut self, entry: Entry) {
        let here = self.here();
        if self.seen.insert([here, entry.production, entry.dot, entry.origin]) {
            self.columns[here].push(entry);
        }
    }

    fn advance(&mut self, link: Link, child: Option<Link>) {
        let entry = self.columns[link.0][link.1];
        self.add(Entry { dot: entry.dot + 1, previous: Some(link), child, ..entry });
    }

    fn predict(&mut self, head: usize) {
        for &production in &self.bnf.alternatives[head] {
            self.add(Entry {
                production,
                dot: 0,
                origin: self.here(),
                previous: None,
                child: None,
            });
        }
    }

    fn scan(&mut self, kinds: impl IntoIterator<Item = usize>) {
        let waiting_for = |kind| self.waiting(self.here(), Symbol::Token(kind));
        let waiting: Vec<_> = kinds.into_iter().flat_map(waiting_for).collect();
        self.columns.push(Vec::new());
        waiting.into_iter().for_each(|link| self.advance(link, None));
    }

    fn close(&mut self) {
        let (here, mut index) = (self.here(), 0);
        while let Some(&entry) = self.columns[here].get(index) {
            match self.next_symbol(entry) {
                Some(Symbol::Token(_)) => {}
                Some(Symbol::Nonterminal(inner)) => {
                    self.predict(inner);
                    // It may have matched nothing already, before this entry waited for it.
                    if let Some(empty) = self.completed(inner, here) {
                        self.advance((here, index), Some(empty));
                    }
                }
                None => {
                    let head = Symbol::Nonterminal(self.bnf.productions[entry.production].head);
                    for link in self.waiting(entry.origin, head) {
                        self.advance(link, Some((here, index)));
                    }
                }
            }
            index += 1;
        }
    }

    fn derivation(&self, (end, index): Link) -> Derived {
        let (mut entry, mut children) = (self.columns[end][index], Vec::new());
        while let Some((column, index)) = entry.previous {
            children.push(entry.child.map_or(Derived::Token(column), |it| self.derivation(it)));
            entry = self.columns[column][index];
        }
        children.reverse();
        Derived::Node { production: entry.production, children, covers: entry.origin..end }
    }
}
