//! Tries a fix: the passes are run again on a copy of the grammar that has it.

use super::change::Change;
use super::dry_run;
use crate::decide::{Decided, Fault, SoftKeyword, decide};
use crate::lower::{Lowered, lower};
use crate::model::RuleId;
use ll1_core::{NonterminalId, Origin, Tree};
use std::collections::{BTreeMap, BTreeSet};

/// A trial takes time in the size of the grammar, so all trials together may read this many
/// productions, and each counts as at least [`MIN_TRIAL_SIZE`].
const MAX_PRODUCTIONS_READ: usize = 20_000;
const MIN_TRIAL_SIZE: usize = 100;
/// However large the grammar, there are enough trials for its first conflict.
const MIN_TRIALS: usize = 12;

/// A production of the written grammar, counted within its rule so that no change moves it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    pub rule: RuleId,
    pub offset: usize,
}

pub(super) fn position(lowered: &Lowered, origin: Origin) -> Position {
    let rule = lowered.source(origin).rule;
    let first = lowered.sources.partition_point(|source| source.rule < rule);
    Position { rule, offset: origin.index() - first }
}

/// What a fault is known by, before and after a change.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Identity {
    LeftRecursion(NonterminalId),
    Conflict([Position; 2]),
    Shadowed(Position),
    LookaheadTooLarge(NonterminalId),
}

/// The fault's identity, and the nonterminal that has it.
fn identify(lowered: &Lowered, fault: &Fault) -> (Identity, NonterminalId) {
    let grammar = &lowered.grammar;
    let at =
        |id: NonterminalId, index: usize| position(lowered, grammar[id].alternatives[index].origin);
    match *fault {
        Fault::LeftRecursion(ref group) => {
            (Identity::LeftRecursion(grammar[group[0]].owner), group[0])
        }
        Fault::Conflict { nonterminal, alternatives, .. } => {
            let mut positions = alternatives.map(|index| at(nonterminal, index));
            positions.sort_unstable();
            (Identity::Conflict(positions), nonterminal)
        }
        Fault::Shadowed { nonterminal, alternative, .. } => {
            (Identity::Shadowed(at(nonterminal, alternative)), nonterminal)
        }
        Fault::LookaheadTooLarge(id) => (Identity::LookaheadTooLarge(grammar[id].owner), id),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The faults are gone, and there is no new one.
    Cures,
    /// The faults are gone, but others have come in their place.
    Shifts,
    /// The faults are gone, but so is an input that the grammar should accept.
    LosesInput,
    Fails,
    /// The trials have been used up.
    Untried,
}

/// The faults that a changed grammar has, and whether it still accepts the inputs asked about.
struct Outcome {
    faults: Vec<(Identity, NonterminalId)>,
    accepts: bool,
}

pub(super) struct Trials<'a, 'g> {
    lowered: &'a Lowered<'g>,
    soft: &'a [SoftKeyword],
    before: BTreeSet<Identity>,
    /// The outcomes of the trials that asked about no inputs.
    known: BTreeMap<Vec<Change>, Outcome>,
    left: usize,
}

impl<'a, 'g> Trials<'a, 'g> {
    pub fn new(decided: &'a Decided<'g>, soft: &'a [SoftKeyword]) -> Self {
        let lowered = &decided.lowered;
        let before = decided.faults.iter().map(|fault| identify(lowered, fault).0).collect();
        let left =
            (MAX_PRODUCTIONS_READ / lowered.sources.len().max(MIN_TRIAL_SIZE)).max(MIN_TRIALS);
        Self { lowered, soft, before, known: BTreeMap::new(), left }
    }

    pub fn are_used_up(&self) -> bool {
        self.left == 0
    }

    /// What the changes do to `faults`. The parser must still accept the sentences of `inputs`,
    /// which `#[prefer]` and `#[backtrack]` can stop it from doing.
    pub fn verdict(&mut self, changes: &[Change], faults: &[&Fault], inputs: &[Tree]) -> Verdict {
        let known = inputs.is_empty().then(|| self.known.remove(changes)).flatten();
        let Some(outcome) = known.or_else(|| self.run(changes, inputs)) else {
            return Verdict::Untried;
        };
        let targets: BTreeMap<_, _> = faults.iter().map(|it| identify(self.lowered, it)).collect();
        // A decision on several tokens stops at its first conflict, which may hide this one.
        let may_hide = changes.iter().any(|change| matches!(change, Change::Lookahead(..)));
        let persists = outcome.faults.iter().any(|(identity, id)| {
            targets.contains_key(identity) || may_hide && targets.values().any(|own| own == id)
        });
        let verdict = if persists {
            Verdict::Fails
        } else if !outcome.accepts {
            Verdict::LosesInput
        } else if outcome.faults.iter().all(|(identity, _)| self.before.contains(identity)) {
            Verdict::Cures
        } else {
            Verdict::Shifts
        };
        if inputs.is_empty() {
            self.known.insert(changes.to_vec(), outcome);
        }
        verdict
    }

    fn run(&mut self, changes: &[Change], inputs: &[Tree]) -> Option<Outcome> {
        self.left = self.left.checked_sub(1)?;
        let mut copy = self.lowered.model.clone();
        for change in changes {
            change.apply(self.lowered, &mut copy);
        }
        let decided = decide(lower(&copy, self.lowered.product).rewritten(), self.soft);
        Some(Outcome {
            faults: decided.faults.iter().map(|fault| identify(&decided.lowered, fault)).collect(),
            accepts: !inputs.iter().any(|input| dry_run::rejects(&decided, input)),
        })
    }
}
