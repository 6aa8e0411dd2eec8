//! How a token comes to be in a FOLLOW set.
//!
//! The conflict of `s = a "x"; a = "x"?;` is found in `a`, but half of its cause is in `s`. The
//! error has to lead the user there, through any rules that end in one another on the way.

use super::fault_context::FaultContext;
use super::wording;
use indexmap::IndexSet;
use ll1_core::explain::Explanation;
use ll1_core::{Conflict, ConflictKind, NonterminalId, Occurrence, TerminalId};
use ll1_decide::lower::{SourceKind, describe_alternative};
use ll1_model::Place;

/// The chain of rules from `head` to the token, if the explanation rests on one.
pub(super) fn reason(
    context: &FaultContext,
    head: NonterminalId,
    explanation: &Explanation,
) -> Option<String> {
    let chain = explanation.follow_chain.as_ref()?;
    let source = source(explanation);
    let token = wording::token(context.model(), explanation.token);
    let (mut last, mut links) = (head, Vec::new());
    for at in &chain[..chain.len() - usize::from(source.is_some())] {
        let user = context.production(at.production).head;
        if context.is_rule(user) {
            // A part that the user did not write goes by the name of its rule, and adds nothing.
            if context.is_rule(last) || context.name(last) != context.name(user) {
                links.push(format!("`{}` can end `{}`", context.name(last), context.name(user)));
            }
            last = user;
        }
    }
    let last = context.name(last);
    links.push(match source {
        Some(at) => format!("{token} can come after `{last}` in {}", setting(context, at)),
        None => format!("the input can end after `{last}`"),
    });
    Some(match links.len() {
        1 => links.concat(),
        _ => format!("{token} can follow because {}", links.join(", and ")),
    })
}

/// The item that the token comes from, if it follows `head` and is not from `head` again.
pub(super) fn place(
    context: &FaultContext,
    head: NonterminalId,
    explanation: &Explanation,
) -> Option<Place> {
    let at = source(explanation)?;
    let production = context.production(at.production);
    let supplies = |&position: &usize| {
        context
            .decided
            .analysis
            .first_of(&production.body[position..=position])
            .contains(explanation.token)
    };
    let position = (at.position + 1..production.body.len()).find(supplies)?;
    let written =
        Occurrence { production: context.written_production(production.origin), position };
    let is_item = production.body[position].nonterminal().is_none_or(|id| {
        let in_alternative =
            matches!(context.source(at.production).kind, SourceKind::Alternative(_));
        id != head && (context.is_rule(id) || in_alternative && !context.is_operator_loop(id))
    });
    (context.is_as_written(at.production) && is_item).then(|| context.written_place(written))
}

/// The nonterminals in which a token of the conflict stands after something that its head can end.
pub(super) fn suppliers(context: &FaultContext, conflict: &Conflict) -> Vec<NonterminalId> {
    if conflict.kind == ConflictKind::FirstFirst {
        return Vec::new();
    }
    let (analysis, uses) = (&context.decided.analysis, context.decided.plain.occurrences());
    let (mut ended, mut suppliers) = (IndexSet::from([conflict.head]), Vec::new());
    let mut next = 0;
    while let Some(&id) = ended.get_index(next) {
        for at in &uses[id.index()] {
            let user = context.production(at.production);
            let after = &user.body[at.position + 1..];
            suppliers
                .extend(analysis.first_of(after).intersects(&conflict.tokens).then_some(user.head));
            ended.extend(analysis.all_nullable(after).then_some(user.head));
        }
        next += 1;
    }
    suppliers
}

/// The use that the token comes right after; there is none for the end of input.
fn source(explanation: &Explanation) -> Option<Occurrence> {
    let last = explanation.follow_chain.as_ref()?.last()?;
    (explanation.token != TerminalId::END).then_some(*last)
}

/// The alternative or repetition that holds a use, or just its rule if that has been rewritten.
fn setting(context: &FaultContext, at: Occurrence) -> String {
    let head = context.production(at.production).head;
    let rule = &context.lowered().rule_of(head).name;
    let next = context.production(at.production).body[at.position + 1].nonterminal();
    match context.source(at.production).kind {
        _ if !context.is_as_written(at.production)
            || next.is_some_and(|id| context.is_operator_loop(id)) =>
        {
            format!("rule `{rule}`")
        }
        SourceKind::Alternative(alternative) => {
            format!("`{}` of rule `{rule}`", describe_alternative(context.model(), alternative))
        }
        _ => format!("a repetition in rule `{rule}`"),
    }
}
