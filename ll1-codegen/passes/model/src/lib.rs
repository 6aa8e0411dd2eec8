//! What the passes of ll1 hand to each other: a resolved [`Grammar`], and [`Diagnostic`]s about it.
//!
//! This crate is a part of `ll1-codegen`, and its API may change in any release.

mod diagnostic;
mod grammar;
pub mod source;
pub mod user_code;

pub use diagnostic::*;
pub use grammar::*;
