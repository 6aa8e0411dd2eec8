//! Children do not always show which way a `#[backtrack]` choice went.
//!
//! In `(both:(A A?) A | one:A rest:A)`, the input `A A` fails the first trial, as `A?` takes the
//! second token. Yet the node's children fit that alternative. For such a grammar the tree notes
//! where each written production began, and the matcher asks it.

use super::automaton::{Automaton, Order, Step};
use ll1_decide::lower::{Source, SourceKind};
use ll1_model::{Alternative, Repeat};
use std::collections::HashSet;

/// Past this many pairs of steps, two readings are taken to exist.
const MAX_PAIRS: usize = 100_000;

/// Whether both ways of some trial may fit the same children.
pub(super) fn has_two_readings(automaton: &Automaton) -> bool {
    let steps = &automaton.steps;
    let trials = steps.iter().filter_map(|step| match *step {
        Step::Fork { ways, order: Order::Tried } => Some(ways),
        _ => None,
    });
    let (mut work, mut seen) = (trials.collect::<Vec<_>>(), HashSet::new());
    while let Some([one, other]) = work.pop() {
        if one == other || seen.len() == MAX_PAIRS {
            return true;
        }
        if !seen.insert([one, other]) {
            continue;
        }
        match (&steps[one], &steps[other]) {
            (Step::End, Step::End) => return true,
            (Step::Child(a, after_a), Step::Child(b, after_b)) if a.class.overlaps(&b.class) => {
                work.push([*after_a, *after_b]);
            }
            (Step::Child(..) | Step::End, step) => {
                work.extend(moves(step).iter().map(|&next| [one, next]));
            }
            (step, _) => work.extend(moves(step).iter().map(|&next| [next, other])),
        }
    }
    false
}

/// Where a step leads without taking a child. A hidden rule may return to any of its callers.
fn moves(step: &Step) -> &[usize] {
    match step {
        Step::Fork { ways, .. } => ways,
        Step::Call { entry, .. } => std::slice::from_ref(entry),
        Step::Return(backs) => backs,
        Step::Child(..) | Step::Jump(_) | Step::End => &[],
    }
}

/// The written productions, by the numbers that the tree notes.
#[derive(Clone, Copy)]
pub(super) struct Productions<'a>(pub &'a [Source<'a>]);

impl Productions<'_> {
    pub fn of(self, alternative: &Alternative) -> Option<usize> {
        self.0.iter().position(
            |it| matches!(it.kind, SourceKind::Alternative(own) if std::ptr::eq(own, alternative)),
        )
    }

    /// Those that end a repetition. A list with a separator has last the one that takes none.
    pub fn ending(self, repeat: &Repeat) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.0.len()).filter(
            move |&it| matches!(self.0[it].kind, SourceKind::NoMore(own) if std::ptr::eq(own, repeat)),
        )
    }
}
