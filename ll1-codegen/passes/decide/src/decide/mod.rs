//! Works out how each nonterminal chooses among its alternatives, and where it cannot.

mod adaptive;
mod completion;
mod depth;
mod lookahead;

pub use lookahead::Switch;

use crate::lower::Lowered;
use crate::predict::Prediction;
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

    /// Whether any choice asks a predictor.
    pub fn is_adaptive(&self) -> bool {
        self.decisions.iter().any(|it| matches!(it.method, Method::Adaptive(_)))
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
    /// The tokens of an adaptive choice that several alternatives could take, and that were given
    /// to the first because no input needs another.
    pub settled_by_order: TerminalSet,
    /// Whether it can pass over an alternative that would lead to a sentence, for a preference, a
    /// condition, a trial or a soft keyword.
    pub commits: bool,
    /// The alternatives that can begin with the nonterminal itself.
    pub recursive: Vec<usize>,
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
    /// The first alternative after which the whole input can be parsed.
    Adaptive(Prediction),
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
    let is_fault = |group: &&Vec<_>| {
        !adaptive::can_predict_recursion(&lowered.grammar, (&plain, &analysis), group)
    };
    let endless: Vec<_> = recursion.groups().iter().filter(is_fault).collect();
    let is_endless: IndexSet<_> = endless.iter().copied().flatten().copied().collect();
    let mut faults: Vec<_> = endless.into_iter().cloned().map(Fault::LeftRecursion).collect();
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
        let is_adaptive = lowered.grammar.is_adaptive(id);
        let has_rivals = choice.overlap(0..alternatives.len());
        let method = match lowered.grammar[id].strategy {
            Strategy::Lookahead(k) if k > 1 && choice.overlap(choice.unguarded()) => {
                let sets = lookahead.get_or_insert_with(|| Lookahead::new(&plain, &analysis));
                let guides = choice.guides.clone();
                let switch = choice.look_ahead(k, sets, plain.alternatives(id));
                let is_open = choice.faults.iter().any(|it| !matches!(it, Fault::Shadowed { .. }));
                if is_adaptive && is_open {
                    (choice.guides, choice.faults) = (guides, Vec::new());
                    choice.settle_or_predict()
                } else {
                    Method::Lookahead { k, switch }
                }
            }
            // An alternative whose condition holds can still fail, and yield to the next.
            Strategy::Backtrack if has_rivals => {
                choice.admit_soft_keywords(&TerminalSet::new());
                Method::Backtrack
            }
            _ if is_adaptive => choice.settle_or_predict(),
            _ => choice.settle_on_one_token(),
        };
        if !is_endless.contains(&id) {
            faults.append(&mut choice.faults);
        }
        let is_forced = |it: &Alternative| it.selection.preferred || it.selection.guard.is_some();
        let commits = match method {
            Method::Adaptive(_) => alternatives.iter().any(is_forced),
            Method::Lookahead { .. } => !soft.is_empty() || alternatives.iter().any(is_forced),
            _ => has_rivals || alternatives.iter().any(|it| it.selection.guard.is_some()),
        };
        decisions.push(Decision {
            guides: choice.guides,
            method,
            settled_by_order: TerminalSet::new(),
            commits,
            recursive: adaptive::recursive_alternatives((&plain, &analysis), &recursion, id),
        });
    }
    drop(lookahead);
    keep_wholly_shadowed(&mut faults, &lowered, &decisions);
    let originals = lowered.grammar.ids().collect();
    Decided { lowered, plain, analysis, decisions, faults, originals, levels: OnceCell::new() }
        .pruned()
}

/// The tokens, and the soft keywords that count as one of them.
pub fn with_soft_keywords(tokens: &TerminalSet, soft: &[SoftKeyword]) -> TerminalSet {
    let keywords = soft.iter().filter(|(_, fallback)| tokens.contains(*fallback));
    let mut all: TerminalSet = keywords.map(|&(keyword, _)| keyword).collect();
    all.union_with(tokens);
    all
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
        with_soft_keywords(tokens, self.soft)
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

    /// Gives the tokens of the preferred alternatives.
    fn apply_preferences(&mut self) -> TerminalSet {
        let is_preferred = |&index: &usize| self.alternatives[index].selection.preferred;
        let (preferred, others): (Vec<_>, Vec<_>) =
            self.unguarded().into_iter().partition(is_preferred);
        let mut claimed = TerminalSet::new();
        for &winner in &preferred {
            claimed.union_with(&self.guides[winner]);
            for &loser in &others {
                self.take_from(loser, winner);
            }
        }
        claimed
    }

    fn settle_on_one_token(&mut self) -> Method {
        self.apply_preferences();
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
