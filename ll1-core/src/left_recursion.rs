//! Finding the nonterminals that can begin with themselves.

use std::collections::BTreeMap;
use std::collections::VecDeque;

use crate::graph::Components;
use crate::{Analysis, Grammar, NonterminalId, Occurrence, Symbol};

/// The left recursion of a grammar: direct, through other rules, or behind symbols that can be
/// empty.
///
/// ```
/// use ll1_core::{Analysis, LeftRecursion, notation};
///
/// let grammar = notation::read("S -> Sign S x | y \n Sign -> - | ε")?.grammar;
/// let recursion = LeftRecursion::new(&grammar, &Analysis::new(&grammar));
/// let cycle = recursion.cycle(grammar.starts()[0]).unwrap();
/// assert!(cycle.is_direct() && cycle.is_hidden());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LeftRecursion {
    /// For each nonterminal, those of its own group that one of its productions can begin with.
    corners: Vec<Vec<(Occurrence, NonterminalId)>>,
    groups: Vec<Vec<NonterminalId>>,
}

/// A way from a nonterminal back to itself that consumes no input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle {
    /// Each names the head of the next, and the last the head of the first. All that stands before
    /// each in its production can be empty.
    pub steps: Vec<Occurrence>,
}

impl Cycle {
    /// Whether it takes a single production.
    pub fn is_direct(&self) -> bool {
        self.steps.len() == 1
    }

    /// Whether it passes over symbols that can be empty.
    pub fn is_hidden(&self) -> bool {
        self.steps.iter().any(|step| step.position > 0)
    }
}

impl LeftRecursion {
    /// Finds all of it, in time linear in the grammar's size.
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Self {
        let mut corners = vec![Vec::new(); grammar.nonterminals().len()];
        let mut edges = vec![Vec::new(); corners.len()];
        for (id, production) in grammar.productions() {
            for (position, &symbol) in analysis.leading(&production.body).iter().enumerate() {
                if let Symbol::Nonterminal(corner) = symbol {
                    let head = production.head.index();
                    corners[head].push((Occurrence { production: id, position }, corner));
                    edges[head].push(corner.index());
                }
            }
        }
        let components = Components::new(&edges);
        for (head, corners) in corners.iter_mut().enumerate() {
            corners.retain(|(_, corner)| components.of[corner.index()] == components.of[head]);
        }
        let cyclic = components.members.iter().filter(|members| !corners[members[0]].is_empty());
        let mut groups: Vec<Vec<_>> = cyclic
            .map(|members| members.iter().map(|&m| NonterminalId::new(m)).collect())
            .collect();
        groups.sort();
        Self { corners, groups }
    }

    /// Whether the grammar has no left recursion.
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// Whether the nonterminal can begin with itself.
    pub fn contains(&self, id: NonterminalId) -> bool {
        !self.corners[id.index()].is_empty()
    }

    /// The left-recursive nonterminals, with those together that can begin with one another. One
    /// report a group says everything once.
    pub fn groups(&self) -> &[Vec<NonterminalId>] {
        &self.groups
    }

    /// A shortest cycle from the nonterminal back to itself, if it is left-recursive.
    pub fn cycle(&self, id: NonterminalId) -> Option<Cycle> {
        let mut reached_by = BTreeMap::new();
        let mut queue = VecDeque::from([id]);
        while !reached_by.contains_key(&id) {
            let head = queue.pop_front()?;
            for &(step, corner) in &self.corners[head.index()] {
                reached_by.entry(corner).or_insert_with(|| {
                    queue.push_back(corner);
                    (step, head)
                });
            }
        }
        let backwards = std::iter::successors(Some(reached_by[&id]), |&(_, head)| {
            (head != id).then(|| reached_by[&head])
        });
        let mut steps: Vec<_> = backwards.map(|(step, _)| step).collect();
        steps.reverse();
        Some(Cycle { steps })
    }
}
