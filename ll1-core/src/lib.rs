//! The theory of LL(1) grammars. It knows nothing of Rust syntax.

mod analysis;
mod grammar;
pub mod graph;
mod terminal_set;

pub use analysis::Analysis;
pub use grammar::{Grammar, NonterminalId, Origin, Production, ProductionId, Symbol, TerminalId};
pub use terminal_set::TerminalSet;
