//! Finds the conflicts that the subset construction may mend, and keeps its work within bounds.

use super::determinise::{Attempt, Made, Reach, Thread, overlapping};
use super::facts::Facts;
use super::history::Round;
use super::{MarkedGrammar, Strategy, failures, shape};
use crate::NonterminalId;
use std::collections::HashSet;

/// The most threads that mending one conflict may look at, and that all of them together may.
const MAX_WORK: usize = 8_000;
const MAX_WASTED_WORK: usize = 100_000;
/// How many levels of groups and rules a doubt about where one ends is followed out through.
const MAX_ROUNDS: usize = 8;

/// Mends conflicts between the alternatives of one nonterminal.
pub(super) fn factor_prefixes(grammar: &mut MarkedGrammar) -> Round {
    let (round, _) = rewrite_each(grammar, |rewriter, id, threads| {
        let has_other_means = rewriter.source[id].strategy != Strategy::OneToken
            || threads.iter().any(|thread| thread.selection.preferred);
        let groups = overlapping(threads, rewriter.facts).into_iter().flat_map(|group| {
            let is_predicted = rewriter.source.is_adaptive(id)
                && !group.iter().any(|thread| thread.selection.preferred);
            if group.len() == 1 || is_predicted {
                return all_unchanged(group);
            }
            let mut attempt = |reach| rewriter.attempt(id, reach, group.clone());
            attempt(Reach::Substitution)
                .or_else(|| has_other_means.then(|| attempt(Reach::Prefixes))?)
                .unwrap_or_else(|| all_unchanged(group))
        });
        groups.collect()
    });
    round
}

fn all_unchanged(threads: Vec<Thread>) -> Vec<Made> {
    threads.into_iter().map(Thread::unchanged).collect()
}

/// Mends conflicts between the end of a symbol and what comes after it in an alternative.
pub(super) fn merge_with_what_follows(grammar: &mut MarkedGrammar) -> Vec<Round> {
    // Only once `a* a` is mended does it show that it may go on after its last `a`.
    let next_round = |_| {
        let (round, has_mended) = merge_visible_clashes(grammar);
        has_mended.then_some(round)
    };
    (0..MAX_ROUNDS).map_while(next_round).collect()
}

fn merge_visible_clashes(grammar: &mut MarkedGrammar) -> (Round, bool) {
    rewrite_each(grammar, |rewriter, id, threads| {
        let mended = threads.into_iter().flat_map(|thread| {
            let body = &thread.body;
            let clashes = (0..body.steps.len()).any(|index| rewriter.facts.clashes(body, index));
            let attempt =
                clashes.then(|| rewriter.attempt(id, Reach::Sequences, vec![thread.clone()]));
            attempt.flatten().unwrap_or_else(|| vec![thread.unchanged()])
        });
        mended.collect()
    })
}

/// Replaces the alternatives of each nonterminal that is in use and allows it, and says whether any
/// conflict was mended.
fn rewrite_each(
    grammar: &mut MarkedGrammar,
    rewrite: impl Fn(&mut Rewriter, NonterminalId, Vec<Thread>) -> Vec<Made>,
) -> (Round, bool) {
    let (source, facts) = (grammar.clone(), Facts::new(grammar));
    let mut work = grammar.starts.clone();
    let mut seen = HashSet::new();
    let round = Round::default();
    let mut rewriter =
        Rewriter { source: &source, facts: &facts, grammar, round, has_mended: false };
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
    ) -> Option<Vec<Made>> {
        let size_before = self.grammar.nonterminals.len();
        // Once failures have cost enough, the rest get only the room that easy cases need.
        let budget =
            if self.grammar.wasted_work < MAX_WASTED_WORK { MAX_WORK } else { MAX_WORK / 20 };
        let budget = budget + 8 * threads.len();
        let key = failures::key(self.source[id].owner, reach, &threads);
        if let Some(work) = self.grammar.failures.spare(key, budget) {
            self.grammar.wasted_work += work;
            return None;
        }
        let mut attempt = Attempt::new((self.source, self.facts), self.grammar, id, reach, budget);
        let made = attempt.run(threads);
        let (work, states, merges) = (budget - attempt.work_left, attempt.moves, attempt.merges);
        let made = made.filter(|made| {
            let alternatives: Vec<_> = made.iter().map(|(it, _)| it.clone()).collect();
            shape::can_be_written(self.grammar, id, &alternatives)
        });
        self.grammar.failures.record(key, made.is_none().then_some(work));
        if made.is_some() {
            self.has_mended = true;
            self.round.states.extend(states);
            self.round.merges.extend(merges);
        } else {
            self.grammar.wasted_work += work;
            self.grammar.nonterminals.truncate(size_before);
        }
        made
    }
}
