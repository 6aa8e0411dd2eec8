//! Rules that match no finite input.

use super::wording;
use ll1_core::graph::Components;
use ll1_core::marked::Role;
use ll1_core::{Analysis, Grammar, NonterminalId};
use ll1_decide::lower::Lowered;
use ll1_model::Diagnostic;

/// One error for each knot of rules in use that can never finish. A rule that only needs such a
/// knot is not at fault itself.
pub fn unproductive_rules(written: &Lowered) -> Vec<Diagnostic> {
    let plain = written.grammar.plain();
    let analysis = Analysis::new(&plain);
    if analysis.unproductive().next().is_none() {
        return Vec::new();
    }
    let mut needs = plain.uses();
    for used in &mut needs {
        used.retain(|&index| !analysis.is_productive(NonterminalId::new(index)));
    }
    let knots = Components::new(&needs);
    let alone = Analysis::new(&within_knots(&plain, &knots));
    let is_at_fault = |&id: &NonterminalId| {
        written.grammar[id].role == Role::Rule
            && analysis.is_reachable(id)
            && !alone.is_productive(id)
    };
    let errors = knots.members.iter().filter_map(|members| {
        let ids = members.iter().map(|&index| NonterminalId::new(index));
        error(written, &ids.filter(is_at_fault).collect::<Vec<_>>())
    });
    errors.collect()
}

/// The grammar as if every nonterminal outside a production's own knot could finish.
fn within_knots(plain: &Grammar, knots: &Components) -> Grammar {
    let mut grammar = plain.filtered(|_| false);
    for (_, production) in plain.productions() {
        let knot = knots.of[production.head.index()];
        let mut body = production.body.clone();
        body.retain(|symbol| symbol.nonterminal().is_some_and(|id| knots.of[id.index()] == knot));
        grammar.add_production(production.head, body, production.origin);
    }
    grammar
}

fn error(written: &Lowered, knot: &[NonterminalId]) -> Option<Diagnostic> {
    let rule = written.rule_of(*knot.first()?);
    let names = knot.iter().map(|&id| format!("`{}`", written.rule_of(id).name));
    let error = Diagnostic::error("unproductive", format!("rule `{}` can never finish", rule.name));
    Some(if knot.len() == 1 {
        error
            .label(rule.place, format!("every alternative needs `{}` again", rule.name))
            .help("add an alternative that ends the recursion, such as a token or `()`")
    } else {
        error
            .label(rule.place, "it matches no finite input")
            .note(format!(
                "every alternative of {} needs one of them again",
                wording::list(names, "and")
            ))
            .help(
                "give one of them an alternative that ends the recursion, such as a token or `()`",
            )
    })
}
