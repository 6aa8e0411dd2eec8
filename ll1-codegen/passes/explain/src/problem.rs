//! The faults of a grammar as the things that its author has to mend, one for each error.

use super::adviser::Adviser;
use super::conflict_groups::{self, ConflictGroup};
use super::fault_context::FaultContext;
use super::recursion::{self, Recursion};
use super::{ambiguity, conflict};
use ll1_core::NonterminalId;
use ll1_core::explain::Explainer;
use ll1_decide::Fault;
use ll1_model::{Diagnostic, Place, RuleId};

pub(super) enum Problem<'a> {
    Recursion(Recursion<'a>),
    Conflict(ConflictGroup<'a>),
    Shadowed { fault: &'a Fault, head: NonterminalId, loser: usize, winner: usize },
    LookaheadTooLarge(&'a Fault, NonterminalId),
}

pub(super) fn gather<'a>(context: &FaultContext<'a, '_>) -> Vec<Problem<'a>> {
    let mut all: Vec<_> = recursion::gather(context).into_iter().map(Problem::Recursion).collect();
    all.extend(conflict_groups::gather(context).into_iter().map(Problem::Conflict));
    all.extend(context.decided.faults.iter().filter_map(|fault| match *fault {
        Fault::Shadowed { nonterminal: head, alternative: loser, by: winner } => {
            Some(Problem::Shadowed { fault, head, loser, winner })
        }
        Fault::LookaheadTooLarge(id) => Some(Problem::LookaheadTooLarge(fault, id)),
        Fault::LeftRecursion(_) | Fault::Conflict { .. } => None,
    }));
    all
}

impl<'a> Problem<'a> {
    pub fn faults(&self) -> &[&'a Fault] {
        match self {
            Self::Conflict(group) => &group.faults,
            Self::Recursion(Recursion { fault, .. })
            | Self::Shadowed { fault, .. }
            | Self::LookaheadTooLarge(fault, _) => std::slice::from_ref(fault),
        }
    }

    /// Whether `#![adaptive]` is no help with it.
    pub fn defies_prediction(&self) -> bool {
        matches!(self, Self::Recursion(Recursion { is_idle: true, .. }) | Self::Shadowed { .. })
    }

    /// The rule that its error points into, and roughly where.
    pub fn site(&self, context: &FaultContext) -> (RuleId, Place) {
        let id = match *self {
            Self::Conflict(ref group) => {
                let source = context.source(group.conflict.productions[0]);
                return (source.rule, source.place);
            }
            Self::Recursion(Recursion { start: id, .. })
            | Self::Shadowed { head: id, .. }
            | Self::LookaheadTooLarge(_, id) => id,
        };
        (context.owner(id), context.lowered().rule_of(id).place)
    }

    /// Runs all the searches, for examples and for fixes.
    pub fn error(&self, adviser: &mut Adviser<'_, 'a, '_>) -> Diagnostic {
        let context = adviser.context;
        match *self {
            Self::Recursion(ref recursion) => recursion::error(adviser, recursion),
            Self::Conflict(ref group) => {
                let explanation = Explainer::new(&context.decided.plain).explain(&group.conflict);
                let ambiguity = ambiguity::find(context, &group.conflict);
                let examples = explanation.as_ref().map_or(&[][..], |it| &it.examples);
                let help = adviser.for_conflict(group, examples, ambiguity.is_some());
                help.add_to(conflict::error(context, group, explanation.as_ref(), ambiguity))
            }
            Self::Shadowed { fault, head, loser, winner } => {
                let error = conflict::shadowed(context, head, loser, winner);
                adviser.for_shadowed(fault, head, winner).add_to(error)
            }
            Self::LookaheadTooLarge(fault, id) => {
                adviser.for_too_large(fault, id).add_to(lookahead_too_large(context, id))
            }
        }
    }
}

fn lookahead_too_large(context: &FaultContext, id: NonterminalId) -> Diagnostic {
    let rule = context.lowered().rule_of(id);
    let message = format!("rule `{}` has too many cases to check its lookahead", rule.name);
    Diagnostic::error("lookahead-too-large", message)
        .label(rule.place, "its alternatives have too many sequences of tokens in common")
}
