//! What the rule functions use to follow the choices of a repaired input. A position is the number
//! of a token in it.

use super::{
    Conditions, Edited, ElementKind, Failed, Input, Lexeme, Nesting, Nodes, Range, Repairer, Rule,
};
use super::{Seams, Step, Tok, Vec, nesting_error};

pub struct Replay<'input, P = ()> {
    pub repairer: Repairer<'input, P>,
    pub seams: Seams,
    // if nesting
    nesting: Nesting,
    // if recover
    /// The positions of the faults that no stand-in has covered yet, ascending.
    pub damage: Vec<usize>,
    // if tree
    pub nodes: Nodes,
    // if tree
    pub missing: Vec<(usize, ElementKind)>,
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
            seams: Seams::default(),
            // if nesting
            nesting: Nesting::default(),
            // if recover
            damage: Vec::new(),
            // if tree
            nodes: Nodes::default(),
            // if tree
            missing: Vec::new(),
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
        let Repairer { reports, tokens, .. } = &mut self.repairer;
        reports.add_later(usize::MAX, || nesting_error(tokens, at));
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
        self.seams.note(&self.repairer.tokens, at);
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
        self.seams.lexemes(&self.repairer.tokens, start, end)
    }
}
