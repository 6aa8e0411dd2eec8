//! A `#[prefer]` that settles nothing. It would hide a conflict that a later edit brings.

use crate::adviser::{Adviser, Case};
use crate::change::Change;
use crate::help::Help;
use crate::trial::written_position;
use crate::{preference, wording};
use indexmap::{IndexMap, IndexSet};
use ll1_core::{NonterminalId, Origin, TerminalSet};
use ll1_decide::{Decided, Method, SoftKeyword, with_soft_keywords};
use ll1_model::{Diagnostic, RuleId};

/// One production for each `#[prefer]` that takes no token from a rival.
pub(super) fn suspects(decided: &Decided, soft: &[SoftKeyword]) -> Vec<Origin> {
    let lowered = &decided.lowered;
    let attribute = |origin| written_position(lowered, preference::first_bearer(lowered, origin));
    let origins = (0..lowered.sources.len()).map(Origin::new);
    let bearers: Vec<_> =
        origins.filter(|&it| preference::of(lowered.source(it).kind).is_some()).collect();
    if bearers.is_empty() {
        return Vec::new();
    }
    // A rule that nothing uses has a warning of its own.
    let alternatives = lowered.grammar.ids().flat_map(|id| &lowered.grammar[id].alternatives);
    let in_use: IndexSet<RuleId> = alternatives.map(|it| lowered.source(it.origin).rule).collect();
    let mut idle: IndexMap<_, _> = bearers
        .into_iter()
        .filter(|&origin| in_use.contains(&lowered.source(origin).rule))
        .map(|origin| (attribute(origin), origin))
        .collect();
    for id in lowered.grammar.ids() {
        for index in winners(decided, soft, id) {
            for origin in preference::behind(lowered, id, index) {
                idle.swap_remove(&attribute(origin));
            }
        }
    }
    idle.sort_unstable_keys();
    idle.into_values().collect()
}

/// The preferred alternatives that share a token with a rival. Trials ignore preferences, and
/// lookahead may get by without, which only a trial can show.
fn winners(decided: &Decided, soft: &[SoftKeyword], id: NonterminalId) -> Vec<usize> {
    let alternatives = &decided.lowered.grammar[id].alternatives;
    let is_preferred = |index: &usize| alternatives[*index].selection.preferred;
    let (mut preferred, others): (Vec<_>, Vec<_>) = (0..alternatives.len()).partition(is_preferred);
    let is_on_one_token =
        matches!(decided.decisions[id.index()].method, Method::OneToken | Method::Adaptive(_));
    if preferred.is_empty() || !is_on_one_token {
        return Vec::new();
    }
    let guide = |index: usize| {
        with_soft_keywords(decided.analysis.guide(decided.plain.alternatives(id)[index]), soft)
    };
    let mut wanted = TerminalSet::new();
    for other in others.into_iter().filter(|&it| alternatives[it].selection.guard.is_none()) {
        wanted.union_with(&guide(other));
    }
    preferred.retain(|&index| guide(index).intersects(&wanted));
    preferred
}

/// `None` if the grammar turns out to need the attribute.
pub(super) fn warning(adviser: &mut Adviser, &origin: &Origin) -> Option<Diagnostic> {
    let lowered = adviser.context.lowered();
    let case = Case { faults: &[], examples: &[] };
    let removal = adviser.find(case, |search| search.attempt(vec![Change::DropPrefer(origin)]))?;
    removal.keeps_language().then_some(())?;
    let source = lowered.source(origin);
    let name = wording::written_name(lowered.model, source.rule);
    let warning = Diagnostic::caution(
        "idle-prefer",
        format!("a `#[prefer]` in rule `{name}` settles nothing"),
    )
    .label(preference::of(source.kind)?, "the choice is made without it")
    .note("it would hide a conflict that a later change to the grammar brings");
    let mut help = Help::default();
    help.offer(Some(removal));
    Some(help.add_to(warning))
}
