//! A rule that `#[rewrite]` has made many times larger than what was written.

use crate::adviser::{Adviser, Case};
use crate::change::Change;
use crate::help::Help;
use crate::search::Means;
use ll1_decide::Growth;
use ll1_model::Diagnostic;

pub(super) fn warning(
    adviser: &mut Adviser,
    &Growth { rule, written, rewritten }: &Growth,
) -> Diagnostic {
    let own = adviser.context.lowered().rule_of(rule);
    let message = format!("`#[rewrite]` makes rule `{}` very large", own.name);
    let warning = Diagnostic::caution("large-rewrite", message)
        .label(own.place, "")
        .note(format!(
            "it comes to {rewritten} items and actions, made from {written} as written, \
             and so to a large parser that is slow to compile"
        ))
        .note("a rewrite copies the rules that it has to read through before it can choose");
    let (case, adaptive) =
        (Case { faults: &[], examples: &[] }, Change::Adaptive(adviser.rule(rule)));
    let found = [adaptive, Change::AdaptiveAll].into_iter().find_map(|change| {
        adviser.find(case, |search| {
            let changes = search.complete_keeping(vec![change], Means::Adaptive)?;
            (!search.trials.overgrown(&changes).contains(&rule)).then_some(changes)
        })
    });
    let mut help = Help::default();
    help.offer(found.map(|it| it.reworded(|add| format!("{add}, to look ahead rather than copy"))));
    help.end_with("write once what the alternatives of this rule begin with");
    help.add_to(warning)
}
