//! Finds an input that one entry point accepts and another rejects. Each product is rewritten on
//! its own, so a `#[prefer]` that rules out inputs may be left a conflict in one of them only.

use super::{dry_run, words};
use ll1_core::explain::Explainer;
use ll1_core::{Conflict, NonterminalId, conflicts};
use ll1_decide::Decided;
use ll1_decide::lower::Product;
use ll1_model::Diagnostic;

/// How many conflicts of each product get their examples tried.
const MAX_CONFLICTS: usize = 32;

/// An input that a preference in `rule` rules out for one parser only.
pub struct Loss {
    pub rule: NonterminalId,
    pub warning: Diagnostic,
}

pub fn lost_only_by(strict: &Decided, lenient: &Decided) -> Option<Loss> {
    strict.lowered.model.rules.iter().find(|rule| rule.rewrite)?;
    let (lowered, plain) = (&strict.lowered, &strict.plain);
    let has_preference = |conflict: &Conflict| {
        lowered.grammar[conflict.head].alternatives.iter().any(|it| it.selection.preferred)
    };
    let mut explainer = None;
    let settled = conflicts(plain, &strict.analysis).filter(has_preference).take(MAX_CONFLICTS);
    let mut explained = settled.filter_map(|conflict| {
        let explainer = explainer.get_or_insert_with(|| Explainer::new(plain));
        Some((conflict.head, explainer.explain(&conflict)?.examples))
    });
    let (head, example) = explained.find_map(|(head, examples)| {
        let is_lost = |it: &_| dry_run::rejects(strict, it) && !dry_run::rejects(lenient, it);
        Some((head, examples.into_iter().find(is_lost)?))
    })?;
    let start = &lowered.rule_of(example.nodes()[0].symbol.nonterminal()?).name;
    let [rejecting, accepting] = [strict, lenient].map(|it| match it.lowered.product {
        Product::Values => format!("`parse_{start}`"),
        Product::RecoveredValues => format!("`parse_{start}_recovering`"),
        Product::Tree => format!("`parse_{start}_tree`"),
    });
    let input = words::input(lowered.model, example.terminals());
    let preferred = lowered.grammar[head].alternatives.iter().find(|it| it.selection.preferred)?;
    let message = format!("{accepting} can read {input}, but {rejecting} cannot");
    let warning = Diagnostic::warning("entry-points-differ", message)
        .label(
            lowered.source(preferred.origin).place,
            "this is preferred, and that input needs the other side",
        )
        .note(format!("`#[rewrite]` removes the conflict for {accepting} only"))
        .help("use `#[prefer]` only where both sides lead to the same inputs");
    Some(Loss { rule: lowered.grammar[head].owner, warning })
}
