//! Works out how each nonterminal chooses among its alternatives, and where it cannot.

mod completion;
mod depth;
mod lookahead;

pub use lookahead::Switch;

use crate::lower::Lowered;
use indexmap::IndexSet;
use ll1_core::lookahead::Lookahead;
use ll1_core::marked::{Alternative, Strategy};
use ll1_core::{Analysis, Grammar, LeftRecursion, NonterminalId, TerminalId, TerminalSet};
use std::cell::OnceCell;

/// A soft keyword, and the token that it also counts as.
pub type SoftKeyword = (TerminalId, TerminalId);

/// A rewritten grammar with its sets and choices. It can be emitted if it has no faults.
pub struct Decided<'g> {
    /// The productions, with their markers.
    pub lowered: Lowered<'g>,
    /// `lowered` without markers: the same ids, and the same order of alternatives.
    pub plain: Grammar,
    /// The sets of `plain`.
    pub analysis: Analysis,
    /// By nonterminal.
    pub decisions: Vec<Decision>,
    /// The choices that could not be decided.
    pub faults: Vec<Fault>,
    /// See [`Self::original`].
    originals: Vec<NonterminalId>,
    /// The calls that count towards the depth limit, in the originals.
    levels: OnceCell<IndexSet<depth::Use>>,
}

impl<'g> Decided<'g> {
    /// The same decisions for the same rewrite with other markers.
    pub(crate) fn with_markers(&self, lowered: Lowered<'g>, originals: Vec<NonterminalId>) -> Self {
        let plain = lowered.grammar.plain();
        let (analysis, levels) = (Analysis::new(&plain), OnceCell::from(self.levels().clone()));
        let decisions = originals.iter().map(|id| self.decisions[id.index()].clone()).collect();
        Self { lowered, plain, analysis, decisions, faults: Vec::new(), originals, levels }.pruned()
    }

    /// A value that only an alternative without tokens needs would be an unused variable.
    fn pruned(mut self) -> Self {
        let mut never_taken = Vec::new();
        for (id, decision) in self.lowered.grammar.ids().zip(&self.decisions) {
            let guides = decision.guides.iter().enumerate();
            never_taken
                .extend(guides.filter(|(_, it)| it.is_empty()).map(|(index, _)| (id, index)));
        }
        if !never_taken.is_empty() {
            self.lowered.grammar.retire(&never_taken);
        }
        self
    }

    /// The nonterminal of the plain parser that this one follows. Other products can need several
    /// copies of a rewrite's state; any other nonterminal is its own original.
    pub fn original(&self, id: NonterminalId) -> NonterminalId {
        self.originals[id.index()]
    }

    /// The alternatives that can be taken, with their indices.
    pub fn live(&self, id: NonterminalId) -> impl Iterator<Item = (usize, &Alternative)> + Clone {
        let guides = &self.decisions[id.index()].guides;
        let all = self.lowered.grammar[id].alternatives.iter().enumerate();
        all.filter(|&(index, _)| !guides[index].is_empty())
    }

    /// Whether there is anything to decide.
    pub fn is_choice(&self, id: NonterminalId) -> bool {
        self.live(id).enumerate().any(|(count, (_, it))| count > 0 || it.selection.guard.is_some())
    }

    /// The tokens that can begin an alternative and select it, and whether it can be empty.
    pub fn first(&self, id: NonterminalId, index: usize) -> (TerminalSet, bool) {
        let body = &self.plain.production(self.plain.alternatives(id)[index]).body;
        let guide = &self.decisions[id.index()].guides[index];
        (self.analysis.first_of(body).intersection(guide), self.analysis.all_nullable(body))
    }
}

/// How one nonterminal chooses.
#[derive(Clone)]
pub struct Decision {
    /// For each alternative, the next tokens on which it may be taken: its guide set, less what a
    /// preferred one took, plus soft keywords. Empty for one that is never taken. Alternatives
    /// with a `#[when]` are tried first, and the sets of the others are disjoint under `OneToken`.
    pub guides: Vec<TerminalSet>,
    /// What settles the choice where those overlap.
    pub method: Method,
}

/// The ways to choose.
#[derive(Clone)]
pub enum Method {
    /// On the next token.
    OneToken,
    /// On up to `k` tokens.
    Lookahead {
        /// The most that it looks at.
        k: usize,
        /// The tests.
        switch: Switch,
    },
    /// The first alternative that matches, among those that the next token allows.
    Backtrack,
}

/// A choice that cannot be decided. Alternatives are indices among those of `nonterminal`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A group of nonterminals that can begin with each other. Their conflicts are not listed.
    LeftRecursion(Vec<NonterminalId>),
    /// Both alternatives fit `prefix` (empty without lookahead) followed by any of `tokens`.
    Conflict {
        /// The one that must choose.
        nonterminal: NonterminalId,
        /// The earlier one first.
        alternatives: [usize; 2],
        /// The tokens that lookahead has got past.
        prefix: Vec<TerminalId>,
        /// Those that come next.
        tokens: TerminalSet,
    },
    /// A preferred alternative takes all of this one's tokens.
    Shadowed {
        /// The one that must choose.
        nonterminal: NonterminalId,
        /// The one that is never taken.
        alternative: usize,
        /// The preferred one.
        by: usize,
    },
    /// There are too many cases to check the lookahead.
    LookaheadTooLarge(NonterminalId),
}

pub(crate) fn decide<'g>(lowered: Lowered<'g>, soft: &[SoftKeyword]) -> Decided<'g> {
    let plain = lowered.grammar.plain();
    let analysis = Analysis::new(&plain);
    let recursion = LeftRecursion::new(&plain, &analysis);
    let mut faults: Vec<_> = recursion.groups().iter().cloned().map(Fault::LeftRecursion).collect();
    let mut lookahead = None;
    let mut decisions = Vec::new();
    for id in lowered.grammar.ids() {
        let alternatives = &lowered.grammar[id].alternatives;
        let guide = |(alternative, &production): (&Alternative, _)| {
            let guide: &TerminalSet = analysis.guide(production);
            alternative
                .selection
                .only
                .as_ref()
                .map_or(guide.clone(), |only| guide.intersection(only))
        };
        let guides = alternatives.iter().zip(plain.alternatives(id)).map(guide).collect();
        let mut choice = Choice { id, alternatives, guides, soft, faults: Vec::new() };
        let method = match lowered.grammar[id].strategy {
            Strategy::Lookahead(k) if k > 1 && choice.overlap(choice.unguarded()) => {
                let sets = lookahead.get_or_insert_with(|| Lookahead::new(&plain, &analysis));
                Method::Lookahead { k, switch: choice.look_ahead(k, sets, plain.alternatives(id)) }
            }
            // An alternative whose condition holds can still fail, and yield to the next.
            Strategy::Backtrack if choice.overlap(0..alternatives.len()) => {
                choice.admit_soft_keywords(&TerminalSet::new());
                Method::Backtrack
            }
            _ => choice.settle_on_one_token(),
        };
        if !recursion.contains(id) {
            faults.append(&mut choice.faults);
        }
        decisions.push(Decision { guides: choice.guides, method });
    }
    drop(lookahead);
    keep_wholly_shadowed(&mut faults, &lowered, &decisions);
    let originals = lowered.grammar.ids().collect();
    Decided { lowered, plain, analysis, decisions, faults, originals, levels: OnceCell::new() }
        .pruned()
}

/// One nonterminal's decision in the making.
struct Choice<'a> {
    id: NonterminalId,
    alternatives: &'a [Alternative],
    guides: Vec<TerminalSet>,
    soft: &'a [SoftKeyword],
    faults: Vec<Fault>,
}

impl Choice<'_> {
    fn unguarded(&self) -> Vec<usize> {
        (0..self.guides.len()).filter(|&i| self.alternatives[i].selection.guard.is_none()).collect()
    }

    fn with_soft_keywords(&self, tokens: &TerminalSet) -> TerminalSet {
        let keywords = self.soft.iter().filter(|(_, fallback)| tokens.contains(*fallback));
        let mut all: TerminalSet = keywords.map(|&(keyword, _)| keyword).collect();
        all.union_with(tokens);
        all
    }

    /// Whether some token could select more than one of these alternatives.
    fn overlap(&self, alternatives: impl IntoIterator<Item = usize>) -> bool {
        let mut claimed = TerminalSet::new();
        alternatives.into_iter().any(|index| {
            let guide = self.with_soft_keywords(&self.guides[index]);
            let overlaps = claimed.intersects(&guide);
            claimed.union_with(&guide);
            overlaps
        })
    }

    fn settle_on_one_token(&mut self) -> Method {
        let is_preferred = |&index: &usize| self.alternatives[index].selection.preferred;
        let (preferred, others): (Vec<_>, Vec<_>) =
            self.unguarded().into_iter().partition(is_preferred);
        for &winner in &preferred {
            for &loser in &others {
                self.take_from(loser, winner);
            }
        }
        let (mut claimed, mut earlier) = (TerminalSet::new(), Vec::new());
        for index in self.unguarded() {
            if claimed.intersects(&self.guides[index]) {
                self.report_conflicts(&earlier, index);
            }
            claimed.union_with(&self.guides[index]);
            earlier.push(index);
        }
        self.admit_soft_keywords(&claimed);
        Method::OneToken
    }

    fn take_from(&mut self, alternative: usize, by: usize) {
        let left = self.guides[alternative].difference(&self.guides[by]);
        if left.is_empty() && !self.guides[alternative].is_empty() {
            self.faults.push(Fault::Shadowed { nonterminal: self.id, alternative, by });
        }
        self.guides[alternative] = left;
    }

    /// Each shared token is blamed on the first alternative that has it, so `n` alternatives that
    /// begin alike make `n - 1` conflicts.
    fn report_conflicts(&mut self, earlier: &[usize], later: usize) {
        let mut unreported = self.guides[later].clone();
        for &first in earlier {
            let tokens = unreported.intersection(&self.guides[first]);
            if !tokens.is_empty() {
                unreported = unreported.difference(&tokens);
                let (nonterminal, alternatives) = (self.id, [first, later]);
                self.faults.push(Fault::Conflict {
                    nonterminal,
                    alternatives,
                    prefix: Vec::new(),
                    tokens,
                });
            }
        }
    }

    /// A soft keyword counts as its fallback, unless it is `claimed` as a keyword here.
    fn admit_soft_keywords(&mut self, claimed: &TerminalSet) {
        for index in 0..self.guides.len() {
            let more = self.with_soft_keywords(&self.guides[index]).difference(claimed);
            self.guides[index].union_with(&more);
        }
    }
}

/// A rewrite makes copies of an alternative, and it is out of reach only if they all are.
fn keep_wholly_shadowed(faults: &mut Vec<Fault>, lowered: &Lowered, decisions: &[Decision]) {
    let grammar = &lowered.grammar;
    let all = grammar
        .ids()
        .flat_map(|id| grammar[id].alternatives.iter().zip(&decisions[id.index()].guides));
    let taken = all.filter(|(alternative, guide)| !alternative.merged && !guide.is_empty());
    let mut settled: IndexSet<_> = taken.map(|(alternative, _)| alternative.origin).collect();
    faults.retain(|fault| match *fault {
        Fault::Shadowed { nonterminal, alternative, .. } => {
            let alternative = &grammar[nonterminal].alternatives[alternative];
            alternative.merged || settled.insert(alternative.origin)
        }
        _ => true,
    });
}
