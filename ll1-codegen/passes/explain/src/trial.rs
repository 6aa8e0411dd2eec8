//! Tries a fix: the passes are run again on a copy of the grammar that has it.

use super::Accepts;
use super::change::{Change, written_rule};
use indexmap::{IndexMap, IndexSet};
use ll1_core::marked::Strategy;
use ll1_core::{NonterminalId, Origin, Tree};
use ll1_decide::lower::Lowered;
use ll1_decide::{Decided, Fault, Plan, SoftKeyword};
use ll1_model::{Diagnostic, Grammar, RuleId};

/// What a trial takes whatever the size of the grammar. See [`steps`].
const SETUP_STEPS: usize = 200;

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

/// The same for all instances of a template.
pub(super) fn written_position(lowered: &Lowered, origin: Origin) -> Position {
    let own = position(lowered, origin);
    Position { rule: written_rule(lowered.model, own.rule), ..own }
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

/// What is still wrong after a change.
#[derive(Default)]
pub(super) struct Remains {
    /// The rules, as written, that have one of the faults aimed at, or a new one.
    pub rules: IndexSet<RuleId>,
    /// Whether one of the faults aimed at is among them.
    pub persists: bool,
    /// Whether left recursion is.
    pub has_recursion: bool,
}

/// What became of a changed grammar.
struct Outcome {
    faults: Vec<(Identity, NonterminalId, RuleId)>,
    /// Whether the tree or recovery cannot be made from it.
    breaks_products: bool,
    /// Whether a rule backtracks that does not ask to, as it is on a cycle with one that does.
    spreads_backtracking: bool,
    /// The rules that the rewrite has made far too large.
    overgrown: Vec<NonterminalId>,
}

impl Outcome {
    fn of(plan: &Plan) -> Self {
        let Decided { lowered, faults, .. } = &plan.decided;
        let (model, grammar) = (lowered.model, &lowered.grammar);
        let known = |fault| {
            let (identity, id) = identify(lowered, fault);
            (identity, id, written_rule(model, RuleId(grammar[id].owner.index())))
        };
        let mut objections = Vec::new();
        if model.tree && plan.may_have_two_trees() {
            plan.tree(&mut objections);
        }
        if faults.is_empty() && model.recovers() {
            objections.extend(plan.decided.check_completions());
        }
        let backtracks =
            |lowered: &Lowered, id| lowered.grammar[id].strategy == Strategy::Backtrack;
        let mut written = plan.values.grammar.ids();
        Self {
            faults: faults.iter().map(known).collect(),
            overgrown: plan.overgrown_rules().iter().map(|growth| growth.rule).collect(),
            breaks_products: objections.iter().any(Diagnostic::is_error),
            spreads_backtracking: written
                .any(|id| backtracks(lowered, id) && !backtracks(&plan.values, id)),
        }
    }
}

/// The work of making these decisions: a step for each production, and those that the rewrite
/// wasted.
fn steps(decided: &Decided) -> usize {
    SETUP_STEPS + decided.plain.productions().len() + decided.lowered.grammar.wasted_work()
}

pub(super) struct Trials<'a, 'g> {
    plan: &'a Plan<'g>,
    soft: &'a [SoftKeyword],
    accepts: Accepts,
    before: IndexSet<Identity>,
    /// By their changes in sorted order. Conflicts share them, at no further cost.
    known: IndexMap<Vec<Change>, Outcome>,
    steps_left: usize,
}

impl<'a, 'g> Trials<'a, 'g> {
    pub fn new(plan: &'a Plan<'g>, soft: &'a [SoftKeyword], accepts: Accepts) -> Self {
        let unchanged = Outcome::of(plan);
        let before = unchanged.faults.iter().map(|&(identity, ..)| identity).collect();
        let known = IndexMap::from([(Vec::new(), unchanged)]);
        Self { plan, soft, accepts, before, known, steps_left: 0 }
    }

    pub fn model(&self) -> &'g Grammar {
        self.plan.decided.lowered.model
    }

    /// Begins a search. Its first trial is always made, and others until they have taken `steps`.
    pub fn allow(&mut self, steps: usize) {
        self.steps_left = steps;
    }

    /// Whether the changes are seen to remove `faults`, and to bring no new one.
    pub fn cure(&mut self, changes: &[Change], faults: &[&Fault]) -> bool {
        self.remains(changes, faults).is_some_and(|remains| remains.rules.is_empty())
    }

    /// What the changes leave of `faults`, and bring. `None` if there are no steps left to find
    /// out, if the grammar is then refused for something that is no fault of a choice, or if a rule
    /// then grows far too large.
    pub fn remains(&mut self, changes: &[Change], faults: &[&Fault]) -> Option<Remains> {
        let key = sorted(changes);
        if !self.known.contains_key(&key) {
            (self.steps_left > 0).then(|| self.run(changes, |_| ()))?;
        }
        let (outcome, lowered) = (&self.known[&key], &self.plan.decided.lowered);
        (!outcome.breaks_products || self.known[0].breaks_products).then_some(())?;
        outcome.overgrown.iter().all(|rule| self.known[0].overgrown.contains(rule)).then_some(())?;
        let targets: IndexMap<_, _> = faults.iter().map(|it| identify(lowered, it)).collect();
        let choosers: IndexSet<_> = targets.values().collect();
        // A decision on several tokens stops at its first conflict, which may hide this one.
        let may_hide = changes.iter().any(|change| matches!(change, Change::Lookahead(..)));
        let mut remains = Remains::default();
        for (identity, id, rule) in &outcome.faults {
            let persists = targets.contains_key(identity) || may_hide && choosers.contains(id);
            if persists || !self.before.contains(identity) {
                remains.rules.insert(*rule);
                remains.persists |= persists;
                remains.has_recursion |= matches!(identity, Identity::LeftRecursion(_));
            }
        }
        Some(remains)
    }

    /// Whether changes that have been tried make a rule backtrack that did not before.
    pub fn spread_backtracking(&self, changes: &[Change]) -> bool {
        self.known[&sorted(changes)].spreads_backtracking && !self.known[0].spreads_backtracking
    }

    /// The rules that are far too large after changes that have been tried.
    pub fn overgrown(&self, changes: &[Change]) -> &[NonterminalId] {
        &self.known[&sorted(changes)].overgrown
    }

    /// The first of the sentences that the parser rejects after the changes and did not before.
    pub fn lost_input<'t>(
        &mut self,
        changes: &[Change],
        sentences: &'t [Tree],
    ) -> Option<&'t Tree> {
        let accepts = self.accepts;
        let after = self.run(changes, |decided| accepts(decided, &Vec::from_iter(sentences)));
        let rejected = sentences.iter().zip(after).filter(|&(_, after)| after == Some(false));
        let rejected: Vec<_> = rejected.map(|(sentence, _)| sentence).collect();
        // Left recursion leaves it open whether an attribute that was there already is to blame.
        let lowered = &self.plan.decided.lowered;
        let backtracks = |id| lowered.model.rule(id).strategy == ll1_model::Strategy::Backtrack;
        let commits = self.spread_backtracking(changes)
            || changes.iter().any(|&change| match change {
                Change::Precedence(id) | Change::Rewrite(id) => backtracks(id),
                _ => change.commits(),
            });
        let before = accepts(&self.plan.decided, &rejected);
        Some(rejected[before.iter().position(|accepted| accepted.unwrap_or(commits))?])
    }

    fn run<T>(&mut self, changes: &[Change], inspect: impl FnOnce(&Decided) -> T) -> T {
        let (lowered, changes) = (&self.plan.decided.lowered, sorted(changes));
        let mut copy = lowered.model.clone();
        for change in &changes {
            change.apply(lowered, &mut copy);
        }
        // Precedence numbers the productions anew.
        let touches = |change: &Change, id: NonterminalId| {
            matches!(change, Change::Precedence(_)) || change.reaches(lowered, RuleId(id.index()))
        };
        let unchanged = |id| !changes.iter().any(|change| touches(change, id));
        let plan = self.plan.of_variant(&copy, self.soft, unchanged);
        self.steps_left = self.steps_left.saturating_sub(steps(&plan.decided));
        self.known.insert(changes, Outcome::of(&plan));
        inspect(&plan.decided)
    }
}

fn sorted(changes: &[Change]) -> Vec<Change> {
    let mut changes = changes.to_vec();
    changes.sort_unstable();
    changes
}
