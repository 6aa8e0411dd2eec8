//! How rule functions ask a predictor.
//!
//! A search must know what comes after the choice, and cannot see the machine's stack. So a call
//! that can lead to a search first notes the rest of its alternative, as a cell of the walker.

use super::{Conditions, Method, Next, Parser, Reader, State, Symbol, Tokens};

impl<'input, T: Tokens<'input>> Parser<T> {
    /// The symbols from `from` on, in this alternative of a row of the table, come after the call.
    #[inline]
    pub fn note_rest(&mut self, row: usize, alternative: usize, from: usize) {
        // if waiting_operators
        self.outer_rows.push(self.row.take());
        let (rest, below) =
            (&self.table[row].alternatives[alternative].body[from..], self.walker.cells.len());
        self.walker.cells.push(State { rest, below });
    }

    #[inline]
    pub fn drop_rest(&mut self) {
        self.walker.cells.pop();
        // if waiting_operators
        self.row = self.outer_rows.pop().flatten();
    }

    // if waiting_operators
    /// An operator rule has a row for each set of `#[nonassoc]` operators that can be waiting. This
    /// is the one that it is in, where `open_row` is the one for none.
    #[inline]
    pub fn row_now(&self, open_row: usize) -> usize {
        self.row.unwrap_or(open_row)
    }

    // if waiting_operators
    /// Follows the last call of an alternative to the next such row.
    #[inline]
    pub fn go_on_after(&mut self, row: usize, alternative: usize) {
        let body = self.table[row].alternatives[alternative].body;
        let called =
            |symbol: &Symbol| if let Symbol::Rule(row) = *symbol { Some(row) } else { None };
        self.row = body.iter().rev().find_map(called);
    }

    /// The number of the alternative to take, among those that the next token leaves open.
    pub fn predict(&mut self, at: usize, row: usize, conditions: Conditions<'_, 'input>) -> usize {
        let Method::Adaptive(predictor) = self.table[row].method else { return usize::MAX };
        match self.walker.predictions.run_automaton((row, predictor.states), &mut self.tokens, at) {
            None => return usize::MAX,
            Some(Next::Take(alternative)) => return alternative,
            Some(_) => {}
        }
        let holds = &mut |tokens: &mut dyn Tokens<'input>, at, number| {
            let holds = conditions(tokens, at, number);
            // if conditions
            self.answers.add(at, number, holds);
            holds
        };
        let (reader, below) =
            (&mut Reader { tokens: &mut self.tokens, holds }, self.walker.cells.len());
        self.walker.search_for_choice(below, predictor, reader, at).unwrap_or(usize::MAX)
    }
}
