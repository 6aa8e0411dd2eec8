//! The error that a parser returns, and how it is shown beside its line of the input.

mod parse_error;
mod snippet;

pub use parse_error::*;
pub use snippet::*;

use super::*;
