//! Whether a grammar may accept an input while some of its choices are still in doubt.
//!
//! A fix is tried on a grammar that can have other conflicts, and whose conditions are Rust. Each
//! such choice becomes a question for the walker, and the walk is repeated with other answers.

use super::host::{Progress, Reader, Stuck, Tok, Tokens, Walker};
use super::with_rules;
use ll1_core::{TerminalSet, Tree};
use ll1_decide::table::{Row, RowMethod, Table};
use ll1_decide::{Decided, Fault};

/// For all the walks of one input together.
const MAX_STEPS: usize = 20_000;

/// The condition on entering left recursion, where no walk can tell.
const ENDLESS: usize = usize::MAX;

/// False only if the parser is sure to reject the sentence of `tree`.
pub(crate) fn may_accept(decided: &Decided, tree: &Tree) -> bool {
    let start = tree.nodes()[0].symbol.nonterminal();
    let mut starts = decided.lowered.grammar.starts.iter();
    let Some(entry) = starts.position(|&id| Some(id) == start) else { return true };
    let input: Vec<_> = tree.terminals().map(Tok::plain).collect();
    with_rules(
        &rows_with_questions(decided),
        |_, _| &[],
        |rules| {
            // In the order in which they were first asked, each with its position and number.
            let mut answers: Vec<((usize, usize), bool)> = Vec::new();
            let mut steps_left = MAX_STEPS;
            loop {
                let holds = &mut |_: &mut dyn Tokens<'static>, at, number| {
                    answer(&mut answers, (at, number))
                };
                let (reader, mut walker) =
                    (&mut Reader { tokens: &mut &input[..], holds }, Walker::new(rules));
                let mut progress = Progress::new(walker.start(entry), 0);
                let stuck = loop {
                    if let Err(stuck) = walker.step(&mut progress, reader) {
                        break stuck;
                    }
                    steps_left -= 1;
                    if progress.is_done || steps_left == 0 {
                        return true;
                    }
                };
                if matches!(stuck, Stuck::TooAmbiguous(..)) {
                    return true;
                }
                if answers.iter().any(|&((_, number), _)| number == ENDLESS) {
                    return true;
                }
                let Some(last_yes) = answers.iter().rposition(|&(_, yes)| yes) else {
                    return false;
                };
                answers.truncate(last_yes + 1);
                answers[last_yes].1 = false;
            }
        },
    )
}

fn answer(answers: &mut Vec<((usize, usize), bool)>, question: (usize, usize)) -> bool {
    answers.iter().find(|(known, _)| *known == question).map(|&(_, yes)| yes).unwrap_or_else(|| {
        answers.push((question, question.1 != ENDLESS));
        question.1 != ENDLESS
    })
}

fn rows_with_questions(decided: &Decided) -> Vec<Row> {
    let mut rows = Table::new(decided).rows;
    let mut numbers = decided.lowered.conditions.len()..;
    for row in &mut rows {
        let Some(id) = row.nonterminal else { continue };
        for fault in &decided.faults {
            match *fault {
                Fault::LeftRecursion(ref group) if group.contains(&id) => {
                    row.alternatives.iter_mut().for_each(|it| it.condition = Some(ENDLESS));
                    row.commits = true;
                }
                Fault::Conflict { nonterminal, .. } | Fault::LookaheadTooLarge(nonterminal)
                    if nonterminal == id =>
                {
                    ask_where_guides_overlap(row, &mut numbers);
                }
                _ => {}
            }
        }
    }
    rows
}

fn ask_where_guides_overlap(row: &mut Row, numbers: &mut impl Iterator<Item = usize>) {
    (row.method, row.commits) = (RowMethod::OneToken, true);
    let mut later = TerminalSet::new();
    for entry in row.alternatives.iter_mut().rev().filter(|it| it.condition.is_none()) {
        entry.condition = entry.guide.intersects(&later).then(|| numbers.next()).flatten();
        later.union_with(&entry.guide);
    }
}
