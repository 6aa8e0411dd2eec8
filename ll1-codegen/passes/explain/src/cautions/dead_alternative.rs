//! An alternative that `#[backtrack]` never comes to, as in `"x" | "x" "(" ")"`.

use crate::adviser::{Adviser, Case};
use crate::change::Change;
use crate::help::Help;
use crate::search::Means;
use crate::shadowing;
use crate::trial::written_position;
use indexmap::IndexMap;
use ll1_core::NonterminalId;
use ll1_decide::{Decided, Method, SoftKeyword};
use ll1_model::Diagnostic;

/// How many of the alternatives that hide it get a label.
const MAX_LABELS: usize = 3;

pub(super) struct Dead {
    head: NonterminalId,
    index: usize,
    hiders: Vec<usize>,
}

/// A template or a rewrite makes copies of an alternative, and it is dead only if they all are.
pub(super) fn find(decided: &Decided, soft: &[SoftKeyword]) -> Vec<Dead> {
    let backtracks =
        |id: NonterminalId| matches!(decided.decisions[id.index()].method, Method::Backtrack);
    let ids = || decided.lowered.grammar.ids();
    if !ids().any(backtracks) {
        return Vec::new();
    }
    let mut by_text = IndexMap::<_, Option<Dead>>::new();
    for head in ids() {
        for (index, alternative) in decided.live(head).filter(|(_, it)| !it.merged) {
            let position = written_position(&decided.lowered, alternative.origin);
            let is_live = !backtracks(head) || by_text.get(&position).is_some_and(Option::is_none);
            let hiders =
                if is_live { None } else { shadowing::hiders(decided, soft, (head, index)) };
            by_text.insert(position, hiders.map(|hiders| Dead { head, index, hiders }));
        }
    }
    by_text.sort_unstable_keys();
    by_text.into_values().flatten().collect()
}

pub(super) fn warning(
    adviser: &mut Adviser,
    &Dead { head, index, ref hiders }: &Dead,
) -> Diagnostic {
    let (context, rule) = (adviser.context, adviser.rule(head));
    let productions = context.decided.plain.alternatives(head);
    let (name, place) =
        (&context.lowered().rule_of(head).name, context.source(productions[index]).place);
    let mut help = Help::default();
    let case = Case { faults: &[], examples: &[] };
    let adaptive = vec![Change::Adaptive(rule)];
    let found = adviser.find(case, |search| search.complete_keeping(adaptive, Means::Adaptive));
    help.offer(found.map(|it| it.reworded(|add| format!("{add}, which loses no input"))));
    let warning = if context.is_ending(productions[index]) {
        help.end_with("change the rule so that what comes next does not match this too");
        let message = format!("`#[backtrack]` in rule `{name}` leaves no way to go past this");
        Diagnostic::caution("dead-alternative", message)
            .label(place, "this always matches, and takes what should come after it")
    } else {
        help.end_with("move the alternative before what hides it, or remove it");
        let message = format!("`#[backtrack]` in rule `{name}` never takes an alternative");
        let first =
            Diagnostic::caution("dead-alternative", message).label(place, "this is never taken");
        hiders.iter().take(MAX_LABELS).fold(first, |warning, &hider| {
            warning.label(context.source(productions[hider]).place, "this matches first")
        })
    };
    help.add_to(
        warning.note("the first alternative that matches is final, whatever comes after it"),
    )
}
