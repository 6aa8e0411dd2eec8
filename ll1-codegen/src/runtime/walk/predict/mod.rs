//! Adaptive choices: the first alternative after which the whole input can be parsed.
//!
//! The choice's automaton reads on until it knows. Where it cannot, the search follows every
//! alternative side by side, with the callers that the parser really has, until one is left.
//! Where that costs too much, the ways are tried depth first, once for all the rest of the input.

mod chart;
mod depth_first;
mod doubts;
mod expansion;
mod index;
mod predictor;
mod search;

pub use chart::*;
pub use depth_first::*;
pub use doubts::*;
pub use expansion::*;
pub use index::*;
pub use predictor::*;
pub use search::*;

use super::*;
