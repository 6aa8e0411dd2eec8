//! Groups conflicts by cause, so that one mistake gives one error.
//!
//! In `a = "x" b | "x" c | "x" d` each pair of alternatives is in conflict, and a template or a
//! rewrite may copy them all. The user has one thing to mend, and gets one error with three labels.

use super::fault_context::FaultContext;
use super::recursion;
use super::trial::{Position, written_position};
use indexmap::{IndexMap, IndexSet};
use ll1_core::{Conflict, ConflictKind, ProductionId, TerminalId, TerminalSet};
use ll1_decide::Fault;

/// A conflict, and the others at the same choice that have the same cause.
pub(super) struct ConflictGroup<'a> {
    /// Its tokens are those that both sides can see first. If one side can be empty and the other
    /// cannot, the empty one is second.
    pub conflict: Conflict,
    /// Under `#[lookahead]`, a whole sequence that both sides fit; otherwise empty.
    pub sequence: Vec<TerminalId>,
    /// Further alternatives that are in the same trouble, with their tokens.
    pub others: Vec<(ProductionId, TerminalSet)>,
    /// All that a fix has to remove.
    pub faults: Vec<&'a Fault>,
}

/// What the conflicts of one group have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Cause {
    /// This production can be empty, and its rivals begin with what follows.
    Empty(ProductionId),
    /// This production has these tokens, and so have its rivals.
    Tokens(ProductionId, Vec<TerminalId>),
}

pub(super) fn gather<'a>(context: &FaultContext<'a, '_>) -> Vec<ConflictGroup<'a>> {
    let mut groups: Vec<ConflictGroup> = Vec::new();
    let (mut by_cause, mut by_text) = (IndexMap::new(), IndexMap::<_, usize>::new());
    let in_hiding_prefix = recursion::in_hiding_prefix(context, &context.decided.faults);
    let mut listed = IndexSet::new();
    for fault in &context.decided.faults {
        let Some(group) = single(context, fault) else { continue };
        let Conflict { head, productions: [one, other], kind, ref tokens } = group.conflict;
        if kind == ConflictKind::FirstFollow && in_hiding_prefix[head.index()] {
            continue;
        }
        let (cause, rival) = match kind {
            ConflictKind::FirstFollow => (Cause::Empty(other), one),
            _ => (Cause::Tokens(one, tokens.iter().collect()), other),
        };
        let text = [one, other].map(|id| text_of(context, id));
        let known = by_text.get(&text).or(by_cause.get(&cause)).copied();
        let index = known.unwrap_or(groups.len());
        by_cause.entry(cause).or_insert(index);
        by_text.entry(text).or_insert(index);
        let is_new = listed.insert((index, text_of(context, rival)));
        match groups.get_mut(index) {
            Some(first) => {
                first.faults.push(fault);
                first.others.extend(is_new.then_some((rival, group.conflict.tokens)));
            }
            None => groups.push(group),
        }
    }
    groups
}

/// The same for all copies of one piece of the source, whether a rewrite or a template made them.
fn text_of(context: &FaultContext, id: ProductionId) -> Option<Position> {
    let is_borrowed = context.is_merged(id) && context.is_ending(id);
    (!is_borrowed).then(|| written_position(context.lowered(), context.production(id).origin))
}

fn single<'a>(context: &FaultContext, fault: &'a Fault) -> Option<ConflictGroup<'a>> {
    let Fault::Conflict { nonterminal: head, alternatives, prefix, tokens } = fault else {
        return None;
    };
    let mut productions =
        alternatives.map(|index| context.decided.plain.alternatives(*head)[index]);
    let analysis = &context.decided.analysis;
    let is_empty = |id| analysis.all_nullable(&context.production(id).body);
    productions.sort_by_key(|&id| (is_empty(id), context.is_ending(id), id));
    let (tokens, sequence) = match prefix.first() {
        Some(&first) => {
            let sequence = prefix.iter().copied().chain(tokens.iter().take(1));
            (TerminalSet::from_iter([first]), sequence.collect())
        }
        None => (tokens.clone(), Vec::new()),
    };
    let begins = |id| analysis.first_of(&context.production(id).body).intersection(&tokens);
    let kind = match productions {
        [one, _] if is_empty(one) => ConflictKind::BothEmpty,
        [one, other] if is_empty(other) && !begins(one).intersects(&begins(other)) => {
            ConflictKind::FirstFollow
        }
        _ => ConflictKind::FirstFirst,
    };
    let conflict = Conflict { head: *head, productions, kind, tokens };
    Some(ConflictGroup { conflict, sequence, others: Vec::new(), faults: vec![fault] })
}
