//! Finds the conflicts that the subset construction may mend, and keeps its work within bounds.

use super::bounds::{Bounds, Left, Reached, Room, Stop};
use super::determinise::{Attempt, Made, Reach, Thread, overlapping};
use super::facts::{EMPTY, Facts};
use super::history::Round;
use super::{MarkedGrammar, Strategy, failures, shape};
use crate::{NonterminalId, TerminalSet, TooLarge};
use std::collections::HashSet;

/// How many levels of groups and rules a doubt about where one ends is followed out through.
const MAX_ROUNDS: usize = 8;

/// Mends conflicts between the alternatives of one nonterminal.
pub(super) fn factor_prefixes(grammar: &mut MarkedGrammar, room: Room) -> Round {
    let (round, _) = rewrite_each(grammar, room, |rewriter, id, threads| {
        let has_other_means = rewriter.source[id].strategy != Strategy::OneToken
            || threads.iter().any(|thread| thread.selection.preferred);
        let groups = overlapping(threads, rewriter.facts).into_iter().flat_map(|group| {
            let is_predicted = rewriter.source.is_adaptive(id)
                && !group.iter().any(|thread| thread.selection.preferred);
            if group.len() == 1 || is_predicted {
                return all_unchanged(group);
            }
            let limit = match rewriter.attempt(id, Reach::Substitution, group.clone()) {
                Ok(made) => return made,
                Err(limit) => limit,
            };
            let mut tokens = TerminalSet::new();
            group.iter().for_each(|thread| _ = tokens.union_with(&rewriter.facts.first(thread)));
            let tokens = Some(tokens).filter(|tokens| !tokens.contains(EMPTY));
            rewriter.note_stop(id, limit, || Left::Conflicts(vec![id], tokens));
            let known = rewriter.grammar.ids().len();
            let made =
                has_other_means.then(|| rewriter.attempt(id, Reach::Prefixes, group.clone()));
            let Some(Ok(made)) = made else { return all_unchanged(group) };
            // What is left of the conflict has moved to the new states.
            let states = rewriter.grammar.ids().skip(known).collect();
            rewriter.note_stop(id, limit, || Left::Conflicts(states, None));
            made
        });
        groups.collect()
    });
    round
}

fn all_unchanged(threads: Vec<Thread>) -> Vec<Made> {
    threads.into_iter().map(Thread::unchanged).collect()
}

/// Mends conflicts between the end of a symbol and what comes after it in an alternative.
pub(super) fn merge_with_what_follows(grammar: &mut MarkedGrammar, room: Room) -> Vec<Round> {
    let earlier_stops = grammar.stops.len();
    // Only once `a* a` is mended does it show that it may go on after its last `a`.
    let next_round = |_| {
        // Each round tries again what the one before gave up.
        grammar.stops.truncate(earlier_stops);
        let (round, has_mended) = merge_visible_clashes(grammar, room);
        has_mended.then_some(round)
    };
    let rounds: Vec<_> = (0..MAX_ROUNDS).map_while(next_round).collect();
    if rounds.len() == MAX_ROUNDS {
        let limit = TooLarge { limit: MAX_ROUNDS, unit: "rounds" };
        rewrite_each(grammar, room, |rewriter, id, threads| {
            threads
                .iter()
                .for_each(|thread| rewriter.note_doubts(id, Some((limit, false)), thread));
            all_unchanged(threads)
        });
    }
    rounds
}

fn merge_visible_clashes(grammar: &mut MarkedGrammar, room: Room) -> (Round, bool) {
    rewrite_each(grammar, room, |rewriter, id, threads| {
        let mended = threads.into_iter().flat_map(|thread| {
            if !rewriter.has_clash(&thread) {
                return vec![thread.unchanged()];
            }
            rewriter.attempt(id, Reach::Sequences, vec![thread.clone()]).unwrap_or_else(|limit| {
                rewriter.note_doubts(id, limit, &thread);
                vec![thread.unchanged()]
            })
        });
        mended.collect()
    })
}

/// Replaces the alternatives of each nonterminal that is in use and allows it, and says whether any
/// conflict was mended.
fn rewrite_each(
    grammar: &mut MarkedGrammar,
    room: Room,
    rewrite: impl Fn(&mut Rewriter, NonterminalId, Vec<Thread>) -> Vec<Made>,
) -> (Round, bool) {
    let (source, facts) = (grammar.clone(), Facts::new(grammar));
    let mut work = grammar.starts.clone();
    let mut seen = HashSet::new();
    let round = Round::default();
    let mut rewriter =
        Rewriter { source: &source, facts: &facts, grammar, room, round, has_mended: false };
    while let Some(id) = work.pop() {
        if !seen.insert(id) {
            continue;
        }
        // Backtracking has its own meaning for the order of alternatives.
        let allowed = |it: &super::Nonterminal| it.rewrite && it.strategy != Strategy::Backtrack;
        if source.nonterminals.get(id.index()).is_some_and(allowed) {
            let before = &source[id].alternatives;
            let mut made = rewrite(&mut rewriter, id, Thread::all(before.clone()));
            if source.is_adaptive(id) {
                // The order says which derivation comes first.
                made.sort_by_key(|(_, it)| it.threads.iter().map(|it| it.thread).min());
            }
            let (alternatives, moves): (_, Vec<_>) = made.into_iter().unzip();
            rewriter.grammar[id].alternatives = alternatives;
            let is_same = moves.len() == before.len()
                && moves.iter().enumerate().all(|(index, it)| it.keeps(index));
            rewriter.round.roots.extend((!is_same).then_some((id, moves)));
        }
        let steps = rewriter.grammar[id].alternatives.iter().flat_map(|a| &a.body.steps);
        work.extend(steps.filter_map(super::Step::callee));
    }
    rewriter.round.states.sort_by_key(|&(id, _)| id);
    (rewriter.round, rewriter.has_mended)
}

struct Rewriter<'a> {
    /// Substitution copies from the grammar as it was, so that the order of rules does not matter.
    source: &'a MarkedGrammar,
    facts: &'a Facts,
    grammar: &'a mut MarkedGrammar,
    room: Room,
    round: Round,
    has_mended: bool,
}

impl Rewriter<'_> {
    /// Alternatives for `id` that do what `threads` do, without their conflicts.
    fn attempt(
        &mut self,
        id: NonterminalId,
        reach: Reach,
        threads: Vec<Thread>,
    ) -> Result<Vec<Made>, Reached> {
        let size_before = self.grammar.nonterminals.len();
        let key = failures::key(self.source[id].owner, (reach, self.room), &threads);
        if let Some((work, reached)) = self.grammar.failures.spare(key) {
            self.grammar.wasted_work += work;
            return Err(reached);
        }
        let bounds = Bounds::new(self.grammar, threads.iter().map(|it| &it.body), self.room);
        let mut attempt = Attempt::new((self.source, self.facts), self.grammar, id, reach, bounds);
        let made = attempt.run(threads);
        let (mut bounds, states, merges) = (attempt.bounds, attempt.moves, attempt.merges);
        let made = made.filter(|made| {
            let alternatives: Vec<_> = made.iter().map(|(it, _)| it.clone()).collect();
            let steps = shape::written_steps(self.grammar, id, &alternatives);
            steps.and_then(|steps| bounds.allow_written_steps(steps)).is_some()
        });
        self.grammar.failures.record(key, made.is_none().then_some((bounds.work, bounds.reached)));
        if made.is_some() {
            self.has_mended = true;
            self.round.states.extend(states);
            self.round.merges.extend(merges);
        } else {
            self.grammar.wasted_work += bounds.work;
            self.grammar.nonterminals.truncate(size_before);
        }
        made.ok_or(bounds.reached)
    }

    fn has_clash(&self, thread: &Thread) -> bool {
        (0..thread.body.steps.len()).any(|index| self.facts.clashes(&thread.body, index))
    }

    /// Records that a limit left it in doubt where some symbols of `thread` end.
    fn note_doubts(&mut self, id: NonterminalId, reached: Reached, thread: &Thread) {
        let facts = self.facts;
        self.note_stop(id, reached.filter(|_| self.has_clash(thread)), || {
            let (ids, tokens) = facts.doubts(&thread.body);
            Left::Conflicts(ids, Some(tokens))
        });
    }

    fn note_stop(&mut self, id: NonterminalId, reached: Reached, left: impl FnOnce() -> Left) {
        let rule = self.source[id].owner;
        let stop = reached.map(|(limit, may_yield)| Stop { rule, limit, may_yield, left: left() });
        self.grammar.stops.extend(stop);
    }
}
