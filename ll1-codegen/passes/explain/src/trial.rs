//! Tries a fix: the passes are run again on a copy of the grammar that has it.

use super::MayAccept;
use super::change::Change;
use indexmap::{IndexMap, IndexSet};
use ll1_core::{NonterminalId, Origin, Tree};
use ll1_decide::lower::Lowered;
use ll1_decide::{Decided, Fault, Plan, SoftKeyword};
use ll1_model::RuleId;

/// The steps for all trials together. One takes [`SETUP_STEPS`], a step for each production, and
/// those that its rewrite wastes.
const MAX_STEPS: usize = 50_000;
const SETUP_STEPS: usize = 200;
/// A rewrite that fails is by far the dearest trial, so these steps are kept for the others.
const RESERVED_STEPS: usize = 20_000;

/// A production of the written grammar, counted within its rule so that no change moves it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    may_accept: MayAccept,
    before: IndexSet<Identity>,
    /// The outcomes of the trials that asked about no inputs.
    known: IndexMap<Vec<Change>, Outcome>,
    steps_left: usize,
    has_refused: bool,
}

impl<'a, 'g> Trials<'a, 'g> {
    pub fn new(decided: &'a Decided<'g>, soft: &'a [SoftKeyword], may_accept: MayAccept) -> Self {
        let lowered = &decided.lowered;
        let before = decided.faults.iter().map(|fault| identify(lowered, fault).0).collect();
        let known = IndexMap::new();
        Self { lowered, soft, may_accept, before, known, steps_left: MAX_STEPS, has_refused: false }
    }

    pub fn are_used_up(&self) -> bool {
        self.steps_left == 0
    }

    /// Whether every trial asked for so far has been run.
    pub fn are_complete(&self) -> bool {
        !self.has_refused && !self.are_used_up()
    }

    /// What the changes do to `faults`. The parser must still accept the sentences of `inputs`,
    /// which `#[prefer]` and `#[backtrack]` can stop it from doing.
    pub fn verdict(&mut self, changes: &[Change], faults: &[&Fault], inputs: &[Tree]) -> Verdict {
        let known = inputs.is_empty().then(|| self.known.swap_remove(changes)).flatten();
        let Some(outcome) = known.or_else(|| self.run(changes, inputs)) else {
            return Verdict::Untried;
        };
        let targets: IndexMap<_, _> = faults.iter().map(|it| identify(self.lowered, it)).collect();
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
        let rewrites = |change: &Change| matches!(change, Change::Rewrite(_) | Change::RewriteAll);
        if self.steps_left <= if changes.iter().any(rewrites) { RESERVED_STEPS } else { 0 } {
            self.has_refused = true;
            return None;
        }
        let mut copy = self.lowered.model.clone();
        for change in changes {
            change.apply(self.lowered, &mut copy);
        }
        let decided = Plan::new(&copy, self.soft).decided;
        let steps =
            SETUP_STEPS + self.lowered.sources.len() + decided.lowered.grammar.wasted_work();
        self.steps_left = self.steps_left.saturating_sub(steps);
        Some(Outcome {
            faults: decided.faults.iter().map(|fault| identify(&decided.lowered, fault)).collect(),
            accepts: inputs.iter().all(|input| (self.may_accept)(&decided, input)),
        })
    }
}
