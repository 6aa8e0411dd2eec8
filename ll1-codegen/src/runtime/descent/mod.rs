//! What the rule functions call: the parser's state, the depth limit, and helpers for actions.

mod actions;
mod callers;
mod condition_log;
mod frames;
mod from_stream;
mod from_text;
mod nesting;
mod parser;

pub use actions::*;
pub use condition_log::*;
pub use frames::*;
pub use nesting::*;
pub use parser::*;

use super::*;
