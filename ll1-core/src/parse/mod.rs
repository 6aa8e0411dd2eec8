//! Running a grammar on a string of terminals, step by step.
//!
//! ```
//! use ll1_core::parse::{self, Scanner};
//! use ll1_core::{Analysis, notation};
//!
//! let grammar = notation::read("S -> ( S ) S | ε")?.grammar;
//! let input = Scanner::new(&grammar).scan("()").unwrap();
//! let terminals: Vec<_> = input.iter().map(|token| token.terminal).collect();
//! let start = grammar.starts()[0];
//! let run = parse::with_table(&grammar, &Analysis::new(&grammar), start, &terminals);
//! assert_eq!(run.outcome.unwrap().bracketed(&grammar), "S(( S() ) S())");
//! # Ok::<(), notation::Error>(())
//! ```

mod backtrack;
mod machine;
mod predictive;
mod scan;

pub use backtrack::with_backtracking;
pub use machine::Machine;
pub use predictive::{step_limit, with_table};
pub use scan::{Scanner, Token};

use crate::{ProductionId, TerminalId, TerminalSet, TooLarge, Tree};

/// All that a parser did with one input. Give the steps to a new [`Machine`] to see its stack.
#[derive(Clone, Debug)]
pub struct Run {
    /// Its moves in order, those that it took back included.
    pub steps: Vec<Step>,
    /// The derivation tree, or why there is none.
    pub outcome: Result<Tree, Failure>,
}

/// One move of a top-down parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Replaces the nonterminal on top of the stack by the production's body.
    Expand(ProductionId),
    /// Takes the terminal off the stack and off the input.
    Match(TerminalId),
    /// Takes moves back.
    Retreat {
        /// How many of the moves that still stood are kept.
        keep: usize,
    },
}

/// Why a parser gave no tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The input is no sentence.
    Rejected {
        /// The index of the first terminal that the parser could not get past, or the input's
        /// length.
        position: usize,
        /// What could have stood there.
        expected: TerminalSet,
    },
    /// The parser gave up without an answer.
    TooLarge(TooLarge),
}
