//! Makes the moves of an earlier rewrite again, with other markers.
//!
//! The result has the same alternatives in the same order, so whatever was decided for one grammar
//! holds for the other. Where threads that were alike now differ in their markers, a state has
//! several copies. Markers that would have to wait without end are an [`Obstacle`].

use super::facts::{Facts, MAX_EXTRA_REPEATS};
use super::history::{Handover, History, Lineage, Merge, Move, Round, effect_places};
use super::prefix::{Factored, Sharing};
use super::{Alternative, MarkedGrammar, Marker, Nonterminal, Op, Sequence, Step, Timing};
use super::{determinise, left_corner, tidy};
use crate::{NonterminalId, Origin, Symbol};
use std::collections::HashMap;

/// The most copies of one state, where the caller has other means and where it has none.
const MAX_EXACT_COPIES: usize = 8;
const MAX_LOOSE_COPIES: usize = 256;

/// How the markers of a repeated rewrite relate to those of the first.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Fidelity<'a> {
    /// They are unrelated, and each must get exactly its values.
    Exact,
    /// They have the same effects, which must run at the same tokens as in the first. To that end,
    /// a [`Timing::Loose`] marker may be left out where its nonterminal is opened up; it then
    /// passes on its last argument. The function tells how many of a marker's first arguments are
    /// positions that only these markers have: where threads differ in those, the first one's serve.
    SameEffects(&'a dyn Fn(Marker) -> usize),
}

/// A rewrite, made again.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repeated {
    /// The first result with the other markers. Further copies of its states come last.
    pub grammar: MarkedGrammar,
    /// For each nonterminal, the one of the first result that it stands for.
    pub originals: Vec<NonterminalId>,
    /// The loose markers that were left out somewhere.
    pub dropped: Vec<Marker>,
}

/// Why a rewrite cannot be made again.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Obstacle {
    /// The rule in which the markers do not fit.
    pub rule: NonterminalId,
    /// The alternatives of two readings of one input that the first rewrite merged, if that is the
    /// obstacle: these markers tell them apart.
    pub readings: Option<[Origin; 2]>,
    /// The loose marker that is most in the way.
    culprit: Option<Marker>,
}

impl History {
    /// Rewrites `written`, which has the productions that `first` was made from.
    ///
    /// # Errors
    ///
    /// If its markers cannot be moved as far as that takes.
    pub fn repeat(
        &self,
        written: &MarkedGrammar,
        first: &MarkedGrammar,
        fidelity: Fidelity,
    ) -> Result<Repeated, Obstacle> {
        let mut start = written.clone();
        left_corner::repeat(&mut start, &self.cycles).map_err(|rule| Obstacle {
            rule,
            readings: None,
            culprit: None,
        })?;
        start.pad_to(first.ids().len());
        let mut dropped = Vec::new();
        loop {
            let originals = start.ids().collect();
            let mut repeated = Repeated { grammar: start.clone(), originals, dropped };
            let mut rounds = self.rounds.iter();
            let Err(obstacle) = rounds.try_for_each(|it| repeated.add_round(it, fidelity)) else {
                repeated.finish(first);
                return Ok(repeated);
            };
            dropped = repeated.dropped;
            dropped.push(obstacle.culprit.ok_or(obstacle)?);
        }
    }
}

impl Repeated {
    fn add_round(&mut self, round: &Round, fidelity: Fidelity) -> Result<(), Obstacle> {
        let source = self.grammar.clone();
        let facts = Facts::new(&source);
        let (copies, pending) = (HashMap::new(), Vec::new());
        let mut pass =
            Pass { out: self, source: &source, facts: &facts, fidelity, copies, pending };
        let roots: HashMap<_, _> = round.roots.iter().map(|(id, moves)| (*id, moves)).collect();
        let mut outcome = Ok(());
        let mut make = |pass: &mut Pass, id, threads: &[Sequence], moves| {
            pass.check_merges(id, threads, &round.merges)?;
            // An ambiguity further on matters more than this, so the round goes on.
            outcome = outcome.and(pass.make_moves(id, threads, moves));
            Ok(())
        };
        for id in source.ids() {
            let Some(moves) = roots.get(&pass.out.originals[id.index()]) else { continue };
            let threads: Vec<_> =
                source[id].alternatives.iter().map(|it| it.body.clone()).collect();
            make(&mut pass, id, &threads, moves)?;
        }
        while let Some((id, threads)) = pass.pending.pop() {
            let original = pass.out.originals[id.index()];
            let index = round.states.partition_point(|&(state, _)| state < original);
            make(&mut pass, id, &threads, &round.states[index].1)?;
        }
        outcome
    }

    /// Takes over everything but the markers from the first result.
    fn finish(&mut self, first: &MarkedGrammar) {
        tidy::remove_dead_parts(&mut self.grammar);
        for (own, &original) in self.grammar.nonterminals.iter_mut().zip(&self.originals) {
            own.strategy = first[original].strategy;
            for (alternative, model) in
                own.alternatives.iter_mut().zip(&first[original].alternatives)
            {
                let body = std::mem::take(&mut alternative.body);
                *alternative = Alternative { body, ..model.clone() };
            }
        }
    }
}

/// One round being made again.
struct Pass<'a> {
    out: &'a mut Repeated,
    /// The grammar before the round, which `facts` are about.
    source: &'a MarkedGrammar,
    facts: &'a Facts,
    fidelity: Fidelity<'a>,
    /// For each state of the first rewrite, its copies and their threads.
    copies: HashMap<NonterminalId, Vec<(Vec<Sequence>, NonterminalId)>>,
    pending: Vec<(NonterminalId, Vec<Sequence>)>,
}

impl Pass<'_> {
    fn check_merges(
        &self,
        id: NonterminalId,
        threads: &[Sequence],
        merges: &[Merge],
    ) -> Result<(), Obstacle> {
        let own = &self.out.grammar[id];
        let body =
            |lineage: &Lineage| self.opened(threads, lineage).renumbered(own.parameters, |it| it);
        let differs = |Merge { kept, dropped, .. }: &&Merge| match kept {
            Some(kept) => body(kept) != body(dropped),
            None => !effect_places(&body(dropped)).is_empty(),
        };
        let is_exact = matches!(self.fidelity, Fidelity::Exact);
        let original = self.out.originals[id.index()];
        match merges.iter().filter(|it| is_exact && it.nonterminal == original).find(differs) {
            Some(it) => {
                Err(Obstacle { rule: own.owner, readings: Some(it.origins), culprit: None })
            }
            None => Ok(()),
        }
    }

    fn make_moves(
        &mut self,
        id: NonterminalId,
        threads: &[Sequence],
        moves: &[Move],
    ) -> Result<(), Obstacle> {
        let mut alternatives = Vec::new();
        for Move { threads: lineages, handover } in moves {
            let mut group: Vec<_> = lineages.iter().map(|it| self.opened(threads, it)).collect();
            let body = match handover {
                Some(handover) => self.hand_over(id, &group, handover).ok_or_else(|| Obstacle {
                    rule: self.out.grammar[id].owner,
                    readings: None,
                    culprit: self.culprit(&group),
                })?,
                None => group.swap_remove(0),
            };
            alternatives.push(Alternative::new(body, Origin::new(0)));
        }
        self.out.grammar[id].alternatives = alternatives;
        Ok(())
    }

    fn opened(&self, threads: &[Sequence], lineage: &Lineage) -> Sequence {
        let mut body = threads[lineage.thread].clone();
        for &(_, index) in &lineage.opened {
            let (lead, callee) = body.leading_call().expect("the first rewrite opened one");
            let mut inner = self.source[callee].alternatives[index].body.clone();
            inner.bypass(|marker| self.out.dropped.contains(&marker));
            body = body.substituted(lead, &inner);
        }
        body
    }

    fn hand_over(
        &mut self,
        id: NonterminalId,
        group: &[Sequence],
        handover: &Handover,
    ) -> Option<Sequence> {
        group
            .iter()
            .all(|body| self.facts.extra_repeats(body) <= MAX_EXTRA_REPEATS)
            .then_some(())?;
        let Factored { mut prefix, mut rests } = self.factored(id, group, handover.shared)?;
        let keeps_effects = matches!(self.fidelity, Fidelity::SameEffects(_));
        if keeps_effects && effect_places(&prefix) != handover.effects {
            return None;
        }
        let inputs = determinise::take_inputs_as_parameters(rests.iter_mut());
        let state = self.copy(id, handover.state, inputs.len(), rests)?;
        prefix.finish_with(state, inputs, self.out.grammar[state].has_value);
        Some(prefix)
    }

    fn factored(&self, id: NonterminalId, group: &[Sequence], shared: usize) -> Option<Factored> {
        if let [only] = group {
            let mut symbols = (0..only.steps.len()).filter(|&at| only.steps[at].symbol().is_some());
            let mut prefix = only.clone();
            let rests = vec![prefix.split_off(symbols.nth(shared)?)];
            return Some(Factored { prefix, rests });
        }
        let is_alike = |one: &Step, other: &Step| match (self.fidelity, one.op) {
            (Fidelity::Exact, _) => Sharing::is_equal(one, other),
            // The first rewrite found the symbols and their values equal.
            (Fidelity::SameEffects(_), Op::Symbol(_)) => true,
            (Fidelity::SameEffects(positions), Op::Marker(marker)) => {
                let from = positions(marker);
                one.op == other.op && one.arguments[from..] == other.arguments[from..]
            }
        };
        let has_effects = |symbol: Symbol| self.facts.has_effects(symbol);
        let sharing = Sharing { is_alike: &is_alike, has_effects: &has_effects };
        let start = Factored::none(&Vec::from_iter(group), self.out.grammar[id].parameters);
        (0..shared).try_fold(start, |so_far, _| so_far.with_next_symbol(&sharing, &|_, _| true))
    }

    /// The copy of `state` that has these threads, as a part of the same rule as `sibling`.
    fn copy(
        &mut self,
        sibling: NonterminalId,
        state: NonterminalId,
        parameters: usize,
        threads: Vec<Sequence>,
    ) -> Option<NonterminalId> {
        let copies = self.copies.entry(state).or_default();
        if let Some(&(_, copy)) = copies.iter().find(|(known, _)| *known == threads) {
            return Some(copy);
        }
        let limit = match self.fidelity {
            Fidelity::Exact => MAX_EXACT_COPIES,
            Fidelity::SameEffects(_) => MAX_LOOSE_COPIES,
        };
        (copies.len() < limit).then_some(())?;
        let part: Nonterminal = self.out.grammar.new_part(sibling, parameters);
        let copy = if copies.is_empty() {
            self.out.grammar[state] = part;
            state
        } else {
            self.out.originals.push(state);
            self.out.grammar.add(part)
        };
        copies.push((threads.clone(), copy));
        self.pending.push((copy, threads));
        Some(copy)
    }

    /// The loose marker that one thread has most often, or else the earliest.
    fn culprit(&self, group: &[Sequence]) -> Option<Marker> {
        let mut found = Vec::new();
        for body in group {
            for (place, step) in body.steps.iter().enumerate() {
                let Op::Marker(marker) = step.op else { continue };
                if marker.timing == Timing::Loose && !self.out.dropped.contains(&marker) {
                    let count = body.steps.iter().filter(|it| it.op == step.op).count();
                    found.push((std::cmp::Reverse(count), place, marker));
                }
            }
        }
        let best = found.into_iter().min().map(|(_, _, marker)| marker);
        best.filter(|_| matches!(self.fidelity, Fidelity::SameEffects(_)))
    }
}
