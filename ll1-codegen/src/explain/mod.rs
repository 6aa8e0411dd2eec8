//! Puts the faults of a grammar's structure into the user's own terms.

use crate::decide::{Decided, Fault, SoftKeyword};
use crate::diagnostic::Diagnostic;
use crate::lower::Lowered;
use ll1_core::marked::Role;
use ll1_core::{Analysis, NonterminalId};

/// The rules in use that match no finite input.
pub(crate) fn unproductive_rules(written: &Lowered) -> Vec<Diagnostic> {
    let analysis = Analysis::new(&written.grammar.plain());
    let rules = written.grammar.ids().filter(|&id| written.grammar[id].role == Role::Rule);
    let barren = rules.filter(|&id| analysis.is_reachable(id) && !analysis.is_productive(id));
    let report = |id| {
        let rule = written.rule_of(id);
        Diagnostic::error("unproductive", format!("rule `{}` can never finish", rule.name))
            .label(rule.place, "")
    };
    barren.map(report).collect()
}

/// One diagnostic for each fault of `decided`, which is `written` after its rewrites.
pub(crate) fn faults(
    _written: &Lowered,
    decided: &Decided,
    _soft: &[SoftKeyword],
) -> Vec<Diagnostic> {
    let lowered = &decided.lowered;
    let place = |id: NonterminalId, index: usize| {
        lowered.source(lowered.grammar[id].alternatives[index].origin).place
    };
    let error = |code, id, what: &str| {
        Diagnostic::error(code, format!("rule `{}` {what}", lowered.rule_of(id).name))
    };
    let report = |fault: &Fault| match *fault {
        Fault::LeftRecursion(ref group) => error("left-recursion", group[0], "is left-recursive")
            .label(lowered.rule_of(group[0]).place, ""),
        Fault::Conflict { nonterminal, alternatives: [first, second], .. } => {
            error("conflict", nonterminal, "has a conflict: the grammar is not LL(1)")
                .label(place(nonterminal, first), "")
                .label(place(nonterminal, second), "")
        }
        Fault::Shadowed { nonterminal, alternative, by } => {
            error("shadowed", nonterminal, "has an alternative that is never taken")
                .label(place(nonterminal, alternative), "")
                .label(place(nonterminal, by), "")
        }
        Fault::LookaheadTooLarge(id) => error("lookahead-too-large", id, "has too many cases")
            .label(lowered.rule_of(id).place, ""),
    };
    decided.faults.iter().map(report).collect()
}
