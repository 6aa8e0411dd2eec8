//! The entry points and the rule functions.

mod action;
mod alternative;
mod arm_closures;
pub(super) mod calls;
pub(super) mod choice;
mod code;
pub(super) mod entry;
mod flow;
mod frames;
mod function;
mod inlining;
mod jumps;
mod marks;
pub(super) mod open_ends;
mod shared_loops;
mod user_callbacks;
