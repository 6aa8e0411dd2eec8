//! Left recursion, with its cycle.

use super::adviser::Adviser;
use super::fault_context::FaultContext;
use indexmap::IndexSet;
use ll1_core::{
    Analysis, Cycle, LeftRecursion, NonterminalId, Occurrence, Production, Symbol, graph,
};
use ll1_decide::{Decided, Fault};
use ll1_model::Diagnostic;

/// A longer cycle is still named in full.
const MAX_LABELS: usize = 4;

/// A group of rules that can begin with one another, and a way round it in the grammar as written.
pub(super) struct Recursion<'a> {
    pub fault: &'a Fault,
    pub start: NonterminalId,
    cycle: Cycle,
    /// Whether a trip round that cycle need not add a token, so that no derivation is the first.
    pub is_idle: bool,
}

pub(super) fn gather<'a>(context: &FaultContext<'a, '_>) -> Vec<Recursion<'a>> {
    let as_written = LeftRecursion::new(&context.plain, &context.analysis);
    let idle = IdleCycles::new(context);
    let mut parts = vec![Vec::new(); context.model().rules.len()];
    context.plain.nonterminals().for_each(|id| parts[context.owner(id).0].push(id));
    let (mut all, mut reported) = (Vec::new(), IndexSet::new());
    for fault in &context.decided.faults {
        let Fault::LeftRecursion(group) = fault else { continue };
        // A rewrite may have made the group's members; the cycle is then elsewhere in their rule.
        let written = |id: &NonterminalId| id.index() < context.plain.nonterminals().len();
        let members: Vec<_> = group.iter().copied().filter(written).collect();
        let found = [&members, &parts[context.owner(group[0]).0]].into_iter().find_map(|ids| {
            let idle = ids.iter().find_map(|&id| Some((id, idle.cycle(id)?, true)));
            idle.or_else(|| ids.iter().find_map(|&id| Some((id, as_written.cycle(id)?, false))))
        });
        let (start, cycle, is_idle) =
            found.unwrap_or((group[0], Cycle { steps: Vec::new() }, false));
        if reported.insert(start) {
            all.push(Recursion { fault, start, cycle, is_idle });
        }
    }
    all
}

/// The cycles of the written grammar on which all else can be empty.
struct IdleCycles {
    /// A production `A -> B` for each use of `B` that can be the whole of an `A`.
    recursion: LeftRecursion,
    /// By those productions.
    uses: Vec<Occurrence>,
}

impl IdleCycles {
    fn new(context: &FaultContext) -> Self {
        let (mut wholes, mut uses) = (context.plain.filtered(|_| false), Vec::new());
        for (production, Production { head, body, origin }) in context.plain.productions() {
            let is_solid = |symbol: &Symbol| !context.analysis.all_nullable(&[*symbol]);
            let solid = body.iter().filter(|symbol| is_solid(symbol)).count();
            for (position, symbol) in body.iter().enumerate() {
                if solid == usize::from(is_solid(symbol)) {
                    wholes.add_production(*head, vec![*symbol], *origin);
                    uses.push(Occurrence { production, position });
                }
            }
        }
        Self { recursion: LeftRecursion::new(&wholes, &Analysis::new(&wholes)), uses }
    }

    fn cycle(&self, id: NonterminalId) -> Option<Cycle> {
        let steps = self.recursion.cycle(id)?.steps.into_iter();
        Some(Cycle { steps: steps.map(|step| self.uses[step.production.index()]).collect() })
    }
}

pub(super) fn error<'a>(
    adviser: &mut Adviser<'_, 'a, '_>,
    recursion: &Recursion<'a>,
) -> Diagnostic {
    let (context, &Recursion { fault, start, ref cycle, is_idle }) = (adviser.context, recursion);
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
        let by_hand = "make the item read at least one token, as `x*` for `(x?)*`";
        return adviser.for_idle_cycle(fault, start, by_hand).add_to(error);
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
    let limit = context.lowered().grammar.limit_behind_recursion(start);
    error.notes.extend(limit.map(|limit| context.rewrite_stopped(limit)));
    if rule.rewrite && limit.is_none() {
        error = error.note("`#[rewrite]` cannot remove this recursion");
    }
    if is_idle {
        let by_hand =
            "a trip round the cycle need not add a token, so make it add one or leave it out";
        return adviser.for_idle_cycle(fault, start, by_hand).add_to(error);
    }
    let mut help = adviser.for_recursion(&with_its_conflicts(context, fault), start);
    if cycle.is_hidden() {
        help.end_with(
            "write the alternative twice, with the part before the recursion and without it",
        );
    }
    help.add_to(error)
}

/// The recursion, and the conflicts that have no error of their own because they come of it.
fn with_its_conflicts<'a>(context: &FaultContext<'a, '_>, recursion: &'a Fault) -> Vec<&'a Fault> {
    let is_hiding = in_hiding_prefix(context, std::slice::from_ref(recursion));
    let conflicts = context.decided.faults.iter().filter(
        |fault| matches!(fault, Fault::Conflict { nonterminal, .. } if is_hiding[nonterminal.index()]),
    );
    [recursion].into_iter().chain(conflicts).collect()
}

/// For each nonterminal, whether it can end something empty that hides left recursion among
/// `faults`. The recursion puts its own first tokens after it, so its FOLLOW conflicts say nothing new.
pub(super) fn in_hiding_prefix(context: &FaultContext, faults: &[Fault]) -> Vec<bool> {
    let Decided { plain, analysis, .. } = context.decided;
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
