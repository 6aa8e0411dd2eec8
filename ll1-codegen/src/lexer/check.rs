//! The faults that show only when a mode's patterns are run together.

use super::errors;
use super::example::Walker;
use super::mode::{ModeLexer, named, rank};
use crate::diagnostic::Diagnostic;
use crate::model::{Grammar, Mode, PatternText};
use ll1_core::TerminalId;
use std::collections::BTreeSet;

/// Reports each pair of patterns between which some text leaves no way to choose.
pub(super) fn ties(grammar: &Grammar, mode: &Mode, lexer: &ModeLexer, out: &mut Vec<Diagnostic>) {
    let rank_of = |index: usize| rank(&mode.patterns[index]);
    let is_soft = |index: usize| mode.patterns[index].token.is_some_and(|t| grammar.token(t).soft);
    let mut reported = BTreeSet::new();
    // States are in breadth-first order, so the first to show a tie has the shortest text.
    for (state, matching) in lexer.matches.iter().enumerate() {
        // Behind a soft keyword, the choice among the other patterns matters too.
        let deciding_ranks = if matching.first().is_some_and(|&p| is_soft(p)) { 2 } else { 1 };
        for equals in matching.chunk_by(|&a, &b| rank_of(a) == rank_of(b)).take(deciding_ranks) {
            let first = equals[0];
            let priority = mode.patterns[first].priority;
            // Once mended, a broken pattern of higher priority may settle the tie.
            if lexer.broken.iter().any(|&broken| mode.patterns[broken].priority > priority) {
                continue;
            }
            for &other in equals.iter().filter(|&&p| lexer.outcomes[p] != lexer.outcomes[first]) {
                if reported.insert((first, other)) {
                    let [first, other] = [first, other].map(|p| named(grammar, &mode.patterns[p]));
                    out.push(errors::tie(&first, &other, &shortest_text(lexer, state)));
                }
            }
        }
    }
}

/// Reports each pattern that loses on every text that it matches.
pub(super) fn losers(grammar: &Grammar, mode: &Mode, lexer: &ModeLexer, out: &mut Vec<Diagnostic>) {
    let mut first_match = vec![None; mode.patterns.len()];
    let mut is_excused = vec![false; mode.patterns.len()];
    lexer.broken.iter().for_each(|&pattern| is_excused[pattern] = true);
    for (state, matching) in lexer.matches.iter().enumerate() {
        for &pattern in matching {
            first_match[pattern].get_or_insert(state);
            // A tie has its own report, and a soft keyword gives way where it is not expected.
            let winner = &mode.patterns[matching[0]];
            is_excused[pattern] |= rank(&mode.patterns[pattern]) == rank(winner)
                || lexer.outcomes[pattern] == lexer.outcomes[matching[0]]
                || winner.token.is_some_and(|token| grammar.token(token).soft);
        }
    }
    for (index, pattern) in mode.patterns.iter().enumerate().filter(|(i, _)| !is_excused[*i]) {
        let loser = named(grammar, pattern);
        out.push(match first_match[index] {
            Some(state) => {
                let winner = named(grammar, &mode.patterns[lexer.matches[state][0]]);
                errors::never_wins(&loser, &winner, &shortest_text(lexer, state))
            }
            None => errors::matches_nothing(&loser),
        });
    }
}

/// Pairs each soft keyword with the token that it is read as where it is not expected.
pub(super) fn soft_keywords(
    grammar: &Grammar,
    mode: &Mode,
    lexer: &ModeLexer,
    out: &mut Vec<Diagnostic>,
) -> Vec<(TerminalId, TerminalId)> {
    let is_regex = |index: &usize| matches!(mode.patterns[*index].text, PatternText::Regex(_));
    let mut fallbacks = Vec::new();
    for (index, pattern) in mode.patterns.iter().enumerate() {
        let Some(token) = pattern.token.filter(|&token| grammar.token(token).soft) else {
            continue;
        };
        let keyword = named(grammar, pattern);
        let PatternText::Literal { bytes, .. } = &pattern.text else {
            out.push(errors::soft_pattern(&keyword));
            continue;
        };
        let matching = lexer.state_after(bytes).map_or(&[][..], |state| &lexer.matches[state]);
        let fallback = matching.iter().copied().find(is_regex);
        let with_effect =
            fallback.into_iter().chain([index]).find(|&p| lexer.outcomes[p].has_effect());
        match (fallback.and_then(|fallback| lexer.outcomes[fallback].token), with_effect) {
            (_, Some(culprit)) => {
                let culprit = named(grammar, &mode.patterns[culprit]);
                out.push(errors::soft_with_effect(&keyword, &culprit));
            }
            (Some(fallback), None) => fallbacks.push((token, fallback)),
            (None, None) if lexer.broken.is_empty() => {
                out.push(errors::soft_without_fallback(&keyword, bytes));
            }
            // The pattern meant for it may be one of the broken ones.
            (None, None) => {}
        }
    }
    fallbacks
}

fn shortest_text(lexer: &ModeLexer, state: usize) -> Vec<u8> {
    Walker::new(lexer, |goal| goal == state).walk(&mut |_| 0).unwrap_or_default()
}
