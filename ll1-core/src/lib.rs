//! The theory of LL(1) grammars: sets, tables, conflicts and their explanations, rewrites and
//! parsers that run a grammar directly. It has no dependencies and knows nothing of Rust syntax.
//!
//! Read a [`Grammar`] from textbook [`notation`] or build one, analyse it, and ask questions:
//!
//! ```
//! use ll1_core::rewrite::{Options, rewrite};
//! use ll1_core::{Analysis, LeftRecursion, conflicts, notation};
//!
//! let grammar = notation::read("E -> E + T | T \n T -> ( E ) | id")?.grammar;
//! let analysis = Analysis::new(&grammar);
//! let start = grammar.starts()[0];
//! let follow = analysis.follow(start).iter().map(|id| grammar.terminal_name(id));
//! assert!(follow.eq(["$", "+", ")"]));
//! assert!(LeftRecursion::new(&grammar, &analysis).contains(start));
//!
//! let rewritten = rewrite(&grammar, Options::BOTH)?;
//! let grammar = rewritten.grammar();
//! assert_eq!(notation::write(grammar), "E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id\n");
//! assert_eq!(conflicts(grammar, &Analysis::new(grammar)).count(), 0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | question | answer |
//! |---|---|
//! | What are the nullable, FIRST, FOLLOW and guide sets? Which rules are useless? | [`Analysis`] |
//! | How are those sets worked out on paper? | [`rounds`] |
//! | Is the grammar LL(1)? | [`Table`], [`conflicts`], [`LeftRecursion`] |
//! | Which inputs show a conflict? Is the grammar ambiguous? | [`explain`] |
//! | Would more tokens of lookahead do? | [`lookahead`] |
//! | What is it without left recursion and common prefixes? | [`rewrite`] |
//! | Is this input a sentence, and what is its [`Tree`]? | [`parse`] |
//! | What do its sentences look like? | [`Shortest`], [`sample`] |
//! | What is the grammar of a regular language? | [`regular`] |
//!
//! Symbols and productions are known by typed indices, which are valid only for the grammar that
//! gave them out. Whatever can take more than polynomial time has a limit that counts steps, so
//! results are the same on every run and every machine.
//!
//! The default feature `workbench` has what a parser generator does not need: [`notation`],
//! [`parse`], [`regular`], [`rewrite`], [`rounds`] and [`sample`].

mod analysis;
mod conflict;
pub mod explain;
mod grammar;
pub mod graph;
mod left_recursion;
mod limit;
pub mod lookahead;
pub mod marked;
#[cfg(feature = "workbench")]
pub mod notation;
#[cfg(feature = "workbench")]
pub mod parse;
pub mod random;
#[cfg(feature = "workbench")]
pub mod regular;
#[cfg(feature = "workbench")]
pub mod rewrite;
#[cfg(feature = "workbench")]
pub mod rounds;
#[cfg(feature = "workbench")]
pub mod sample;
mod shortest;
#[doc(hidden)]
#[path = "released_names.rs"]
pub mod sorted;
mod table;
mod terminal_set;
pub mod tree;

pub use analysis::Analysis;
pub use conflict::{Conflict, ConflictKind, conflicts, conflicts_of};
pub use grammar::{
    Grammar, NonterminalId, Occurrence, Origin, Production, ProductionId, Symbol, TerminalId,
};
pub use left_recursion::{Cycle, LeftRecursion};
pub use limit::TooLarge;
pub use shortest::Shortest;
pub use table::Table;
pub use terminal_set::TerminalSet;
pub use tree::Tree;
