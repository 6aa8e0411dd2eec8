//! Finds changes that work together.
//!
//! One attribute can move a conflict rather than end it. With `#[lookahead(2)]` on `block`, a
//! rewrite can no longer open up `block` inside `item`, which then needs two tokens too. So a
//! search adds to each rule that a trial leaves at fault, tries again, and in the end takes back
//! what it can.

use super::change::Change;
use super::trial::Trials;
use ll1_decide::Fault;
use ll1_model::{Grammar, RuleId, Strategy};

/// The most tokens of lookahead that are tried without the sets saying that they would do.
const MAX_BLIND_LOOKAHEAD: usize = 4;

/// A fix of more changes than this is no advice to follow.
const MAX_CHANGES: usize = 8;

/// What a search may add to a rule.
#[derive(Clone, Copy)]
pub(super) enum Means {
    /// `#[rewrite]`, and then ever more lookahead.
    FixedLookahead,
    Adaptive,
}

/// A search for what removes some faults.
pub(super) struct Search<'s, 'a, 'g> {
    pub trials: &'s mut Trials<'a, 'g>,
    pub faults: &'s [&'s Fault],
}

impl Search<'_, '_, '_> {
    /// The changes, if they are seen to work as they are.
    pub fn attempt(&mut self, changes: Vec<Change>) -> Option<Vec<Change>> {
        self.trials.cure(&changes, self.faults).then_some(changes)
    }

    /// The changes, if they are seen to remove the faults, whatever comes in their place.
    pub fn first_step(&mut self, changes: Vec<Change>) -> Option<Vec<Change>> {
        (!self.trials.remains(&changes, self.faults)?.persists).then_some(changes)
    }

    /// The changes with whatever else they need.
    pub fn complete(&mut self, changes: Vec<Change>, means: Means) -> Option<Vec<Change>> {
        let changes = self.complete_keeping(changes, means)?;
        Some(self.trimmed(changes))
    }

    /// The same, without taking any back.
    pub fn complete_keeping(
        &mut self,
        mut changes: Vec<Change>,
        means: Means,
    ) -> Option<Vec<Change>> {
        let model = self.trials.model();
        while changes.len() <= MAX_CHANGES {
            let remains = self.trials.remains(&changes, self.faults)?;
            if remains.rules.is_empty() {
                return Some(changes);
            }
            for rule in remains.rules {
                let next = match means {
                    Means::FixedLookahead => next_fixed(model, &changes, rule)?,
                    Means::Adaptive if model.rule(rule).adaptive => return None,
                    Means::Adaptive => Change::Adaptive(rule),
                };
                let is_futile = remains.has_recursion && matches!(next, Change::Lookahead(..));
                if is_futile || changes.contains(&next) {
                    return None;
                }
                changes.retain(|&earlier| !supersedes(next, earlier));
                changes.push(next);
            }
        }
        None
    }

    /// Without the attributes on rules that the others are seen to do without.
    fn trimmed(&mut self, mut changes: Vec<Change>) -> Vec<Change> {
        for change in changes.clone() {
            if matches!(change, Change::Rewrite(_) | Change::Lookahead(..) | Change::Adaptive(_)) {
                let others = changes.iter().copied().filter(|&other| other != change).collect();
                changes = self.attempt(others).unwrap_or(changes);
            }
        }
        changes.sort_unstable();
        changes
    }
}

/// The cheapest thing that the rule does not have yet, short of being adaptive.
fn next_fixed(model: &Grammar, changes: &[Change], id: RuleId) -> Option<Change> {
    let rule = model.rule(id);
    let rewrites = [Change::Rewrite(id), Change::RewriteAll];
    if !rule.rewrite && !rewrites.iter().any(|rewrite| changes.contains(rewrite)) {
        return Some(Change::Rewrite(id));
    }
    let changed = changes.iter().find_map(|&change| match change {
        Change::Lookahead(other, k) if other == id => Some(k),
        _ => None,
    });
    let k = changed.or(lookahead_of(model, id))?;
    (k < MAX_BLIND_LOOKAHEAD).then_some(Change::Lookahead(id, k + 1))
}

/// The tokens that a rule looks at, unless it chooses in a way that excludes `#[lookahead]`.
pub(super) fn lookahead_of(model: &Grammar, id: RuleId) -> Option<usize> {
    match model.rule(id).strategy {
        _ if model.rule(id).adaptive => None,
        Strategy::OneToken => Some(1),
        Strategy::Lookahead(k) => Some(k),
        Strategy::Backtrack => None,
    }
}

fn supersedes(later: Change, earlier: Change) -> bool {
    match (later, earlier) {
        (Change::Lookahead(one, _) | Change::Adaptive(one), Change::Lookahead(other, _))
        | (Change::Adaptive(one), Change::Rewrite(other)) => one == other,
        _ => false,
    }
}
