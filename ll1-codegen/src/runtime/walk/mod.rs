//! Runs the grammar from a table, without actions.
//!
//! The rule functions keep no record of what they looked for. When `(a` is rejected, a walk goes
//! over it again and finds that `,` or `)` could have come next. It also makes the trials of
//! `#[backtrack]`, and recovery steers it.
//!
//! The interpreter compiles the same files, but for `token_set`, so a table need not be a constant.

mod forks;
mod nonassoc;
mod table;
mod token_set;
mod trials;
mod walker;

pub use table::*;
pub use token_set::*;
pub use trials::*;
pub use walker::*;

use super::*;
