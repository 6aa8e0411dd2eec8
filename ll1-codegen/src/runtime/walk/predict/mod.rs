//! Adaptive choices: the first alternative after which the whole input can be parsed.
//!
//! The choice's automaton reads on until it knows. Where it cannot, the search follows every
//! alternative side by side, with the callers that the parser really has, until one is left.

mod chart;
mod doubts;
mod expansion;
mod index;
mod predictor;
mod search;

pub use chart::*;
pub use doubts::*;
pub use index::*;
pub use predictor::*;
pub use search::*;

use super::*;
