//! The faults that show only when a mode's patterns are run together.

use super::automaton::{Cause, Limit, MAX_TABLE_STATES};
use super::errors;
use super::mode::{ModeLexer, named, rank};
use super::plan::Plan;
use super::sample_text::Sampler;
use indexmap::IndexSet;
use ll1_core::TerminalId;
use ll1_model::Diagnostic;
use ll1_model::{Grammar, Mode, Pattern, PatternText};

/// Reports each pair of patterns between which some text leaves no way to choose.
pub(super) fn ties(grammar: &Grammar, mode: &Mode, lexer: &ModeLexer, out: &mut Vec<Diagnostic>) {
    let mut reported = IndexSet::new();
    // States are in breadth-first order, so the first to show a tie has the shortest text.
    for (state, matching) in lexer.matches.iter().enumerate() {
        for equals in contenders(grammar, mode, matching) {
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
            is_excused[pattern] |= lexer.outcomes[pattern] == lexer.outcomes[matching[0]];
        }
        // A tie has its own report.
        contenders(grammar, mode, matching).flatten().for_each(|&p| is_excused[p] = true);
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
        let fallback = matching.iter().copied().find(|&p| is_regex(&mode.patterns[p]));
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

/// The error for a scanner that its table cannot hold. Only very many patterns come to that, as the
/// limits on building the automaton stop any other sooner.
pub(super) fn table_size(grammar: &Grammar, (mode, plan): (&Mode, &Plan)) -> Option<Diagnostic> {
    let patterns = &plan.oversized_scanner()?.patterns;
    let last = named(grammar, &mode.patterns[*patterns.last()?]);
    let (limit, cause) = (Limit::TableStates(MAX_TABLE_STATES), Cause::Number(mode.patterns.len()));
    Some(errors::too_large(&last, limit, cause))
}

/// Of the patterns that match one text, those of the highest rank; and behind a soft keyword, the
/// best of those that it may be read as.
fn contenders<'a>(
    grammar: &Grammar,
    mode: &'a Mode,
    matching: &'a [usize],
) -> impl Iterator<Item = &'a [usize]> {
    let mut ranks = matching.chunk_by(|&a, &b| rank(&mode.patterns[a]) == rank(&mode.patterns[b]));
    let best = ranks.next();
    let winner = best.and_then(|best| mode.patterns[best[0]].token);
    let is_soft = winner.is_some_and(|token| grammar.token(token).soft);
    best.into_iter().chain(ranks.find(|equals| is_soft && is_regex(&mode.patterns[equals[0]])))
}

fn is_regex(pattern: &Pattern) -> bool {
    matches!(pattern.text, PatternText::Regex(_))
}

fn shortest_text(lexer: &ModeLexer, state: usize) -> Vec<u8> {
    Sampler::new(lexer, |goal| goal == state).walk(&mut |_| 0).unwrap_or_default()
}
