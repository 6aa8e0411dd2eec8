//! What follows a repaired input: the recovering rule functions, and the tree.
//!
//! Recovery's walk has already made every choice, so a function asks `choice` where a plain one would
//! look at the next token. A position is the number of a token in the repaired input.

use super::{Conditions, Edited, Failed, Nesting, Range, Repairer};
use super::{Debt, EditRanges, Step, Tok, Vec, WAITS_FOR_ACTIONS, nesting_error};

pub struct Replay<'input, P = ()> {
    pub repairer: Repairer<'input, P>,
    pub edits: EditRanges,
    // if recover
    // if nesting
    nesting: Nesting,
    // if recover
    /// The positions of the faults that no stand-in has covered yet, ascending.
    pub damage: Vec<usize>,
}

impl<'input, P> Replay<'input, P> {
    pub fn new(mut repairer: Repairer<'input, P>, conditions: Conditions<'_, 'input>) -> Self {
        repairer.run(conditions, false);
        Self {
            repairer,
            edits: EditRanges::default(),
            // if recover
            // if nesting
            nesting: Nesting::default(),
            // if recover
            damage: Vec::new(),
        }
    }

    // if checks
    /// The same for functions that run fallible actions. If the best repair loses one that a plain
    /// parse runs, recovery starts again, fenced. A walk that waits for actions cannot start again.
    pub fn with_checks(
        mut repairer: Repairer<'input, P>,
        conditions: Conditions<'_, 'input>,
    ) -> Self {
        repairer.debt = if WAITS_FOR_ACTIONS { Debt::Fenced } else { Debt::Free };
        let mut replay = Self::new(repairer, conditions);
        if replay.repairer.settle_debt() {
            return replay;
        }
        let Repairer { tokens, walker, entry, .. } = &mut replay.repairer;
        let (input, table, entry) = (tokens.input, walker.table, *entry);
        let lexemes = core::mem::take(&mut tokens.lexemes);
        drop(replay);
        let mut repairer = Repairer::new(Edited::unedited(input, lexemes), table, entry);
        repairer.debt = Debt::Fenced;
        Self::new(repairer, conditions)
    }

    /// The number of the alternative to take.
    pub fn choice(&mut self, conditions: Conditions<'_, 'input>) -> u32 {
        if self.repairer.delivered == self.repairer.choices.len() {
            self.repairer.run(conditions, true);
        }
        self.repairer.delivered += 1;
        self.repairer.choices[self.repairer.delivered - 1]
    }

    // if recover
    pub fn reject<V>(&mut self, at: usize) -> Step<V> {
        let Repairer { reports, tokens, .. } = &mut self.repairer;
        reports.last = Some(nesting_error(tokens, at));
        Err(Failed)
    }

    // if recover
    // if nesting
    /// The repairer has seen to the depth limit, so this only guards the stack.
    pub fn enter(&mut self, at: usize) -> Step<()> {
        if self.nesting.enter(usize::MAX) {
            return Ok(());
        }
        self.repairer.reports.last = Some(self.nesting.error(&mut self.repairer.tokens, at));
        Err(Failed)
    }

    // if recover
    // if nesting
    pub fn leave(&mut self) {
        self.nesting.leave();
    }

    // if recover
    pub fn take(&mut self, at: usize, _: Tok) -> Step<usize> {
        self.edits.note(&self.repairer.tokens, at);
        self.damage.extend(self.repairer.tokens.get(at).is_guess.then_some(at));
        Ok(at + 1)
    }

    // if recover
    pub fn start(&self, at: usize) -> usize {
        at
    }

    // if recover
    pub fn end(&self, at: usize) -> usize {
        at
    }

    /// The lexemes under these tokens, or an empty range after the last one before them.
    pub fn lexemes_of(&self, start: usize, end: usize) -> Range<usize> {
        self.edits.lexemes(&self.repairer.tokens, start, end)
    }
}
