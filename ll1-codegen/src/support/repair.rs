//! Mending one token. Every edit near the fault is tried, and the one that lets the most input
//! follow wins.

use super::{Checkpoint, Making, Repairer, State, TOKENS, Tok, Vec};

/// How many tokens, from the fault's on, a repair must get past to count.
pub const MIN_RUN: usize = 3;

/// How far repairs are compared. An unclosed bracket may show only much later.
const HORIZON: usize = 4096;

#[derive(Clone, Copy)]
pub enum Edit {
    Insert(Tok),
    Delete,
    Replace(Tok),
}

/// Whether the token is punctuation.
pub fn is_mark(token: Tok) -> bool {
    let name = TOKENS.iter().find(|it| it.token == token && it.is_literal);
    name.is_some_and(|it| !it.name.starts_with(char::is_alphanumeric))
}

/// Every edit, the likeliest first: punctuation is what people leave out.
fn edits() -> impl Iterator<Item = Edit> {
    let tokens = TOKENS.iter().map(|it| it.token).filter(|&it| it != Tok::End);
    let marks = tokens.clone().filter(|&it| is_mark(it));
    let words = tokens.rev().filter(|&it| !is_mark(it));
    let insertions = marks.clone().map(Edit::Insert).chain([Edit::Delete]);
    insertions.chain(words.clone().map(Edit::Insert)).chain(marks.chain(words).map(Edit::Replace))
}

impl<P> Repairer<'_, P> {
    /// Of repairs that get equally far, the one nearest to the fault.
    pub fn best_repair(&mut self) -> Option<(Checkpoint, Edit)> {
        let edits: Vec<_> = edits().collect();
        let (mut repairs, mut running) = (Vec::new(), Vec::new());
        for checkpoint in self.checkpoints.clone().into_iter().rev() {
            let entry = self.tokens.get(checkpoint.at);
            let can_make = |edit: &Edit| {
                entry.making == Making::Real
                    && (entry.kind != Tok::End || matches!(edit, Edit::Insert(_)))
            };
            for edit in edits.iter().copied().filter(can_make) {
                let (first, resume) = match edit {
                    Edit::Insert(token) => (Some(token), checkpoint.at),
                    Edit::Delete => (None, checkpoint.at + 1),
                    Edit::Replace(token) => (Some(token), checkpoint.at + 1),
                };
                let states = self.states_after(checkpoint.state, first, resume..self.at + 1);
                running.extend(states.into_iter().map(|state| (repairs.len(), state)));
                repairs.push((checkpoint, edit));
            }
        }
        self.race(running).map(|winner| repairs[winner])
    }

    pub fn apply(&mut self, edit: Edit) {
        match edit {
            Edit::Insert(token) => self.tokens.insert(self.at, token, false),
            Edit::Delete => self.tokens.remove(self.at..self.at + 1),
            Edit::Replace(token) => {
                let entry = self.tokens.get_mut(self.at);
                (entry.kind, entry.making, entry.width) = (token, Making::Substituted, 1);
            }
        }
    }

    /// Where `state` gets to with `first` and then the tokens at `positions`.
    pub fn states_after(
        &mut self,
        state: State,
        first: Option<Tok>,
        positions: core::ops::Range<usize>,
    ) -> Vec<State> {
        let mut states = alloc::vec![state];
        for kind in first.into_iter().chain(positions.map(|at| self.tokens.get(at).kind)) {
            for state in core::mem::take(&mut states) {
                self.walker.advance(state, kind, None, &mut states);
            }
            if states.is_empty() {
                break;
            }
        }
        states
    }

    /// Runs the repairs side by side from just after the fault, until one is left.
    fn race(&mut self, mut running: Vec<(usize, State)>) -> Option<usize> {
        let mut reached = Vec::new();
        for run in 1..HORIZON {
            let leader = running.first()?.0;
            let is_decided = run >= MIN_RUN && running.iter().all(|&(repair, _)| repair == leader);
            if is_decided || self.tokens.get(self.at + run - 1).kind == Tok::End {
                break;
            }
            let mut next: Vec<(usize, State)> = Vec::new();
            for &(repair, state) in &running {
                self.walker.advance(state, self.tokens.get(self.at + run).kind, None, &mut reached);
                for state in reached.drain(..) {
                    if next.len() < 256
                        && !next.iter().any(|&(_, other)| self.is_same(state, other))
                    {
                        next.push((repair, state));
                    }
                }
            }
            if next.is_empty() {
                return (run >= MIN_RUN).then_some(leader);
            }
            running = next;
        }
        running.first().map(|&(repair, _)| repair)
    }

    fn is_same(&self, mut one: State, mut other: State) -> bool {
        let cells = &self.walker.cells;
        loop {
            if !(core::ptr::eq(one.rest, other.rest)
                || one.rest.is_empty() && other.rest.is_empty())
            {
                return false;
            }
            if one.below == other.below || one.below == 0 || other.below == 0 {
                return one.below == other.below;
            }
            (one, other) = (cells[one.below - 1], cells[other.below - 1]);
        }
    }
}
