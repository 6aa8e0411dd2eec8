//! The pushdown automaton behind every top-down parser.

use super::{Failure, Run, Step};
use crate::{Analysis, Grammar, NonterminalId, Symbol, TerminalId, TerminalSet, Tree};

/// A stack of symbols still to be read, and the moves that led to it. It makes no choices: a parser
/// is a machine and a way to pick its next step.
///
/// ```
/// use ll1_core::parse::{Machine, Step};
/// use ll1_core::{ProductionId, notation};
///
/// let grammar = notation::read("S -> a S b | ε")?.grammar;
/// let mut machine = Machine::new(&grammar, grammar.starts()[0]);
/// machine.apply(Step::Expand(ProductionId::new(0)));
/// assert_eq!(machine.stack().len(), 3);
/// machine.apply(Step::Retreat { keep: 0 });
/// assert_eq!(machine.stack().len(), 1);
/// # Ok::<(), notation::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Machine<'g> {
    grammar: &'g Grammar,
    stack: Vec<Symbol>,
    position: usize,
    /// The moves that have not been taken back.
    standing: Vec<Step>,
    steps: Vec<Step>,
    work: usize,
}

impl<'g> Machine<'g> {
    /// A machine with only `start` on its stack.
    pub fn new(grammar: &'g Grammar, start: NonterminalId) -> Self {
        let stack = vec![Symbol::Nonterminal(start)];
        Self { grammar, stack, position: 0, standing: Vec::new(), steps: Vec::new(), work: 0 }
    }

    /// The symbols still to be read, the next one last.
    pub fn stack(&self) -> &[Symbol] {
        &self.stack
    }

    /// The number of terminals matched.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The number of moves that stand. A [`Step::Retreat`] that keeps this many comes back here.
    pub fn mark(&self) -> usize {
        self.standing.len()
    }

    /// Moves made and symbols pushed so far: a measure of both time and memory.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Makes a move, which must suit the top of the stack.
    pub fn apply(&mut self, step: Step) {
        self.steps.push(step);
        self.work += 1;
        match step {
            Step::Expand(id) => {
                let body = &self.grammar.production(id).body;
                self.stack.pop();
                self.stack.extend(body.iter().rev());
                self.work += body.len();
            }
            Step::Match(_) => {
                self.stack.pop();
                self.position += 1;
            }
            Step::Retreat { keep } => return self.undo_to(keep),
        }
        self.standing.push(step);
    }

    /// The run of a machine that has emptied its stack at the end of the input.
    ///
    /// # Panics
    ///
    /// If the stack is not empty.
    pub fn accept(self) -> Run {
        let expansions = self.standing.iter().filter_map(|step| match *step {
            Step::Expand(id) => Some(id),
            _ => None,
        });
        let tree = Tree::from_leftmost(self.grammar, &expansions.collect::<Vec<_>>());
        Run { steps: self.steps, outcome: Ok(tree.expect("an empty stack ends a derivation")) }
    }

    /// The run of a machine that stops without a tree.
    pub fn fail(self, failure: Failure) -> Run {
        Run { steps: self.steps, outcome: Err(failure) }
    }

    /// The run of a machine that cannot go on with `found`.
    pub(super) fn reject(mut self, analysis: &Analysis, found: TerminalId) -> Run {
        // Expansions since the last match were made for `found`, and hide what else could come.
        let last_match = self.standing.iter().rposition(|step| matches!(step, Step::Match(_)));
        self.undo_to(last_match.map_or(0, |index| index + 1));
        self.stack.reverse();
        let mut expected = analysis.first_of(&self.stack);
        if analysis.all_nullable(&self.stack) {
            expected.insert(TerminalId::END);
        }
        let expected = expected.difference(&TerminalSet::from_iter([found]));
        let position = self.position;
        self.fail(Failure::Rejected { position, expected })
    }

    fn undo_to(&mut self, keep: usize) {
        for step in self.standing.drain(keep..).rev() {
            match step {
                Step::Expand(id) => {
                    let production = self.grammar.production(id);
                    self.stack.truncate(self.stack.len() - production.body.len());
                    self.stack.push(Symbol::Nonterminal(production.head));
                }
                Step::Match(terminal) => {
                    self.stack.push(Symbol::Terminal(terminal));
                    self.position -= 1;
                }
                Step::Retreat { .. } => unreachable!("a retreat never stands"),
            }
        }
    }
}
