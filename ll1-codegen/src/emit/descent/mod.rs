//! The entry points and the rule functions.
//!
//! First it is settled which nonterminals are functions (`layout`), and what their values and parts
//! are called (`slots`, `part_names`). Then a `Writer` writes each function from the outside in:
//! `flow` gives its loops, `choice` its switches, `alternative` their arms, and `marks` and `action`
//! what runs between the symbols.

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
mod function;
mod inlining;
mod item_types;
mod jumps;
mod layout;
mod marks;
pub(super) mod open_ends;
mod operators;
mod part_names;
pub(super) mod plan;
mod rings;
mod slots;
mod user_callbacks;
mod user_expressions;
mod variables;
