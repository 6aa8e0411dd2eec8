//! What the passes of ll1 hand to each other: a resolved [`Grammar`], and [`Diagnostic`]s about it.
//!
//! Every pass depends on this crate, so it holds data and no pass. It must not know the syntax of a
//! grammar, how choices are made, what code is generated, or how a diagnostic is shown.
//!
//! This crate is a part of `ll1-codegen`, and its API may change in any release.

mod diagnostic;
pub mod encoding;
mod grammar;
mod place;
pub mod source;
pub mod user_code;

pub use diagnostic::*;
pub use grammar::*;
pub use place::*;
