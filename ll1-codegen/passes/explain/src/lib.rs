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
mod ambiguity;
mod change;
mod conflict;
mod conflict_groups;
mod fault_context;
mod follow_reason;
mod recursion;
mod trial;
mod unproductive;
mod wording;

pub use unproductive::unproductive_rules;

use advice::Adviser;
use fault_context::FaultContext;
use ll1_core::NonterminalId;
use ll1_core::explain::Explainer;
use ll1_decide::{Decided, Fault, Plan, SoftKeyword};
use ll1_model::Diagnostic;

/// Runs a grammar's decisions on the sentence of a tree: false only if they are sure to reject it.
pub type MayAccept = fn(&Decided, &ll1_core::Tree) -> bool;

/// The errors for the faults of a plan. A fix is offered only if the examples are still accepted.
pub fn faults(plan: &Plan, soft: &[SoftKeyword], may_accept: MayAccept) -> Vec<Diagnostic> {
    let Plan { values: written, decided, .. } = plan;
    if decided.faults.is_empty() {
        return Vec::new();
    }
    let context = FaultContext::new(written, decided);
    let mut adviser = Adviser::new(&context, soft, may_accept);
    let mut errors = recursion::errors(&context, &mut adviser);

    let (mut examples, mut proofs) =
        (Explainer::new(&decided.plain), Explainer::new(&context.plain));
    for group in conflict_groups::gather(&context) {
        let explanation = examples.explain(&group.conflict);
        let ambiguity = ambiguity::find(&context, &mut proofs, &group);
        let advice = adviser.for_conflict(&group, explanation.as_ref(), ambiguity.is_some());
        let error = conflict::error(&context, &group, explanation.as_ref(), ambiguity);
        errors.push(advice.add_to(error));
    }

    for fault in &decided.faults {
        match *fault {
            Fault::Shadowed { nonterminal, alternative, by } => {
                let error = conflict::shadowed(&context, nonterminal, alternative, by);
                errors.push(adviser.for_shadowed(fault, nonterminal).add_to(error));
            }
            Fault::LookaheadTooLarge(id) => {
                errors.push(
                    adviser.for_too_large(fault, id).add_to(lookahead_too_large(&context, id)),
                );
            }
            Fault::LeftRecursion(_) | Fault::Conflict { .. } => {}
        }
    }
    errors
}

fn lookahead_too_large(context: &FaultContext, id: NonterminalId) -> Diagnostic {
    let rule = context.lowered().rule_of(id);
    let message = format!("rule `{}` has too many cases to check its lookahead", rule.name);
    Diagnostic::error("lookahead-too-large", message)
        .label(rule.place, "its alternatives have too many sequences of tokens in common")
}
