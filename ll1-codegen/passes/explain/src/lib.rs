//! Puts the faults of a grammar's structure into the user's own terms, each with a fix.
//!
//! Faults are found in the lowered and rewritten grammar. That has the same language, so example
//! inputs are taken from it; places and names come from the origins of its productions. Only the
//! claim of ambiguity needs the grammar as written. No attribute is suggested before `trial` has
//! run the passes again with it and seen the fault go.

mod advice;
mod ambiguity;
mod change;
mod clash;
mod conflict;
mod fault_context;
mod follow;
mod recursion;
mod trial;
mod unproductive;
mod words;

pub use unproductive::unproductive_rules;

use advice::Adviser;
use fault_context::Scene;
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
    let scene = Scene::new(written, decided);
    let mut adviser = Adviser::new(&scene, soft, may_accept);
    let mut errors = recursion::errors(&scene, &mut adviser);

    let (mut examples, mut proofs) = (Explainer::new(&decided.plain), Explainer::new(&scene.plain));
    for clash in clash::gather(&scene) {
        let explanation = examples.explain(&clash.conflict);
        let ambiguity = ambiguity::find(&scene, &mut proofs, &clash);
        let help = adviser.for_conflict(&clash, explanation.as_ref(), ambiguity.is_some());
        errors.push(conflict::error(&scene, &clash, explanation.as_ref(), ambiguity).help(help));
    }

    for fault in &decided.faults {
        match *fault {
            Fault::Shadowed { nonterminal, alternative, by } => {
                let error = conflict::shadowed(&scene, nonterminal, alternative, by);
                errors.push(error.help(adviser.for_shadowed(fault, nonterminal)));
            }
            Fault::LookaheadTooLarge(id) => {
                errors.push(lookahead_too_large(&scene, id).help(adviser.for_too_large(fault, id)));
            }
            Fault::LeftRecursion(_) | Fault::Conflict { .. } => {}
        }
    }
    errors
}

fn lookahead_too_large(scene: &Scene, id: NonterminalId) -> Diagnostic {
    let rule = scene.lowered().rule_of(id);
    let message = format!("rule `{}` has too many cases to check its lookahead", rule.name);
    Diagnostic::error("lookahead-too-large", message)
        .label(rule.place, "its alternatives have too many sequences of tokens in common")
}
