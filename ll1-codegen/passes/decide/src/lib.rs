//! From the model to a grammar whose every choice is decided.
//!
//! This crate is a part of `ll1-codegen`, and its API may change in any release.

mod decide;
pub mod lower;

pub use decide::*;
