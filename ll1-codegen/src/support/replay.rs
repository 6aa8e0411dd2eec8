//! What the rule functions use to follow the choices of a repaired input. A position is the number
//! of a token in it.

use super::{Conditions, Edited, Failed, Input, Lexeme, MAX_ERRORS, Making, Nesting, Nodes};
use super::{ParseError, Range, Repairer, Rule, Step, Tok, Vec, nesting_error};

pub struct Replay<'input, P = ()> {
    pub repairer: Repairer<'input, P>,
    /// Errors met on the way, each after the syntax errors whose rank is no greater.
    pub errors: Vec<(usize, ParseError)>,
    // if nesting
    nesting: Nesting,
    // if recover
    /// The positions of the faults that no stand-in has covered yet, ascending.
    pub damage: Vec<usize>,
    // if tree
    pub nodes: Nodes,
}

impl<'input, P> Replay<'input, P> {
    pub fn new(
        input: Option<&'input Input>,
        source: impl Iterator<Item = Lexeme<P>>,
        table: &'static [Rule],
        entry: usize,
        conditions: Conditions<'_, 'input>,
    ) -> Self {
        let mut repairer = Repairer::new(Edited::new(input, source), table, entry);
        repairer.run(conditions, false);
        Self {
            repairer,
            errors: Vec::new(),
            // if nesting
            nesting: Nesting::default(),
            // if recover
            damage: Vec::new(),
            // if tree
            nodes: Nodes::default(),
        }
    }

    /// The number of the alternative to take.
    pub fn choice(&mut self, conditions: Conditions<'_, 'input>) -> u32 {
        if self.repairer.delivered == self.repairer.choices.len() {
            self.repairer.run(conditions, true);
        }
        self.repairer.delivered += 1;
        self.repairer.choices[self.repairer.delivered - 1]
    }

    /// Puts the last choice back, for an operator that must wait for another to be finished.
    pub fn repeat_choice(&mut self) {
        self.repairer.delivered -= 1;
    }

    pub fn reject<V>(&mut self, at: usize) -> Step<V> {
        self.errors.push((usize::MAX, nesting_error(&mut self.repairer.tokens, at)));
        Err(Failed)
    }

    // if nesting
    /// The repairer has seen to the depth limit, so this only guards the stack.
    pub fn enter(&mut self, at: usize) -> Step<()> {
        if self.nesting.enter(usize::MAX) { Ok(()) } else { self.reject(at) }
    }

    // if nesting
    pub fn leave(&mut self) {
        self.nesting.leave();
    }

    pub fn take(&mut self, at: usize, _token: Tok) -> Step<usize> {
        let _entry = self.repairer.tokens.get(at);
        // if recover
        self.damage.extend(_entry.is_guess.then_some(at));
        // if tree
        self.add_leaf(at, _entry, _token);
        Ok(at + 1)
    }

    pub fn start(&self, at: usize) -> usize {
        at
    }

    pub fn end(&self, at: usize) -> usize {
        at
    }

    /// The lexemes under these tokens, or an empty range after the last one before them.
    pub fn lexemes_of(&self, start: usize, end: usize) -> Range<usize> {
        let lexeme =
            |at| Some(self.repairer.tokens.get(at)).filter(|it| it.making != Making::Inserted);
        let last = (0..end).rev().find_map(lexeme).map_or(0, |entry| entry.lexeme + 1);
        (start..end).find_map(lexeme).map_or(last, |entry| entry.lexeme)..last
    }

    /// Every error, in the order in which a plain parse would meet them.
    pub fn take_errors(&mut self) -> Vec<ParseError> {
        let syntax = self.repairer.errors.drain(..).map(|(at, error)| (2 * at + 1, error));
        let mut all: Vec<_> = syntax.chain(self.errors.drain(..)).collect();
        all.sort_by_key(|&(rank, _)| rank);
        all.into_iter().take(MAX_ERRORS).map(|(_, error)| error).collect()
    }
}
