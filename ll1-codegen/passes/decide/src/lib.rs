//! From the model to a grammar whose every choice is decided. It knows nothing of how a grammar is
//! written or how a parser is printed.
//!
//! [`Plan::new`] runs the steps: [`lower`] gives productions with markers, `ll1_core::marked`
//! rewrites them, and each nonterminal gets a [`Decision`]. Every product, and the [`table`], is
//! derived from that one plan.
//!
//! This crate is a part of `ll1-codegen`, and its API may change in any release.

mod contexts;
mod decide;
mod growth;
pub mod lower;
mod plan;
pub mod predict;
pub mod table;

pub use decide::{Decided, Decision, Fault, Method, SoftKeyword, Switch, with_soft_keywords};
pub use growth::Growth;
pub use plan::Plan;
