//! From what the user wrote to the model: [`read`] gives a tree in the shape of the source, and
//! [`resolve()`] looks up its names.
//!
//! This crate is a part of `ll1-codegen`, and its API may change in any release.

mod nearest_name;
pub mod read;
mod resolve;

pub use resolve::{Resolved, resolve};
