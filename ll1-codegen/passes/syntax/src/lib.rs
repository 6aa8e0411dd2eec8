//! From what the user wrote to the model: [`read`] gives a tree in the shape of the source, and
//! [`resolve()`] looks up its names.
//!
//! This is the only crate that knows the syntax of a grammar. It must not know whether a grammar is
//! LL(1), how patterns are matched, or what code is generated. It opens no files, and does not
//! parse the user's expressions: that takes syn's `full` feature, which a macro user should not
//! build.
//!
//! This crate is a part of `ll1-codegen`, and its API may change in any release.

mod nearest_name;
pub mod read;
mod resolve;
mod stub_grammar;

pub use resolve::{Resolved, resolve};
pub use stub_grammar::stub_grammar;
