//! What the readings of one state of an automaton can do with the next token.

use super::openings::{Opening, Openings};
use super::stacks::{Callers, Stack, Stacks, Top};
use crate::table::{Item, Row};
use indexmap::{IndexMap, IndexSet};
use ll1_core::{TerminalId, TerminalSet};
use std::rc::Rc;

/// One way in which an alternative fits the tokens so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Reading {
    /// A position in the row.
    pub alternative: usize,
    pub stack: Stack,
    /// Whether the parser could really have got here. Only then can it dominate another.
    pub is_sure: bool,
}

/// On these tokens, an alternative goes on as this reading, or in a way that is not known.
pub(super) struct Move {
    pub tokens: TerminalSet,
    pub to: Result<Reading, usize>,
}

/// The work on one automaton has run out.
pub(super) struct Exhausted;

/// Where a reading can take the next token, once it has passed what can be empty.
pub(super) enum Front {
    /// In a symbol. The reading has the stack that is left after that.
    Symbol(Rc<Opening>, Reading),
    /// In any caller of this row.
    Callers(usize, Reading),
}

pub(super) struct Mover<'a> {
    pub rows: &'a [Row],
    pub openings: Openings<'a>,
    pub callers: Callers,
    pub stacks: Stacks,
    pub work_left: usize,
    /// While no token has been read: the row of the choice.
    pub choice: Option<usize>,
}

impl Mover<'_> {
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.work_left = self.work_left.checked_sub(steps).ok_or(Exhausted)?;
        Ok(())
    }

    /// `readings` are in the order of their alternatives.
    pub fn fronts(&mut self, readings: &[Reading]) -> Result<Vec<Front>, Exhausted> {
        let (mut fronts, mut passed) = (Vec::new(), IndexSet::new());
        for &(mut reading) in readings {
            // What an earlier reading has surely passed, it dominates.
            while !passed.contains(&reading.stack) {
                self.spend(1)?;
                if reading.is_sure && self.stacks.is_exact(reading.stack) {
                    passed.insert(reading.stack);
                }
                match self.stacks.top(reading.stack) {
                    Top::Done => break,
                    Top::OwnCaller(row) | Top::AnyCaller(row) => {
                        fronts.push(Front::Callers(row, reading));
                        break;
                    }
                    Top::Rest(rest, below) => {
                        let (item, after) = rest.split(self.rows);
                        let opening = self.opening(item, reading);
                        reading.stack = self.stacks.push(below, after);
                        fronts.push(Front::Symbol(opening.clone(), reading));
                        let Some(is_sure) = opening.empty else { break };
                        reading.is_sure &= is_sure;
                    }
                }
            }
        }
        Ok(fronts)
    }

    /// An alternative that is empty may come to the same choice again, as at the `else` of an outer
    /// `if`. What an earlier alternative can match there it could match here, and leave that choice
    /// empty instead, so those ways are dominated.
    fn opening(&mut self, item: Item, reading: Reading) -> Rc<Opening> {
        match item {
            Item::Call { row, .. } if self.choice == Some(row) && reading.is_sure => {
                let later = reading.alternative..self.rows[row].alternatives.len();
                Rc::new(self.openings.of_alternatives(row, later))
            }
            _ => self.openings.of(item),
        }
    }

    /// For each alternative, at least the tokens that it can take.
    pub fn tokens(&self, fronts: &[Front]) -> IndexMap<usize, TerminalSet> {
        let mut tokens = IndexMap::<_, TerminalSet>::new();
        for front in fronts {
            let (more, reading) = match front {
                Front::Symbol(opening, reading) => (&opening.first, reading),
                Front::Callers(row, reading) => (&self.openings.follow(*row), reading),
            };
            tokens.entry(reading.alternative).or_default().union_with(more);
        }
        tokens
    }

    /// The moves on the `wanted` tokens.
    pub fn moves(
        &mut self,
        fronts: &[Front],
        wanted: &TerminalSet,
    ) -> Result<Vec<Move>, Exhausted> {
        let (mut moves, mut left) = (Vec::new(), IndexSet::new());
        for front in fronts {
            match *front {
                Front::Symbol(ref opening, reading) => {
                    self.enter(opening, reading, wanted, &mut moves)?;
                }
                Front::Callers(row, reading) => {
                    let is_sure = reading.is_sure && self.choice.is_some();
                    left.insert((row, reading.alternative, is_sure));
                }
            }
        }
        let mut done = 0;
        while let Some(&(row, alternative, is_sure)) = left.get_index(done) {
            done += 1;
            if !self.openings.follow(row).intersects(wanted) {
                continue;
            }
            let continuations = self.callers.after(row);
            if continuations.can_end_input && wanted.contains(TerminalId::END) {
                let stack = self.stacks.with_top(Top::Done);
                let to = Reading { alternative, stack, is_sure: false };
                moves.push(Move { tokens: [TerminalId::END].into_iter().collect(), to: Ok(to) });
            }
            for &rest in &continuations.rests {
                let below = self.stacks.with_top(Top::AnyCaller(rest.row));
                let stack = self.stacks.push(below, [rest]);
                for front in self.fronts(&[Reading { alternative, stack, is_sure }])? {
                    match front {
                        Front::Symbol(opening, it) => {
                            self.enter(&opening, it, wanted, &mut moves)?
                        }
                        Front::Callers(row, it) => _ = left.insert((row, alternative, it.is_sure)),
                    }
                }
            }
        }
        Ok(moves)
    }

    fn enter(
        &mut self,
        opening: &Opening,
        reading: Reading,
        wanted: &TerminalSet,
        moves: &mut Vec<Move>,
    ) -> Result<(), Exhausted> {
        if !opening.first.intersects(wanted) {
            return Ok(());
        }
        self.spend(opening.ways.len() / 8)?;
        for way in opening.ways.iter().filter(|way| way.tokens.intersects(wanted)) {
            self.spend(1 + way.rests.as_ref().map_or(0, Vec::len))?;
            let to = way.rests.as_ref().map(|rests| {
                let stack = self.stacks.push(reading.stack, rests.iter().copied());
                let is_sure = reading.is_sure && way.is_sure && self.stacks.is_exact(stack);
                Reading { stack, is_sure, ..reading }
            });
            let tokens = way.tokens.intersection(wanted);
            moves.push(Move { tokens, to: to.ok_or(reading.alternative) });
        }
        Ok(())
    }
}
