//! The theory of LL(1) grammars. It knows nothing of Rust syntax.

mod analysis;
mod conflict;
pub mod explain;
mod grammar;
pub mod graph;
mod left_recursion;
mod limit;
pub mod lookahead;
pub mod notation;
pub mod parse;
pub mod regular;
pub mod rewrite;
pub mod rounds;
pub mod sample;
mod shortest;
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
