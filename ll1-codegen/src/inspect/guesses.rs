//! Stands in for the `#[when]` conditions that are Rust: one is taken to hold if its alternative
//! matches.
//!
//! That is what `#[backtrack]` does, so a row with such a condition gets another in front of it,
//! which tries the guarded alternatives and then goes on to the rest.

use ll1_decide::table::{Entry, Item, Row, RowMethod, search_in_trials};
use std::borrow::Cow;

/// The `index` of the entry that goes on to the unguarded alternatives. It is no production.
pub(super) const THE_REST: usize = usize::MAX;

pub(super) struct Guesses<'a> {
    pub rows: Cow<'a, [Row]>,
    /// The unknown conditions, and those that share a row with one.
    guessed: Vec<usize>,
}

impl<'a> Guesses<'a> {
    pub fn new(rows: &'a [Row], is_unknown: impl Fn(usize) -> bool) -> Self {
        let mut guesses = Self { rows: Cow::Borrowed(rows), guessed: Vec::new() };
        let mut fronts: Vec<_> = (0..rows.len()).collect();
        let mut added = Vec::new();
        for (number, row) in rows.iter().enumerate() {
            let conditions = || row.alternatives.iter().filter_map(|it| it.condition);
            if !conditions().any(&is_unknown) {
                continue;
            }
            guesses.guessed.extend(conditions());
            if !row.method.is_tried() {
                fronts[number] = rows.len() + added.len();
                added.push(number);
            }
        }
        if !added.is_empty() {
            guesses.add_fronts(&added, &fronts);
        }
        guesses
    }

    pub fn is_guessed(&self, condition: usize) -> bool {
        self.guessed.contains(&condition)
    }

    /// `fronts` says for each row where its callers are to go.
    fn add_fronts(&mut self, numbers: &[usize], fronts: &[usize]) {
        let rows = self.rows.to_mut();
        for item in
            rows.iter_mut().flat_map(|row| &mut row.alternatives).flat_map(|it| &mut it.body)
        {
            if let Item::Call { row, .. } = item {
                *row = fronts[*row];
            }
        }
        for &number in numbers {
            let body = vec![Item::Call { row: number, is_level: false }];
            let (mut rest, mut alternatives) =
                (Entry { index: THE_REST, body, ..Entry::default() }, Vec::new());
            for entry in &mut rows[number].alternatives {
                if entry.condition.is_some() {
                    let never = Entry { condition: entry.condition, ..Entry::default() };
                    alternatives.push(std::mem::replace(entry, never));
                } else {
                    rest.first.union_with(&entry.first);
                    rest.guide.union_with(&entry.guide);
                    rest.can_be_empty |= entry.can_be_empty;
                }
            }
            alternatives.push(rest);
            let (id, rule) = (rows[number].nonterminal, rows[number].rule.clone());
            rows.push(Row { rule, ..Row::new(id, alternatives, RowMethod::Backtrack) });
        }
        search_in_trials(rows);
    }
}
