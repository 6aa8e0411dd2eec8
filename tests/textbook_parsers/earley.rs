//! An Earley recogniser over the recorded productions, sharing no code with ll1.

use std::collections::BTreeSet;

use serde_json::Value;

pub struct Recogniser<'a> {
    start: &'a str,
    productions: Vec<(&'a str, Vec<&'a str>)>,
    nullable: Vec<&'a str>,
    terminals: BTreeSet<&'a str>,
}

pub struct Verdict {
    pub is_sentence: bool,
    /// Whether some sentence begins with the input.
    pub is_prefix: bool,
}

#[derive(Clone, Copy, PartialEq)]
struct Item {
    production: usize,
    dot: usize,
    origin: usize,
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

impl<'a> Recogniser<'a> {
    pub fn new(recorded: &'a Value) -> Self {
        let productions: Vec<_> = (recorded["productions"].as_array().unwrap().iter())
            .map(|production| (production["head"].as_str().unwrap(), strings(&production["body"])))
            .collect();
        let symbols = productions.iter().flat_map(|(_, body)| body.iter().copied());
        let terminals = symbols.filter(|symbol| recorded["first"].get(symbol).is_none()).collect();
        let (start, nullable) =
            (recorded["start"].as_str().unwrap(), strings(&recorded["nullable"]));
        Self { start, productions, nullable, terminals }
    }

    pub fn terminals(&self) -> impl Iterator<Item = &'a str> {
        self.terminals.iter().copied()
    }

    pub fn read(&self, input: &[&str]) -> Verdict {
        let mut sets = vec![self.predicted(self.start, 0)];
        self.close(&mut sets);
        for (position, token) in input.iter().enumerate() {
            sets.push(self.advanced(&sets[position], token));
            self.close(&mut sets);
        }
        let is_whole = |item: &Item| {
            let (head, body) = &self.productions[item.production];
            *head == self.start && item.dot == body.len() && item.origin == 0
        };
        let last = &sets[input.len()];
        Verdict { is_sentence: last.iter().any(is_whole), is_prefix: !last.is_empty() }
    }

    fn close(&self, sets: &mut [Vec<Item>]) {
        let (position, mut index) = (sets.len() - 1, 0);
        while let Some(&item) = sets[position].get(index) {
            let (head, body) = &self.productions[item.production];
            let found = match body.get(item.dot) {
                Some(next) if self.nullable.contains(next) => {
                    [self.predicted(next, position), self.advanced(&[item], next)].concat()
                }
                Some(next) => self.predicted(next, position),
                None => self.advanced(&sets[item.origin], head),
            };
            for item in found {
                if !sets[position].contains(&item) {
                    sets[position].push(item);
                }
            }
            index += 1;
        }
    }

    fn predicted(&self, head: &str, origin: usize) -> Vec<Item> {
        let own = (0..self.productions.len()).filter(|&index| self.productions[index].0 == head);
        own.map(|production| Item { production, dot: 0, origin }).collect()
    }

    fn advanced(&self, items: &[Item], symbol: &str) -> Vec<Item> {
        let waits =
            |item: &&Item| self.productions[item.production].1.get(item.dot) == Some(&symbol);
        items.iter().filter(waits).map(|&item| Item { dot: item.dot + 1, ..item }).collect()
    }
}
