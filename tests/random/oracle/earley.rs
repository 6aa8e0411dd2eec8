//! Earley's parser, which takes any grammar and stops at the first token that no sentence has there.

use super::bnf::{Bnf, Symbol};
use super::{Derived, Rejection};
use crate::vocabulary::{END, Vocabulary};
use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Copy)]
struct Entry {
    production: usize,
    dot: usize,
    origin: usize,
    /// How it first came about: the entry before the dot moved, and the one that it moved over.
    previous: Option<Link>,
    child: Option<Link>,
    /// Whether it came about in another way too.
    is_ambiguous: bool,
}

/// A column, and an entry in it.
type Link = (usize, usize);

pub struct Chart<'a> {
    bnf: &'a Bnf<'a>,
    columns: Vec<Vec<Entry>>,
    /// The column, production, dot and origin of every entry, with its index in the column.
    seen: HashMap<[usize; 4], usize>,
    /// By column and nonterminal, the entries whose dot is before it.
    callers: Vec<Vec<Vec<Link>>>,
}

/// `kinds` ends with `END`. A sentence with several derivations gives `None`.
pub fn parse(bnf: &Bnf, start: usize, kinds: &[usize]) -> Result<Option<Derived>, Rejection> {
    let mut chart = Chart::new(bnf, start);
    for (at, &kind) in kinds.iter().enumerate() {
        chart.close();
        let whole = chart.completed(start, 0);
        let wanted = chart.columns[at].iter().filter_map(|&it| chart.next_token(it));
        let expected: BTreeSet<_> = wanted.chain(whole.first().map(|_| END)).collect();
        match whole[..] {
            _ if !expected.contains(&kind) => return Err(Rejection { at, expected }),
            [whole] if kind == END => return Ok(chart.derivation(whole)),
            _ if kind == END => return Ok(None),
            _ => chart.scan([kind]),
        }
    }
    unreachable!("the last lexeme is the end of input")
}

impl<'a> Chart<'a> {
    fn new(bnf: &'a Bnf<'a>, start: usize) -> Self {
        let mut chart =
            Self { bnf, columns: Vec::new(), seen: HashMap::new(), callers: Vec::new() };
        chart.add_column();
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
        self.seen.contains_key(&[to, production, dot, from])
    }

    fn add_column(&mut self) {
        self.columns.push(Vec::new());
        self.callers.push(vec![Vec::new(); self.bnf.alternatives.len()]);
    }

    fn here(&self) -> usize {
        self.columns.len() - 1
    }

    fn next_symbol(&self, entry: Entry) -> Option<Symbol> {
        self.bnf.productions[entry.production].body.get(entry.dot).copied()
    }

    fn next_token(&self, entry: Entry) -> Option<usize> {
        match self.next_symbol(entry)? {
            Symbol::Token(kind) => Some(kind),
            Symbol::Nonterminal(_) => None,
        }
    }

    fn waiting_for(&self, kind: usize) -> Vec<Link> {
        let entries = self.columns[self.here()].iter().enumerate();
        let waiting = entries.filter(|(_, entry)| self.next_token(**entry) == Some(kind));
        waiting.map(|(index, _)| (self.here(), index)).collect()
    }

    fn completed(&self, head: usize, origin: usize) -> Vec<Link> {
        let complete = self.bnf.alternatives[head].iter().filter_map(|&production| {
            let length = self.bnf.productions[production].body.len();
            self.seen.get(&[self.here(), production, length, origin])
        });
        complete.map(|&index| (self.here(), index)).collect()
    }

    fn add(&mut self, entry: Entry) {
        let here = self.here();
        let (column, key) =
            (&mut self.columns[here], [here, entry.production, entry.dot, entry.origin]);
        let index = *self.seen.entry(key).or_insert(column.len());
        match column.get_mut(index) {
            Some(first) => {
                first.is_ambiguous |= (first.previous, first.child) != (entry.previous, entry.child)
            }
            None => column.push(entry),
        }
    }

    fn advance(&mut self, link: Link, child: Option<Link>) {
        let entry = self.columns[link.0][link.1];
        self.add(Entry {
            dot: entry.dot + 1,
            previous: Some(link),
            child,
            is_ambiguous: false,
            ..entry
        });
    }

    fn predict(&mut self, head: usize) {
        for &production in &self.bnf.alternatives[head] {
            self.add(Entry {
                production,
                dot: 0,
                origin: self.here(),
                previous: None,
                child: None,
                is_ambiguous: false,
            });
        }
    }

    fn scan(&mut self, kinds: impl IntoIterator<Item = usize>) {
        let waiting: Vec<_> = kinds.into_iter().flat_map(|kind| self.waiting_for(kind)).collect();
        self.add_column();
        waiting.into_iter().for_each(|link| self.advance(link, None));
    }

    fn close(&mut self) {
        let (here, mut index) = (self.here(), 0);
        while let Some(&entry) = self.columns[here].get(index) {
            match self.next_symbol(entry) {
                Some(Symbol::Token(_)) => {}
                Some(Symbol::Nonterminal(inner)) => {
                    if self.callers[here][inner].is_empty() {
                        self.predict(inner);
                    }
                    self.callers[here][inner].push((here, index));
                    // It may have matched nothing already, before this entry waited for it.
                    for empty in self.completed(inner, here) {
                        self.advance((here, index), Some(empty));
                    }
                }
                None => {
                    let head = self.bnf.productions[entry.production].head;
                    for link in self.callers[entry.origin][head].clone() {
                        self.advance(link, Some((here, index)));
                    }
                }
            }
            index += 1;
        }
    }

    fn derivation(&self, (end, index): Link) -> Option<Derived> {
        let (mut entry, mut children) = (self.columns[end][index], Vec::new());
        while let Some((column, index)) = entry.previous {
            if entry.is_ambiguous {
                return None;
            }
            children
                .push(entry.child.map_or(Some(Derived::Token(column)), |it| self.derivation(it))?);
            entry = self.columns[column][index];
        }
        children.reverse();
        Some(Derived::Node { production: entry.production, children, covers: entry.origin..end })
    }
}
