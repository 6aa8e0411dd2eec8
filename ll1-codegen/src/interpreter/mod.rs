//! Runs a grammar's decisions without generating its parser: for `ll1 parse`, and for the trial of
//! a fix.
//!
//! It makes no choice of its own. The walker that generated parsers use for exact errors, trials and
//! recovery is compiled here from the same files, and walks the same table.

#[cfg(feature = "inspect")]
pub(crate) mod conditions;
mod doubts;
pub(crate) mod host;

pub(crate) use doubts::accepts;

use host::{Alternative, Method, Next, Predictor, Rule, Set, Symbol, Tok, Undo};
use ll1_decide::predict;
use ll1_decide::table::{Entry, Item, Row, RowMethod};

/// Lends `job` the rows in the form in which a generated parser has them as constants.
pub(crate) fn with_rules<'u, T>(
    rows: &[Row],
    undo: impl Fn(usize, usize) -> &'u [Undo],
    job: impl FnOnce(&[Rule<'_>]) -> T,
) -> T {
    let bodies: Vec<Vec<_>> =
        rows.iter().map(|row| row.alternatives.iter().map(body).collect()).collect();
    let alternatives = |(number, row): (usize, &Row)| -> Vec<_> {
        let alternative = |(index, entry): (usize, &Entry)| Alternative {
            first: Set(entry.first.clone()),
            guide: Set(entry.guide.clone()),
            can_be_empty: entry.can_be_empty,
            condition: entry.condition,
            body: &bodies[number][index],
            undo: undo(number, index),
        };
        row.alternatives.iter().enumerate().map(alternative).collect()
    };
    let alternatives: Vec<_> = rows.iter().enumerate().map(alternatives).collect();
    let tests: Vec<_> = rows.iter().map(tests).collect();
    let paths: Vec<Vec<_>> =
        tests.iter().map(|all| all.iter().map(|(sets, to)| (&sets[..], *to)).collect()).collect();
    let edges: Vec<_> = rows.iter().map(edges).collect();
    let states: Vec<Vec<_>> =
        edges.iter().map(|it| it.iter().map(Vec::as_slice).collect()).collect();
    let predictor = |number: usize| {
        let RowMethod::Adaptive(it) = &rows[number].method else { return None };
        Some(Predictor {
            is_tried: it.is_tried,
            recursive: &it.recursive,
            ..host::predictor(number, &rows[number].rule, &states[number])
        })
    };
    let predictors: Vec<_> = (0..rows.len()).map(predictor).collect();
    let rule = |(number, row): (usize, &Row)| Rule {
        alternatives: &alternatives[number],
        method: match row.method {
            RowMethod::OneToken => Method::OneToken,
            RowMethod::Lookahead(k, _) => Method::Lookahead(k, &paths[number]),
            RowMethod::Backtrack => Method::Backtrack,
            RowMethod::Adaptive(_) => {
                predictors[number].as_ref().map_or(Method::OneToken, Method::Adaptive)
            }
        },
        // Only recovery reads it.
        shortest: 0,
        open_row: row.open_row,
        commits: row.commits,
    };
    job(&rows.iter().enumerate().map(rule).collect::<Vec<_>>())
}

fn body(entry: &Entry) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for &item in &entry.body {
        match item {
            Item::Token(id) => symbols.push(Symbol::Token(Tok::plain(id))),
            Item::Call { row, is_level: false } => symbols.push(Symbol::Rule(row)),
            Item::Call { row, .. } => {
                symbols.extend([Symbol::Enter, Symbol::Rule(row), Symbol::Leave])
            }
        }
    }
    symbols
}

fn tests(row: &Row) -> Vec<(Vec<Set>, usize)> {
    let RowMethod::Lookahead(_, paths) = &row.method else { return Vec::new() };
    paths.iter().map(|(sets, taken)| (sets.iter().cloned().map(Set).collect(), *taken)).collect()
}

/// Those of each state of the row's automaton.
fn edges(row: &Row) -> Vec<Vec<(Set, Next)>> {
    let RowMethod::Adaptive(predictor) = &row.method else { return Vec::new() };
    let edge = |(tokens, next): &(_, predict::Next)| {
        let next = match *next {
            predict::Next::Take(position) => Next::Take(position),
            predict::Next::State(state) => Next::State(state),
            predict::Next::Search => Next::Search,
        };
        (Set(Clone::clone(tokens)), next)
    };
    predictor.automaton.states.iter().map(|edges| edges.iter().map(edge).collect()).collect()
}
