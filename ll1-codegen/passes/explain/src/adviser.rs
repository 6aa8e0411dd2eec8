//! Runs the searches for a fix, and finds out what each result would cost in inputs.

use super::change::{self, Change, written_rule};
use super::fault_context::FaultContext;
use super::help::Offer;
use super::search::Search;
use super::sentences::Sentences;
use super::trial::Trials;
use super::{preference, wording};
use ll1_core::lookahead::Lookahead;
use ll1_core::{NonterminalId, ProductionId, Tree};
use ll1_decide::Fault;
use ll1_model::{RuleId, Strategy};
use std::cell::OnceCell;

/// The steps that each search is allowed, so that no error goes without help because of another.
const MAX_STEPS: usize = 100_000;

/// The most tokens that `#[lookahead]` can be given.
const MAX_LOOKAHEAD: usize = 8;

pub(super) struct Adviser<'s, 'a, 'g> {
    pub context: &'s FaultContext<'a, 'g>,
    trials: Trials<'a, 'g>,
    lookahead: Lookahead<'a>,
    sentences: OnceCell<Sentences<'a>>,
}

/// What is to be mended.
#[derive(Clone, Copy)]
pub(super) struct Case<'c> {
    pub faults: &'c [&'c Fault],
    /// Sentences that show them, if there are any.
    pub examples: &'c [Tree],
}

impl<'s, 'a, 'g> Adviser<'s, 'a, 'g> {
    pub fn new(context: &'s FaultContext<'a, 'g>, trials: Trials<'a, 'g>) -> Self {
        let lookahead = Lookahead::new(&context.decided.plain, &context.decided.analysis);
        Self { context, trials, lookahead, sentences: OnceCell::new() }
    }

    /// The rule on which to put an attribute that is meant for this nonterminal.
    pub fn rule(&self, id: NonterminalId) -> RuleId {
        written_rule(self.context.model(), self.context.owner(id))
    }

    /// The tokens that tell the productions apart as they stand, if an attribute can ask for them.
    pub fn least_lookahead(&mut self, productions: &[ProductionId]) -> Option<usize> {
        self.lookahead.least_k_among(productions, MAX_LOOKAHEAD).ok()?
    }

    /// Runs one search, and offers what it finds.
    pub fn find(
        &mut self,
        case: Case,
        search: impl FnOnce(&mut Search) -> Option<Vec<Change>>,
    ) -> Option<Offer> {
        self.trials.allow(MAX_STEPS);
        let changes = search(&mut Search { trials: &mut self.trials, faults: case.faults })?;
        let commits =
            changes.iter().any(|it| it.commits()) || self.trials.spread_backtracking(&changes);
        // Any change can leave more to a `#[prefer]` or `#[backtrack]` that is there already.
        let lost = (commits || self.has_commitments())
            .then(|| self.lost_input(&changes, case.examples))
            .flatten();
        let keeps_language = !commits && lost.is_none();
        Some(Offer::new(change::fix(self.context.lowered(), &changes, keeps_language), lost))
    }

    fn has_commitments(&self) -> bool {
        let lowered = self.context.lowered();
        lowered.model.rules.iter().any(|rule| rule.strategy == Strategy::Backtrack)
            || lowered.sources.iter().any(|source| preference::of(source.kind).is_some())
    }

    fn lost_input(&mut self, changes: &[Change], examples: &[Tree]) -> Option<String> {
        let (context, plain) = (self.context, &self.context.decided.plain);
        let lowered = context.lowered();
        let is_changed = |id| {
            let reaches =
                |it: &Change| it.rule(lowered).is_some() && it.reaches(lowered, context.owner(id));
            changes.iter().any(reaches)
        };
        let prefers = |id| lowered.grammar[id].alternatives.iter().any(|it| it.selection.preferred);
        let commits = changes.iter().any(|change| change.commits());
        let suspects = plain.nonterminals().filter(|&id| is_changed(id) || !commits && prefers(id));
        let productions: Vec<_> = suspects.flat_map(|id| plain.alternatives(id)).copied().collect();
        let sentences = self.sentences.get_or_init(|| Sentences::new(plain));
        let sentences = sentences.around(examples, &productions);
        let lost = self.trials.lost_input(changes, &sentences)?;
        Some(wording::input(context.model(), lost.terminals()))
    }
}
