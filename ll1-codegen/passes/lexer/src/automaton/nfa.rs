//! Thompson's construction. Each part is built after what follows it, so nothing is patched but
//! the loops.

use super::limits::{Excess, Limit, MAX_NFA_STATES};
use crate::ranges::{BEFORE_SURROGATES, Ranges, Unit};
use indexmap::IndexMap;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};
use std::collections::HashMap;

pub(super) struct Nfa {
    pub nodes: Vec<Node>,
    /// For each node, its pattern. Ascending.
    pub owners: Vec<usize>,
    /// One for each pattern.
    pub starts: Vec<usize>,
    pub sets: Vec<Ranges>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Step { set: usize, next: usize },
    Fork(Vec<usize>),
    Accept,
}

impl Nfa {
    pub fn new(patterns: &[(usize, Hir)], unit: Unit) -> Result<Self, Excess> {
        let mut builder = Builder {
            nfa: Self { nodes: vec![], owners: vec![], starts: vec![], sets: vec![] },
            unit,
            set_numbers: IndexMap::new(),
            class_sets: IndexMap::new(),
            shared: HashMap::new(),
        };
        for (pattern, hir) in patterns {
            let start = builder.add(Node::Accept).and_then(|end| builder.compile(hir, end));
            let nfa = &mut builder.nfa;
            nfa.owners.resize(nfa.nodes.len(), *pattern);
            let Some(start) = start else {
                let largest = nfa.owners.chunk_by(PartialEq::eq).max_by_key(|nodes| nodes.len());
                let pattern = largest.map_or(*pattern, |nodes| nodes[0]);
                return Err((Limit::NfaStates(MAX_NFA_STATES), pattern));
            };
            nfa.starts.push(start);
        }
        Ok(builder.nfa)
    }
}

/// Its methods give the first node of what they built, or `None` once the limit is passed.
struct Builder {
    nfa: Nfa,
    unit: Unit,
    set_numbers: IndexMap<Ranges, usize>,
    /// By address, so that each copy in `\w{1000}` does not pay for the whole of `\w`.
    class_sets: IndexMap<*const Class, usize>,
    /// The nodes of UTF-8 sequences, whose endings repeat a great deal.
    shared: HashMap<Node, usize>,
}

impl Builder {
    /// The parser's limit on nesting bounds the recursion.
    fn compile(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        match hir.kind() {
            // A node even for nothing, so that the limit bounds every count.
            HirKind::Empty => self.add(Node::Fork(vec![next])),
            HirKind::Look(_) => unreachable!("assertions are refused when a pattern is read"),
            HirKind::Literal(literal) => self.literal(&literal.0, next),
            HirKind::Class(Class::Unicode(class)) if self.unit == Unit::Byte => {
                self.utf8_class(class, next)
            }
            HirKind::Class(class) => {
                let set = self.class_set(class);
                self.add(Node::Step { set, next })
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, next),
            HirKind::Capture(group) => self.compile(&group.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().try_rfold(next, |next, part| self.compile(part, next))
            }
            HirKind::Alternation(choices) => {
                let starts = choices.iter().map(|choice| self.compile(choice, next));
                let starts = starts.collect::<Option<_>>()?;
                self.add(Node::Fork(starts))
            }
        }
    }

    fn literal(&mut self, text: &[u8], next: usize) -> Option<usize> {
        let values: Vec<u32> = match self.unit {
            Unit::Char => String::from_utf8_lossy(text).chars().map(u32::from).collect(),
            Unit::Byte => text.iter().copied().map(u32::from).collect(),
        };
        values.into_iter().try_rfold(next, |next, value| {
            let set = self.set(Ranges::span(value, over_surrogates(value)));
            self.add(Node::Step { set, next })
        })
    }

    fn repetition(&mut self, repetition: &Repetition, next: usize) -> Option<usize> {
        let Repetition { min, max, sub, .. } = repetition;
        let (rest, required) = if let Some(max) = max {
            let optional = (*min..*max).try_fold(next, |rest, _| {
                let again = self.compile(sub, rest)?;
                self.add(Node::Fork(vec![again, next]))
            });
            (optional?, *min)
        } else {
            let fork = self.add(Node::Fork(Vec::new()))?;
            let again = self.compile(sub, fork)?;
            self.nfa.nodes[fork] = Node::Fork(vec![again, next]);
            if *min == 0 { (fork, 0) } else { (again, min - 1) }
        };
        (0..required).try_fold(rest, |rest, _| self.compile(sub, rest))
    }

    fn utf8_class(&mut self, class: &ClassUnicode, next: usize) -> Option<usize> {
        let sequences = class.iter().flat_map(|r| Utf8Sequences::new(r.start(), r.end()));
        self.utf8_trie(&sequences.collect::<Vec<_>>(), 0, next)
    }

    /// The rest of some sorted sequences that agree on their first `depth` bytes.
    fn utf8_trie(&mut self, group: &[Utf8Sequence], depth: usize, next: usize) -> Option<usize> {
        if group.first().is_some_and(|sequence| sequence.len() == depth) {
            return Some(next);
        }
        let mut steps = Vec::new();
        for branch in group.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let bytes = branch[0].as_slice()[depth];
            let set = self.set(Ranges::span(bytes.start.into(), bytes.end.into()));
            let next = self.utf8_trie(branch, depth + 1, next)?;
            steps.push(self.add_shared(Node::Step { set, next })?);
        }
        self.add_shared(Node::Fork(steps))
    }

    fn class_set(&mut self, class: &Class) -> usize {
        let address = std::ptr::from_ref(class);
        if let Some(&set) = self.class_sets.get(&address) {
            return set;
        }
        let set = self.set(match class {
            Class::Unicode(class) => {
                class.iter().map(|r| (r.start().into(), over_surrogates(r.end().into()))).collect()
            }
            Class::Bytes(class) => {
                class.iter().map(|r| (r.start().into(), r.end().into())).collect()
            }
        });
        self.class_sets.insert(address, set);
        set
    }

    fn set(&mut self, set: Ranges) -> usize {
        *self.set_numbers.entry(set).or_insert_with_key(|set| {
            self.nfa.sets.push(set.clone());
            self.nfa.sets.len() - 1
        })
    }

    fn add_shared(&mut self, node: Node) -> Option<usize> {
        if let Some(&number) = self.shared.get(&node) {
            return Some(number);
        }
        let number = self.add(node.clone())?;
        self.shared.insert(node, number);
        Some(number)
    }

    fn add(&mut self, node: Node) -> Option<usize> {
        let number = self.nfa.nodes.len();
        self.nfa.nodes.push(node);
        (number < MAX_NFA_STATES).then_some(number)
    }
}

fn over_surrogates(range_end: u32) -> u32 {
    if range_end == u32::from(BEFORE_SURROGATES) { 0xDFFF } else { range_end }
}
