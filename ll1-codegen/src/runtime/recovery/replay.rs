//! What the recovering rule functions and the tree use to follow a repaired input.
//! A position is the number
//! of a token in it.

use super::{Conditions, Edited, ElementKind, Failed, Nesting, Nodes, Notes, Range, Repairer};
use super::{Debt, Seams, Step, Tok, Vec, WAITS_FOR_ACTIONS, nesting_error};

pub struct Replay<'input, P = ()> {
    pub repairer: Repairer<'input, P>,
    pub seams: Seams,
    // if recover
    // if nesting
    nesting: Nesting,
    // if recover
    /// The positions of the faults that no stand-in has covered yet, ascending.
    pub damage: Vec<usize>,
    // if tree
    pub nodes: Nodes,
    // if tree
    pub missing: Vec<(usize, ElementKind)>,
    // if tree
    /// How many tokens the tree has so far.
    pub grown_to: usize,
    // if noted_productions
    pub notes: Notes,
}

impl<'input, P> Replay<'input, P> {
    pub fn new(mut repairer: Repairer<'input, P>, conditions: Conditions<'_, 'input>) -> Self {
        repairer.run(conditions, false);
        Self {
            repairer,
            seams: Seams::default(),
            // if recover
            // if nesting
            nesting: Nesting::default(),
            // if recover
            damage: Vec::new(),
            // if tree
            nodes: Nodes::default(),
            // if tree
            missing: Vec::new(),
            // if tree
            grown_to: 0,
            // if noted_productions
            notes: Notes::default(),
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
        self.seams.note(&self.repairer.tokens, at);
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
        self.seams.lexemes(&self.repairer.tokens, start, end)
    }
}
