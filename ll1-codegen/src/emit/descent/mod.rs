//! The entry points and the rule functions.
//!
//! First it is settled which nonterminals are functions (`layout`), and what their values and parts
//! are called (`slots`, `part_names`). Then a `Writer` writes each function from the outside in:
//! `flow` gives its loops, `choice` its switches, `alternative` their arms, and `symbols`, `marks`
//! and `action` the steps of those. `rings`, `frames` and `operators` keep flat input off the
//! stack; `arm_functions` and `action_functions` keep each level of nested input small.

mod action;
mod action_functions;
mod alternative;
mod arm_functions;
pub(super) mod calls;
pub(super) mod choice;
mod code;
pub(super) mod entry;
mod enums;
mod flow;
mod frames;
mod framing;
mod function;
mod inlining;
mod item_types;
mod jumps;
mod labels;
mod layout;
mod marks;
pub(super) mod open_ends;
mod operators;
mod part_names;
pub(super) mod plan;
pub(super) mod prediction;
mod rings;
mod shared_arms;
mod slots;
mod symbols;
mod user_callbacks;
mod user_expressions;
mod variables;
