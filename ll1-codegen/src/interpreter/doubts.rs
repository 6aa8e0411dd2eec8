//! Whether a grammar may accept an input while some of its choices are still in doubt.
//!
//! A fix is tried on a grammar that can have other conflicts, and whose conditions are Rust. Each
//! such choice becomes a question for the walker, and the walk is repeated with other answers.

use super::host::{Progress, Reader, Rule, Stuck, Tok, Tokens, Walker};
use super::with_rules;
use indexmap::IndexSet;
use ll1_core::{LeftRecursion, TerminalSet, Tree};
use ll1_decide::table::{Row, RowMethod, Table};
use ll1_decide::{Decided, Fault};

/// For all the walks of one input together, and for those of all inputs.
const MAX_STEPS: usize = 20_000;
const MAX_TOTAL_STEPS: usize = 400_000;

/// The condition on entering left recursion, where no walk can tell.
const ENDLESS: usize = usize::MAX;

/// For the sentence of each tree, whether some answers lead through it. `None` is no verdict.
pub(crate) fn accepts(decided: &Decided, trees: &[&Tree]) -> Vec<Option<bool>> {
    if trees.is_empty() {
        return Vec::new();
    }
    let starts = &decided.lowered.grammar.starts;
    let mut total_left = MAX_TOTAL_STEPS;
    with_rules(
        &rows_with_questions(decided),
        |_, _| &[],
        |rules| {
            let verdict = |tree: &&Tree| {
                let start = tree.nodes()[0].symbol.nonterminal()?;
                let entry = starts.iter().position(|&id| id == start)?;
                let input: Vec<_> = tree.terminals().map(Tok::plain).collect();
                let allowed = total_left.min(MAX_STEPS);
                let mut steps_left = allowed;
                let verdict = try_all_answers(rules, entry, &input, &mut steps_left);
                total_left -= allowed - steps_left;
                verdict
            };
            trees.iter().map(verdict).collect()
        },
    )
}

fn try_all_answers(
    rules: &[Rule],
    entry: usize,
    mut input: &[Tok],
    steps_left: &mut usize,
) -> Option<bool> {
    // In the order in which they were first asked, each with its position and number.
    let mut answers: Vec<((usize, usize), bool)> = Vec::new();
    loop {
        let holds =
            &mut |_: &mut dyn Tokens<'static>, at, number| answer(&mut answers, (at, number));
        let (reader, mut walker) = (&mut Reader { tokens: &mut input, holds }, Walker::new(rules));
        let mut progress = Progress::new(walker.start(entry), 0);
        while !progress.is_done {
            *steps_left = steps_left.checked_sub(1)?;
            match walker.step(&mut progress, reader) {
                Ok(_) => {}
                Err(Stuck::TooAmbiguous(..)) => return None,
                Err(_) => break,
            }
        }
        answers.iter().all(|&((_, number), _)| number != ENDLESS).then_some(())?;
        let last_yes = answers.iter().rposition(|&(_, yes)| yes).filter(|_| !progress.is_done);
        let Some(last_yes) = last_yes else { return Some(progress.is_done) };
        answers.truncate(last_yes + 1);
        answers[last_yes].1 = false;
    }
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
    let recursion = LeftRecursion::new(&decided.plain, &decided.analysis);
    let undecided = decided.faults.iter().filter_map(|fault| match *fault {
        Fault::Conflict { nonterminal, .. } | Fault::LookaheadTooLarge(nonterminal) => {
            Some(nonterminal)
        }
        Fault::LeftRecursion(_) | Fault::Shadowed { .. } => None,
    });
    let undecided: IndexSet<_> = undecided.collect();
    for row in &mut rows {
        let Some(id) = row.nonterminal else { continue };
        if recursion.contains(id) && !matches!(row.method, RowMethod::Adaptive(_)) {
            (row.method, row.commits) = (RowMethod::OneToken, true);
            row.alternatives.iter_mut().for_each(|it| it.condition = Some(ENDLESS));
        } else if undecided.contains(&id) {
            ask_where_guides_overlap(row, &mut numbers);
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
