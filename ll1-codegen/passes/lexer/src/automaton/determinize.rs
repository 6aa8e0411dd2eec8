//! The subset construction, within limits on states and on work.

use super::limits::{Excess, Limit, Limits};
use super::nfa::{Nfa, Node};
use super::{Alphabet, Determinized, Dfa, Edge, START, State};
use crate::ranges::Unit;
use ll1_core::graph;
use std::collections::HashMap;

pub(super) fn determinize(nfa: &Nfa, unit: Unit, limits: Limits) -> Result<Determinized, Excess> {
    let alphabet = Alphabet::new(&nfa.sets, unit);
    let set_classes: Vec<_> = nfa.sets.iter().map(|set| alphabet.classes_in(set)).collect();
    let mut subsets = Subsets::new(nfa, &set_classes, limits);
    let mut states = Vec::new();
    while states.len() < subsets.members.len() {
        let edges = subsets.edges_from(states.len(), alphabet.classes.len());
        let edges = edges.map_err(|limit| (limit, subsets.culprit()))?;
        states.push(State { edges, accept: None });
    }
    let matching = |nodes: &Vec<usize>| {
        let accepting = nodes.iter().filter(|&&node| matches!(nfa.nodes[node], Node::Accept));
        accepting.map(|&node| nfa.owners[node]).collect()
    };
    let matches = subsets.members.iter().map(matching).collect();
    Ok(Determinized { alphabet, dfa: Dfa { states }, matches })
}

/// The sets of NFA nodes found so far, each of which is a state.
struct Subsets<'a> {
    nfa: &'a Nfa,
    set_classes: &'a [Vec<usize>],
    /// For each state, its nodes but the forks, ascending.
    members: Vec<Vec<usize>>,
    numbers: HashMap<Vec<usize>, usize>,
    /// The state for some nodes just stepped to, which saves taking their closure again.
    by_kernel: HashMap<Vec<usize>, Option<usize>>,
    /// Whether each node leads to a match. An empty class, as in `[^\s\S]`, is a dead end.
    is_live: Vec<bool>,
    /// For each node, the step count when the closure that last reached it began.
    visited: Vec<usize>,
    steps: usize,
    limits: Limits,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa, set_classes: &'a [Vec<usize>], limits: Limits) -> Self {
        let mut subsets = Self {
            nfa,
            set_classes,
            members: Vec::new(),
            numbers: HashMap::new(),
            by_kernel: HashMap::new(),
            is_live: live_nodes(nfa),
            visited: vec![0; nfa.nodes.len()],
            steps: 0,
            limits,
        };
        // It is left out of `numbers`, so that no edge leads back to it.
        let start = subsets.closure(&nfa.starts);
        subsets.members.insert(START, start);
        subsets
    }

    fn edges_from(&mut self, state: usize, class_count: usize) -> Result<Vec<Edge>, Limit> {
        let mut kernels = vec![Vec::new(); class_count];
        self.steps += class_count;
        for &node in &self.members[state] {
            if let Node::Step { set, next } = self.nfa.nodes[node] {
                self.set_classes[set].iter().for_each(|&class| kernels[class].push(next));
                self.steps += self.set_classes[set].len();
                self.check_limits()?;
            }
        }
        let mut edges = Vec::new();
        let mut target = None;
        for (class, kernel) in kernels.iter().enumerate() {
            if kernel.is_empty() {
                continue;
            } else if class == 0 || kernels[class - 1] != *kernel {
                target = self.state_of(kernel);
                self.check_limits()?;
            }
            edges.extend(target.map(|target| Edge { class, target }));
        }
        Ok(edges)
    }

    fn check_limits(&self) -> Result<(), Limit> {
        if self.members.len() > self.limits.states {
            Err(Limit::States(self.limits.states))
        } else if self.steps > self.limits.steps {
            Err(Limit::Steps(self.limits.steps))
        } else {
            Ok(())
        }
    }

    fn state_of(&mut self, kernel: &[usize]) -> Option<usize> {
        if let Some(&known) = self.by_kernel.get(kernel) {
            return known;
        }
        let nodes = self.closure(kernel);
        let state = (!nodes.is_empty()).then(|| {
            *self.numbers.entry(nodes).or_insert_with_key(|nodes| {
                self.members.push(nodes.clone());
                self.members.len() - 1
            })
        });
        self.by_kernel.insert(kernel.to_vec(), state);
        state
    }

    fn closure(&mut self, kernel: &[usize]) -> Vec<usize> {
        self.steps += 1;
        let stamp = self.steps;
        let (mut work, mut nodes) = (kernel.to_vec(), Vec::new());
        while let Some(node) = work.pop() {
            self.steps += 1;
            if self.is_live[node] && std::mem::replace(&mut self.visited[node], stamp) != stamp {
                match &self.nfa.nodes[node] {
                    Node::Fork(targets) => work.extend_from_slice(targets),
                    Node::Step { .. } | Node::Accept => nodes.push(node),
                }
            }
        }
        nodes.sort_unstable();
        nodes
    }

    /// The pattern with the most nodes in the states so far.
    fn culprit(&self) -> usize {
        let mut weights = vec![0; self.nfa.owners.last().map_or(0, |last| last + 1)];
        let owner = |node: &usize| self.nfa.owners[*node];
        // A pattern that only comes along, as a name does with keywords, repeats the same few parts.
        let mut previous = vec![&[][..]; weights.len()];
        for part in self.members.iter().flat_map(|n| n.chunk_by(|a, b| owner(a) == owner(b))) {
            let pattern = owner(&part[0]);
            if std::mem::replace(&mut previous[pattern], part) != part {
                weights[pattern] += part.len();
            }
        }
        (0..weights.len()).max_by_key(|&pattern| weights[pattern]).unwrap_or_default()
    }
}

fn live_nodes(nfa: &Nfa) -> Vec<bool> {
    let mut sources = vec![Vec::new(); nfa.nodes.len()];
    let mut accepting = Vec::new();
    for (number, node) in nfa.nodes.iter().enumerate() {
        match node {
            Node::Step { set, .. } if nfa.sets[*set].is_empty() => {}
            Node::Step { next, .. } => sources[*next].push(number),
            Node::Fork(targets) => targets.iter().for_each(|&next| sources[next].push(number)),
            Node::Accept => accepting.push(number),
        }
    }
    graph::reachable(&sources, accepting)
}
