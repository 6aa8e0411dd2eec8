//! Runs the grammar from a table, without actions.
//!
//! The rule functions keep no record of what they looked for. When `(a` is rejected, a walk goes
//! over it again and finds that `,` or `)` could have come next. It also makes the trials of
//! `#[backtrack]`, and recovery steers it.
//!
//! The interpreter compiles the same files, so a table need not be a constant.

mod forks;
mod nonassoc;
mod predict;
mod table;
mod trials;
mod walker;

pub use predict::*;
pub use table::*;
pub use trials::*;
pub use walker::*;

use super::*;
