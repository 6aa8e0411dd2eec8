//! Decisions on several tokens: a tree that goes deeper only where alternatives still collide.

use super::{Choice, Fault};
use ll1_core::lookahead::Lookahead;
use ll1_core::{ProductionId, TerminalId, TerminalSet};

/// The most collisions that one decision may look into.
const MAX_BRANCHES: usize = 5_000;

/// A test of the next token, then of the one after it, and so on.
#[derive(Clone, PartialEq, Eq)]
pub enum Switch {
    /// The index of the alternative.
    Take(usize),
    /// Any other token is an error.
    On(Vec<(TerminalSet, Switch)>),
}

impl Switch {
    /// Each way through: the tokens tested in turn, and the alternative taken.
    pub fn paths(&self) -> Vec<(Vec<&TerminalSet>, usize)> {
        match self {
            Self::Take(alternative) => vec![(Vec::new(), *alternative)],
            Self::On(arms) => {
                let through = arms.iter().flat_map(|(tokens, next)| {
                    next.paths()
                        .into_iter()
                        .map(move |(rest, taken)| ([vec![tokens], rest].concat(), taken))
                });
                through.collect()
            }
        }
    }
}

/// One way in which an alternative fits the tokens so far.
#[derive(Clone)]
struct Reading {
    alternative: usize,
    tokens: Vec<TerminalId>,
    /// For each token, whether it is a soft keyword that was read as its fallback.
    softened: Vec<bool>,
}

struct Search<'a, 'c, 'g> {
    choice: &'a Choice<'c>,
    sets: &'a mut Lookahead<'g>,
    productions: &'a [ProductionId],
    k: usize,
    branches_left: usize,
}

impl Choice<'_> {
    pub(super) fn look_ahead(
        &mut self,
        k: usize,
        sets: &mut Lookahead,
        productions: &[ProductionId],
    ) -> Switch {
        let unguarded = self.unguarded();
        let start =
            |&alternative| Reading { alternative, tokens: Vec::new(), softened: Vec::new() };
        let readings: Vec<_> = unguarded.iter().map(start).collect();
        let mut search = Search { choice: self, sets, productions, k, branches_left: MAX_BRANCHES };
        let outcome = search.switch(&readings);
        self.admit_soft_keywords(&TerminalSet::new());
        let switch = match outcome {
            Ok(switch) => switch,
            Err(fault) => {
                self.faults.push(fault);
                return Switch::On(Vec::new());
            }
        };
        let paths = switch.paths();
        for &alternative in &unguarded {
            if !paths.iter().any(|&(_, taken)| taken == alternative) {
                let guide = std::mem::take(&mut self.guides[alternative]);
                let winner = paths.iter().find(|(tokens, _)| tokens[0].intersects(&guide));
                let fault = |&(_, by)| Fault::Shadowed { nonterminal: self.id, alternative, by };
                self.faults.extend(winner.map(fault));
            }
        }
        switch
    }
}

impl Search<'_, '_, '_> {
    fn switch(&mut self, readings: &[Reading]) -> Result<Switch, Fault> {
        let too_large = Fault::LookaheadTooLarge(self.choice.id);
        self.branches_left = self.branches_left.checked_sub(1).ok_or(too_large.clone())?;
        let (mut nexts, mut all) = (Vec::new(), TerminalSet::new());
        for Reading { alternative, tokens, .. } in readings {
            let next = if tokens.is_empty() {
                self.choice.guides[*alternative].clone()
            } else {
                self.sets
                    .next(self.productions[*alternative], tokens)
                    .map_err(|_| too_large.clone())?
            };
            all.union_with(&self.choice.with_soft_keywords(&next));
            nexts.push(next);
        }
        let mut arms: Vec<(TerminalSet, Switch)> = Vec::new();
        for token in all.iter() {
            let fitting = self.fitting(readings, &nexts, token);
            let first = &fitting[0];
            let outcome = if fitting.iter().all(|it| it.alternative == first.alternative) {
                Switch::Take(first.alternative)
            } else if first.tokens.len() == self.k || token == TerminalId::END {
                Switch::Take(self.winner(fitting)?)
            } else {
                self.switch(&fitting)?
            };
            match arms.iter_mut().find(|(_, known)| *known == outcome) {
                Some((tokens, _)) => _ = tokens.insert(token),
                None => arms.push((TerminalSet::from_iter([token]), outcome)),
            }
        }
        Ok(Switch::On(arms))
    }

    fn fitting(
        &self,
        readings: &[Reading],
        nexts: &[TerminalSet],
        token: TerminalId,
    ) -> Vec<Reading> {
        let fallback = self.choice.soft.iter().find(|(keyword, _)| *keyword == token);
        let ways = [Some((token, false)), fallback.map(|&(_, fallback)| (fallback, true))];
        let mut fitting = Vec::new();
        for (reading, next) in readings.iter().zip(nexts) {
            for (token, softened) in ways.into_iter().flatten().filter(|(it, _)| next.contains(*it))
            {
                let mut longer = reading.clone();
                longer.tokens.push(token);
                longer.softened.push(softened);
                fitting.push(longer);
            }
        }
        fitting
    }

    /// With no token left to look at, a keyword beats its fallback, and then `#[prefer]` decides.
    fn winner(&self, mut tied: Vec<Reading>) -> Result<usize, Fault> {
        let rank = |it: &Reading| {
            (it.softened.clone(), !self.choice.alternatives[it.alternative].selection.preferred)
        };
        tied.sort_by_key(rank);
        let best = &tied[0];
        let rival =
            tied.iter().find(|it| it.alternative != best.alternative && rank(it) == rank(best));
        let Some(rival) = rival else { return Ok(best.alternative) };
        let (prefix, last) = best.tokens.split_at(best.tokens.len() - 1);
        Err(Fault::Conflict {
            nonterminal: self.choice.id,
            alternatives: [best.alternative, rival.alternative],
            prefix: prefix.to_vec(),
            tokens: last.iter().copied().collect(),
        })
    }
}
