//! From a derivation in a rewritten grammar back to one in the grammar as written.
//!
//! After `S -> a b | a c` has become `S -> a S'` and `S' -> b | c`, the first step of a derivation
//! no longer says which written alternative it is; only the second does. So a leftmost derivation
//! is read backwards. Each alternative has a short program that gives the written alternatives
//! behind it, and that leaves on a stack what an earlier one will need to know.

use super::MarkedGrammar;
use super::history::{AlternativeId, Corner, History, Move, Round};
use crate::Origin;

/// One instruction of such a program. There is a stack for each pass of the rewrite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undo {
    /// This written alternative comes before all those given so far.
    Give(Origin),
    /// Pushes the number of a thread.
    Tell {
        /// Which stack.
        stack: usize,
        /// The thread that the input turned out to belong to.
        thread: usize,
    },
    /// Pops a thread `n`, and runs the program `cases[first + n]`.
    Ask {
        /// Which stack.
        stack: usize,
        /// An index into [`UndoPrograms::cases`].
        first: usize,
    },
    /// A left-recursive rule ends here: begins a new list of held alternatives.
    Fence,
    /// Adds to that list an alternative that stands round the rule's earlier input.
    Hold(Origin),
    /// The rule begins here: gives the list, last first.
    Release,
}

/// The programs of a rewritten grammar.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct UndoPrograms {
    /// By nonterminal and alternative.
    pub alternatives: Vec<Vec<Vec<Undo>>>,
    /// What [`Undo::Ask`] runs.
    pub cases: Vec<Vec<Undo>>,
}

impl History {
    /// The programs for the result of this rewrite of `written`.
    pub fn undo_programs(&self, written: &MarkedGrammar) -> UndoPrograms {
        let origin = |&(id, index): &AlternativeId| written[id].alternatives[index].origin;
        let as_it_is = |id| written[id].alternatives.iter().map(|it| vec![Undo::Give(it.origin)]);
        let alternatives = written.ids().map(|id| as_it_is(id).collect()).collect();
        let mut programs = UndoPrograms { alternatives, cases: Vec::new() };
        for ((id, index), corner) in self.cycles.iter().flat_map(|cycle| &cycle.alternatives) {
            let given = |all: &[AlternativeId]| -> Vec<_> {
                all.iter().rev().map(origin).map(Undo::Give).collect()
            };
            let program = match corner {
                Corner::Entry(base) => [given(base), vec![Undo::Release]].concat(),
                Corner::Base(base) => given(base),
                Corner::Extension(all) => all.iter().map(origin).map(Undo::Hold).collect(),
                Corner::Exit => vec![Undo::Fence],
            };
            let own = programs.of(id.index());
            own.truncate(*index);
            own.push(program);
        }
        for (stack, round) in self.rounds.iter().enumerate() {
            programs.add_round(stack, round);
        }
        programs
    }
}

impl UndoPrograms {
    fn of(&mut self, nonterminal: usize) -> &mut Vec<Vec<Undo>> {
        self.alternatives.resize(self.alternatives.len().max(nonterminal + 1), Vec::new());
        &mut self.alternatives[nonterminal]
    }

    fn add_round(&mut self, stack: usize, round: &Round) {
        let mut changed = Vec::new();
        for (id, moves) in &round.roots {
            let before = self.alternatives[id.index()].clone();
            changed.push((id, self.programs(stack, moves, &|thread| before[thread].clone())));
        }
        for (id, moves) in &round.states {
            let tell = |thread| vec![Undo::Tell { stack, thread }];
            changed.push((id, self.programs(stack, moves, &tell)));
        }
        for (id, programs) in changed {
            *self.of(id.index()) = programs;
        }
    }

    /// `of_thread` gives what is left to do once the thread is known.
    fn programs(
        &mut self,
        stack: usize,
        moves: &[Move],
        of_thread: &dyn Fn(usize) -> Vec<Undo>,
    ) -> Vec<Vec<Undo>> {
        let mut programs = Vec::new();
        for Move { threads, handover } in moves {
            let cases = threads.iter().map(|lineage| {
                let opened = lineage.opened.iter().rev();
                let opened = opened.flat_map(|&(id, index)| &self.alternatives[id.index()][index]);
                opened.copied().chain(of_thread(lineage.thread)).collect()
            });
            if handover.is_some() {
                programs.push(vec![Undo::Ask { stack, first: self.cases.len() }]);
                self.cases.extend(cases);
            } else {
                programs.extend(cases);
            }
        }
        programs
    }
}
