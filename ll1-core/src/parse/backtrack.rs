//! Recursive descent with full backtracking.

use super::{Failure, Machine, Run, Step};
use crate::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet, TooLarge};

/// Tries alternatives in order, without looking ahead, and on a dead end goes back to the latest
/// choice that has another, even into a rule that has already matched.
///
/// This finds a tree for every sentence of any grammar without left recursion, but may take
/// exponential time; it gives up after `max_steps` of [work](Machine::work).
///
/// ```
/// use ll1_core::parse::{self, Step};
/// use ll1_core::{TerminalId, notation};
///
/// let grammar = notation::read("S -> a b | a")?.grammar;
/// let run = parse::with_backtracking(&grammar, grammar.starts()[0], &[TerminalId::new(1)], 100);
/// assert!(run.steps.contains(&Step::Retreat { keep: 0 }));
/// assert_eq!(run.outcome.unwrap().bracketed(&grammar), "S(a)");
/// # Ok::<(), notation::Error>(())
/// ```
pub fn with_backtracking(
    grammar: &Grammar,
    start: NonterminalId,
    input: &[TerminalId],
    max_steps: usize,
) -> Run {
    let mut search = Search { machine: Machine::new(grammar, start), choices: Vec::new() };
    let (mut furthest, mut expected) = (0, TerminalSet::new());
    while search.machine.work() <= max_steps {
        let position = search.machine.position();
        if position > furthest {
            (furthest, expected) = (position, TerminalSet::new());
        }
        let wanted = match search.machine.stack().last().copied() {
            None if position == input.len() => return search.machine.accept(),
            None => Some(TerminalId::END),
            Some(Symbol::Terminal(top)) if input.get(position) == Some(&top) => {
                search.machine.apply(Step::Match(top));
                continue;
            }
            Some(Symbol::Terminal(top)) => Some(top),
            Some(Symbol::Nonterminal(top)) if search.choose(grammar.alternatives(top)) => continue,
            Some(Symbol::Nonterminal(_)) => None,
        };
        if let Some(terminal) = wanted.filter(|_| position == furthest) {
            expected.insert(terminal);
        }
        if !search.retreat() {
            return search.machine.fail(Failure::Rejected { position: furthest, expected });
        }
    }
    search.machine.fail(Failure::TooLarge(TooLarge { limit: max_steps, unit: "parser steps" }))
}

struct Search<'g> {
    machine: Machine<'g>,
    /// Where a choice was made, and the alternatives that it has not yet tried.
    choices: Vec<(usize, &'g [ProductionId])>,
}

impl<'g> Search<'g> {
    /// Takes the first of the alternatives, if there is one.
    fn choose(&mut self, alternatives: &'g [ProductionId]) -> bool {
        let Some((&first, others)) = alternatives.split_first() else { return false };
        if !others.is_empty() {
            self.choices.push((self.machine.mark(), others));
        }
        self.machine.apply(Step::Expand(first));
        true
    }

    /// Makes the latest open choice differently, if there is one.
    fn retreat(&mut self) -> bool {
        let Some((keep, untried)) = self.choices.pop() else { return false };
        self.machine.apply(Step::Retreat { keep });
        self.choose(untried)
    }
}
