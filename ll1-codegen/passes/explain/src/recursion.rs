//! Left recursion, with its cycle.

use super::advice::Adviser;
use super::fault_context::FaultContext;
use indexmap::IndexSet;
use ll1_core::{Cycle, LeftRecursion, NonterminalId, Occurrence, Production, Symbol, graph};
use ll1_decide::{Decided, Fault};
use ll1_model::Diagnostic;

/// A longer cycle is still named in full.
const MAX_LABELS: usize = 4;

/// One error for each group of rules that can begin with one another.
pub(super) fn errors(context: &FaultContext, adviser: &mut Adviser) -> Vec<Diagnostic> {
    let as_written = LeftRecursion::new(&context.plain, &context.analysis);
    let (mut errors, mut reported) = (Vec::new(), IndexSet::new());
    for fault in &context.decided.faults {
        let Fault::LeftRecursion(group) = fault else { continue };
        // A rewrite may have made the group's members; the cycle is then elsewhere in their rule.
        let owner = context.owner(group[0]);
        let siblings = context.plain.nonterminals().filter(|&id| context.owner(id) == owner);
        let mut candidates = group.iter().copied().chain(siblings);
        let written = |id: &NonterminalId| id.index() < context.plain.nonterminals().len();
        let start = candidates.find(|id| written(id) && as_written.contains(*id));
        let cycle = start.and_then(|start| as_written.cycle(start));
        let start = start.unwrap_or(group[0]);
        if reported.insert(start) {
            let cycle = cycle.unwrap_or(Cycle { steps: Vec::new() });
            errors.push(error(context, adviser, fault, start, &cycle));
        }
    }
    errors
}

fn error(
    context: &FaultContext,
    adviser: &mut Adviser,
    fault: &Fault,
    start: NonterminalId,
    cycle: &Cycle,
) -> Diagnostic {
    let rule = context.lowered().rule_of(start);
    let links = links(context, cycle);
    if let (Some(step), true) = (cycle.steps.first(), links.is_empty()) {
        let message =
            format!("rule `{}` repeats what can be empty, so the grammar is not LL(1)", rule.name);
        let origin = context.plain.production(step.production).origin;
        let error = Diagnostic::error("empty-repetition", message).label(
            context.lowered().source(origin).place,
            "this can go round without reading a token",
        );
        return adviser.for_empty_repetition(fault, start).add_to(error);
    }
    let message = format!("rule `{}` is left-recursive, so the grammar is not LL(1)", rule.name);
    let mut error = Diagnostic::error("left-recursion", message);
    let mut names = vec![format!("`{}`", rule.name)];
    for (index, link) in links.iter().enumerate() {
        let next = format!("`{}`", context.name(link.next));
        let why = if link.is_hidden { ", as what stands before it can be empty" } else { "" };
        if index < MAX_LABELS {
            let text = format!("{} can begin with {next}{why}", names[index]);
            error = error.label(context.written_place(link.at), text);
        }
        names.push(next);
    }
    error = match links.len() {
        0 => error.label(rule.place, "it can begin with itself"),
        _ => error.note(format!("the cycle {} reads no input", names.join(" -> "))),
    };
    adviser.for_recursion(fault, start, by_hand(context, cycle)).add_to(error)
}

fn by_hand(context: &FaultContext, cycle: &Cycle) -> &'static str {
    let adds_nothing = |at: &Occurrence| {
        context
            .analysis
            .all_nullable(&context.plain.production(at.production).body[at.position + 1..])
    };
    if cycle.is_hidden() {
        "write the alternative twice, with the part before the recursion and without it"
    } else if cycle.steps.iter().all(adds_nothing) {
        "a trip round the cycle need not add a token, so make it add one or leave it out"
    } else {
        "write it as a repetition, as `a = b c*` for `a = a c | b`"
    }
}

/// For each nonterminal, whether it can end something empty that hides left recursion. The
/// recursion puts its own first tokens after it, so its FOLLOW conflicts say nothing new.
pub(super) fn in_hiding_prefix(context: &FaultContext) -> Vec<bool> {
    let Decided { plain, analysis, faults, .. } = context.decided;
    let indices = |symbols: &[Symbol]| -> Vec<_> {
        symbols.iter().filter_map(|symbol| Some(symbol.nonterminal()?.index())).collect()
    };
    let mut ends_with = vec![Vec::new(); plain.nonterminals().len()];
    for (_, Production { head, body, .. }) in plain.productions() {
        let solid = body.iter().rposition(|&symbol| !analysis.all_nullable(&[symbol]));
        ends_with[head.index()].extend(indices(&body[solid.unwrap_or(0)..]));
    }
    let mut prefixes = Vec::new();
    for fault in faults {
        let Fault::LeftRecursion(group) = fault else { continue };
        let recurs =
            |it: &Symbol| it.nonterminal().is_some_and(|id| group.binary_search(&id).is_ok());
        for &id in group.iter().flat_map(|&head| plain.alternatives(head)) {
            let leading = analysis.leading(&plain.production(id).body);
            prefixes.extend(indices(&leading[..leading.iter().rposition(recurs).unwrap_or(0)]));
        }
    }
    graph::reachable(&ends_with, prefixes)
}

/// One rule at the front of another.
struct Link {
    at: Occurrence,
    next: NonterminalId,
    is_hidden: bool,
}

/// The cycle from rule to rule, passing through groups and repetitions.
fn links(context: &FaultContext, cycle: &Cycle) -> Vec<Link> {
    let (mut links, mut is_hidden) = (Vec::new(), false);
    for &at in &cycle.steps {
        is_hidden |= at.position > 0;
        let used = context.plain.production(at.production).body[at.position].nonterminal();
        if let Some(next) = used.filter(|&id| context.is_rule(id)) {
            links.push(Link { at, next, is_hidden: std::mem::take(&mut is_hidden) });
        }
    }
    links
}
