//! What a reading still has to match, as a stack of places in the table's alternatives.

use crate::table::{Item, Row};
use indexmap::IndexSet;
use std::rc::Rc;

/// The rest of an alternative, which is never empty.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Rest {
    pub row: usize,
    pub alternative: usize,
    pub from: usize,
}

impl Rest {
    /// `None` if the alternative has no symbols.
    pub fn whole(rows: &[Row], row: usize, alternative: usize) -> Option<Self> {
        let is_empty = rows[row].alternatives[alternative].body.is_empty();
        (!is_empty).then_some(Self { row, alternative, from: 0 })
    }

    /// Its first symbol, and what comes after that.
    pub fn split(self, rows: &[Row]) -> (Item, Option<Self>) {
        let body = &rows[self.row].alternatives[self.alternative].body;
        let after = Self { from: self.from + 1, ..self };
        (body[self.from], (after.from < body.len()).then_some(after))
    }
}

/// Equal stacks have equal ids.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Stack(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Top {
    Rest(Rest, Stack),
    /// Whatever comes after the use of this row in which the choice is made. It is unknown, but the
    /// same for every reading that has not got there yet.
    OwnCaller(usize),
    /// Whatever can come after any use of this row.
    AnyCaller(usize),
    /// The end of input has been read.
    Done,
}

#[derive(Default)]
pub(super) struct Stacks {
    tops: IndexSet<Top>,
    /// For each stack, whether it rests on [`Top::OwnCaller`].
    is_exact: Vec<bool>,
}

impl Stacks {
    pub fn with_top(&mut self, top: Top) -> Stack {
        let (index, is_new) = self.tops.insert_full(top);
        if is_new {
            self.is_exact.push(match top {
                Top::Rest(_, below) => self.is_exact(below),
                _ => matches!(top, Top::OwnCaller(_)),
            });
        }
        Stack(index)
    }

    /// Pushes each in turn.
    pub fn push(&mut self, below: Stack, rests: impl IntoIterator<Item = Rest>) -> Stack {
        rests.into_iter().fold(below, |below, rest| self.with_top(Top::Rest(rest, below)))
    }

    pub fn top(&self, stack: Stack) -> Top {
        self.tops[stack.0]
    }

    /// Whether two readings with this stack are sure to go on alike.
    pub fn is_exact(&self, stack: Stack) -> bool {
        self.is_exact[stack.0]
    }

    /// Whether it is inside some construct twice, so that deeper ones would follow without end.
    pub fn nests(&self, mut stack: Stack) -> bool {
        let mut rests = Vec::new();
        while let Top::Rest(rest, below) = self.top(stack) {
            if rests.contains(&rest) {
                return true;
            }
            rests.push(rest);
            stack = below;
        }
        false
    }
}

/// Where the parser goes on after each row.
pub(super) struct Callers {
    /// For each row, what comes after each call of it, or else the row that ends in that call.
    calls: Vec<Vec<Result<Rest, usize>>>,
    is_entry_point: Vec<bool>,
    known: Vec<Option<Rc<Continuations>>>,
}

/// All that can come right after a row.
#[derive(Default)]
pub(super) struct Continuations {
    pub rests: Vec<Rest>,
    pub can_end_input: bool,
}

impl Callers {
    pub fn new(rows: &[Row]) -> Self {
        let mut calls = vec![Vec::new(); rows.len()];
        for (number, row) in rows.iter().enumerate() {
            for alternative in 0..row.alternatives.len() {
                let mut rest = Rest::whole(rows, number, alternative);
                while let Some((item, after)) = rest.map(|it| it.split(rows)) {
                    if let Item::Call { row: callee, .. } = item {
                        calls[callee].push(after.ok_or(number));
                    }
                    rest = after;
                }
            }
        }
        let is_entry_point = rows.iter().map(|row| row.nonterminal.is_none()).collect();
        Self { calls, is_entry_point, known: vec![None; rows.len()] }
    }

    pub fn after(&mut self, row: usize) -> Rc<Continuations> {
        let find = || {
            let (mut found, mut ended) = (Continuations::default(), IndexSet::from([row]));
            let mut done = 0;
            while let Some(&row) = ended.get_index(done) {
                found.can_end_input |= self.is_entry_point[row];
                for &call in &self.calls[row] {
                    match call {
                        Ok(rest) => found.rests.push(rest),
                        Err(caller) => _ = ended.insert(caller),
                    }
                }
                done += 1;
            }
            Rc::new(found)
        };
        let found = self.known[row].clone().unwrap_or_else(find);
        self.known[row].insert(found).clone()
    }
}
