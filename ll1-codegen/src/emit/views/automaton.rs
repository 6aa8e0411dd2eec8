//! The automaton that matches the children of one kind of node, and says which bindings get each.
//! `runtime/tree/child_matcher.rs` runs it.

use super::view_types::Class;
use indexmap::IndexMap;
use proc_macro2::Ident;

/// How many of the latest steps are searched for one that is equal to a new one.
const REUSE_WINDOW: usize = 64;

#[derive(Clone, PartialEq)]
pub(super) struct Child {
    pub class: Class,
    /// The bindings that get it, and the type that each sees it as.
    pub bindings: IndexMap<String, Option<Ident>>,
}

#[derive(Clone)]
pub(super) enum Step {
    /// A child, and the next step.
    Child(Child, usize),
    Fork {
        ways: [usize; 2],
        order: Order,
    },
    /// A hidden rule's first step and its `Return`, and where to go on after it.
    Call {
        entry: usize,
        exit: usize,
        back: usize,
    },
    Return(Vec<usize>),
    /// In a finished automaton, a dead end.
    Jump(usize),
    End,
}

/// Which way the parser took at a fork, if both fit the children.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    Unknown,
    First,
    /// The first, unless its trial failed.
    Tried,
    /// The first, if the tree has noted that this production began there.
    Noted(usize),
}

impl Step {
    fn links(&mut self) -> Vec<&mut usize> {
        match self {
            Self::Child(_, next) | Self::Jump(next) => vec![next],
            Self::Fork { ways, .. } => ways.iter_mut().collect(),
            Self::Call { entry, exit, back } => vec![entry, exit, back],
            Self::Return(backs) => backs.iter_mut().collect(),
            Self::End => Vec::new(),
        }
    }
}

/// An automaton that is being built, from its end backwards.
#[derive(Default)]
pub(super) struct Draft {
    pub steps: Vec<Step>,
}

impl Draft {
    pub fn add(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// A step that others can lead to before it is known.
    pub fn reserve(&mut self) -> usize {
        self.add(Step::End)
    }

    pub fn child(&mut self, child: Child, next: usize) -> usize {
        let mut latest = (0..self.steps.len()).rev().take(REUSE_WINDOW);
        let equal = latest.find(
            |&at| matches!(&self.steps[at], Step::Child(it, to) if *to == next && *it == child),
        );
        equal.unwrap_or_else(|| self.add(Step::Child(child, next)))
    }

    /// Forks as late as it can, which makes for fewer steps and fewer readings to follow.
    pub fn fork(&mut self, mut ways: [usize; 2], order: Order) -> usize {
        // A note is looked up by its place, so that fork stays where it is.
        if matches!(order, Order::Noted(_)) && ways[0] != ways[1] {
            return self.add(Step::Fork { ways, order });
        }
        let mut shared = Vec::new();
        let rest = loop {
            match ways.map(|way| &self.steps[way]) {
                _ if ways[0] == ways[1] => break ways[0],
                [Step::Child(a, after_a), Step::Child(b, after_b)] if a == b => {
                    shared.push(a.clone());
                    ways = [*after_a, *after_b];
                }
                [Step::Child(a, next), Step::Child(b, after_b)]
                    if next == after_b && a.bindings == b.bindings =>
                {
                    let mut either = a.clone();
                    either.class.add(&b.class);
                    break self.child(either, *next);
                }
                _ => break self.add(Step::Fork { ways, order }),
            }
        };
        shared.into_iter().rev().fold(rest, |next, child| self.child(child, next))
    }

    /// Keeps the steps that `start` leads to, with `start` as step 0.
    pub fn finish(mut self, start: usize) -> Automaton {
        self.drop_needless_calls();
        let (mut order, mut numbers) = (Vec::new(), vec![None; self.steps.len()]);
        let mut number_of = |old: usize, order: &mut Vec<usize>| {
            let old = self.past_jumps(old);
            *numbers[old].get_or_insert_with(|| {
                order.push(old);
                order.len() - 1
            })
        };
        number_of(start, &mut order);
        let mut steps = Vec::new();
        while let Some(&old) = order.get(steps.len()) {
            let mut step = self.steps[old].clone();
            if let Step::Return(backs) = &mut step {
                // A last call left no caller of its own: that is for the next `Return` to find.
                backs.sort_by_key(|&back| !self.is_return(back));
            }
            step.links().into_iter().for_each(|link| *link = number_of(*link, &mut order));
            steps.push(step);
        }
        Automaton::new(steps)
    }

    /// A rule with one caller, or a last call, needs no note of where to go on.
    fn drop_needless_calls(&mut self) {
        for step in &mut self.steps {
            if let Step::Return(backs) = step
                && let [only] = backs[..]
            {
                *step = Step::Jump(only);
            }
        }
        for at in 0..self.steps.len() {
            if let Step::Call { entry, exit, back } = self.steps[at]
                && (matches!(self.steps[exit], Step::Jump(_)) || self.is_return(back))
            {
                self.steps[at] = Step::Jump(entry);
            }
        }
    }

    fn is_return(&self, at: usize) -> bool {
        matches!(self.steps[self.past_jumps(at)], Step::Return(_))
    }

    /// Stops in a cycle of jumps, which an unused rule that matches nothing can make.
    fn past_jumps(&self, mut at: usize) -> usize {
        for _ in 0..self.steps.len() {
            let Step::Jump(next) = self.steps[at] else { break };
            at = next;
        }
        at
    }
}

pub(super) struct Automaton {
    pub steps: Vec<Step>,
    predecessors: Vec<Vec<usize>>,
}

impl Automaton {
    fn new(mut steps: Vec<Step>) -> Self {
        let mut predecessors = vec![Vec::new(); steps.len()];
        for (at, step) in steps.iter_mut().enumerate() {
            step.links().into_iter().for_each(|next| predecessors[*next].push(at));
        }
        Self { steps, predecessors }
    }

    pub fn children(&self) -> impl Iterator<Item = &Child> {
        self.steps.iter().filter_map(|step| match step {
            Step::Child(child, _) => Some(child),
            _ => None,
        })
    }

    /// For each step, the most children that the binding can get from there to the next `Return`
    /// or the end. 2 stands for several.
    pub fn counts(&self, name: &str) -> Vec<u8> {
        let mut counts = vec![0_u8; self.steps.len()];
        let mut work: Vec<_> = (0..counts.len()).filter(|&at| self.binds(at, name)).collect();
        while let Some(at) = work.pop() {
            let count = match self.steps[at] {
                Step::Child(_, next) => u8::from(self.binds(at, name)) + counts[next],
                Step::Fork { ways: [first, second], .. } => counts[first].max(counts[second]),
                Step::Call { entry, back, .. } => counts[entry] + counts[back],
                Step::Return(_) | Step::Jump(_) | Step::End => 0,
            };
            if count.min(2) > counts[at] {
                counts[at] = count.min(2);
                work.extend(&self.predecessors[at]);
            }
        }
        counts
    }

    pub fn binds(&self, at: usize, name: &str) -> bool {
        matches!(&self.steps[at], Step::Child(child, _) if child.bindings.contains_key(name))
    }
}
