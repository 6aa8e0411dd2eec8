//! Puts the faults of a grammar's structure into the user's own terms, each with a fix.
//!
//! Faults are found in the lowered and rewritten grammar. That has the same language, so example
//! inputs are taken from it; places and names come from the origins of its productions. Only the
//! claim of ambiguity needs the grammar as written. No attribute is suggested before `trial` has
//! run the passes again with it and seen the fault go.
//!
//! This crate must not know the syntax of a grammar beyond the attributes that it suggests, nor
//! what code is generated. It is a part of `ll1-codegen`, and its API may change in any release.

mod advice;
mod adviser;
mod ambiguity;
mod cautions;
mod change;
mod choices;
mod conflict;
mod conflict_groups;
mod fault_context;
mod flood;
mod follow_reason;
mod help;
mod precedence;
mod preference;
mod problem;
mod recursion;
mod search;
mod sentences;
mod shadowing;
mod trial;
mod unproductive;
mod wording;

pub use cautions::cautions;
pub use choices::{Ambiguity, Choice, Means, choices};
pub use unproductive::unproductive_rules;

use adviser::Adviser;
use fault_context::FaultContext;
use ll1_core::Tree;
use ll1_decide::{Decided, Plan, SoftKeyword};
use ll1_model::Diagnostic;
use trial::Trials;

/// Runs a grammar's decisions on the sentences of some trees, and says of each whether it is
/// accepted. Where the grammar still has a conflict, any way through will do. `None` is no verdict.
pub type Accepts = fn(&Decided, &[&Tree]) -> Vec<Option<bool>>;

/// The errors for the first few faults of a plan, and one that counts the rest.
pub fn faults(plan: &Plan, soft: &[SoftKeyword], accepts: Accepts) -> Vec<Diagnostic> {
    if plan.decided.faults.is_empty() {
        return Vec::new();
    }
    let context = FaultContext::new(&plan.values, &plan.decided);
    let mut adviser = Adviser::new(&context, Trials::new(plan, soft, accepts));
    let (shown, rest) = flood::split(&context, problem::gather(&context));
    let mut errors: Vec<_> = shown.iter().map(|problem| problem.error(&mut adviser)).collect();
    errors.extend(flood::error(&mut adviser, &shown, &rest));
    errors
}
