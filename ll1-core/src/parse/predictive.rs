//! The non-recursive predictive parser.

use super::{Failure, Machine, Run, Step};
use crate::{Analysis, Grammar, NonterminalId, Symbol, Table, TerminalId, TooLarge};

/// The most [work](Machine::work) that a predictive parser may do on `length` terminals. Only left
/// recursion, or a grammar that spends hundreds of rules on each terminal, comes near it.
pub const fn step_limit(length: usize) -> TooLarge {
    TooLarge { limit: length.saturating_mul(500).saturating_add(1_000_000), unit: "parser steps" }
}

/// Parses by the LL(1) table. Where a cell has a conflict, its first production is taken.
pub fn with_table(
    grammar: &Grammar,
    analysis: &Analysis,
    start: NonterminalId,
    input: &[TerminalId],
) -> Run {
    let (table, refusal) = (Table::new(grammar, analysis), step_limit(input.len()));
    let mut machine = Machine::new(grammar, start);
    while machine.work() <= refusal.limit {
        let next = input.get(machine.position()).copied().unwrap_or(TerminalId::END);
        let step = match machine.stack().last() {
            None if machine.position() == input.len() => return machine.accept(),
            None => None,
            Some(&Symbol::Terminal(top)) => (top == next).then_some(Step::Match(top)),
            Some(&Symbol::Nonterminal(top)) => {
                table.cell(top, next).first().copied().map(Step::Expand)
            }
        };
        match step {
            Some(step) => machine.apply(step),
            None => return machine.reject(analysis, next),
        }
    }
    machine.fail(Failure::TooLarge(refusal))
}
