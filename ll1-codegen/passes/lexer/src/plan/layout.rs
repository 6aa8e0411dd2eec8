//! Lays a graph out as nested loops and labelled blocks, since Rust has no `goto`.
//!
//! A node with one way in is written where that way leads. A node with several follows a block
//! that the ways break out of, placed in the last node that they all pass (its dominator).

use crate::automaton::START;

/// Deeper code is hard to read, and tools that recurse over it may run out of stack.
const MAX_NESTING: usize = 24;

#[derive(Clone)]
pub(crate) struct Layout {
    /// Each node's place in reverse postorder, in which only the edges of loops go backward.
    order: Vec<usize>,
    is_join: Vec<bool>,
    /// Whether an edge goes back to each node.
    pub is_loop: Vec<bool>,
    /// For each node, the nodes with several ways in that are written after it, in order.
    pub joins: Vec<Vec<usize>>,
}

/// How an edge is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Jump {
    Continue,
    Break,
    /// The target's code stands in its place.
    Inline,
}

impl Layout {
    /// `None` if a loop has two entrances, or the code would nest too deeply.
    pub(super) fn new(targets: &[Vec<usize>]) -> Option<Self> {
        let count = targets.len();
        let mut sequence = Vec::new();
        postorder(START, targets, &mut vec![false; count], &mut sequence);
        sequence.reverse();
        let mut order = vec![0; count];
        sequence.iter().enumerate().for_each(|(place, &node)| order[node] = place);

        let (mut is_join, mut is_loop) = (vec![false; count], vec![false; count]);
        let mut dominator = vec![None; count];
        for &source in &sequence {
            for &target in &targets[source] {
                let common = |other| common_dominator(source, other, &dominator, &order);
                if order[target] <= order[source] {
                    (common(target) == target).then_some(())?;
                    is_loop[target] = true;
                } else {
                    // A node with no way out is a mere `return`, written as often as needed.
                    is_join[target] = dominator[target].is_some() && !targets[target].is_empty();
                    dominator[target] = Some(dominator[target].map_or(source, common));
                }
            }
        }

        let mut joins = vec![Vec::new(); count];
        for &node in sequence.iter().filter(|&&node| is_join[node]) {
            joins[dominator[node]?].push(node);
        }
        let mut nesting = vec![0; count];
        for &node in &sequence[1..] {
            let parent = dominator[node]?;
            let is_in_arm = !is_join[node] && targets[parent].len() > 1;
            let around = usize::from(is_loop[parent]) + joins[parent].len();
            nesting[node] = nesting[parent] + around + usize::from(is_in_arm);
        }
        let is_shallow = nesting.iter().all(|&depth| depth <= MAX_NESTING);
        is_shallow.then_some(Self { order, is_join, is_loop, joins })
    }

    pub fn jump(&self, source: usize, target: usize) -> Jump {
        if self.order[target] <= self.order[source] {
            Jump::Continue
        } else if self.is_join[target] {
            Jump::Break
        } else {
            Jump::Inline
        }
    }
}

/// The limit on the states of a scanner that is code bounds the recursion.
fn postorder(node: usize, targets: &[Vec<usize>], seen: &mut [bool], out: &mut Vec<usize>) {
    if !std::mem::replace(&mut seen[node], true) {
        targets[node].iter().rev().for_each(|&target| postorder(target, targets, seen, out));
        out.push(node);
    }
}

fn common_dominator(
    mut a: usize,
    mut b: usize,
    dominator: &[Option<usize>],
    order: &[usize],
) -> usize {
    while a != b {
        let later = if order[a] > order[b] { &mut a } else { &mut b };
        *later = dominator[*later].unwrap_or(START);
    }
    a
}
