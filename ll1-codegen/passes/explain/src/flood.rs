//! Keeps the errors of a grammar with many conflicts to what someone would read.
//!
//! A grammar that was written for another kind of parser can have thousands. Its author needs to
//! see what they are like, how many there are, and the one line that settles them.

use super::advice::adapting_all;
use super::adviser::{Adviser, Case};
use super::change::Change;
use super::fault_context::FaultContext;
use super::help::Help;
use super::problem::Problem;
use indexmap::IndexSet;
use ll1_model::Diagnostic;

const MAX_SHOWN: usize = 10;

/// The problems to explain, and those only to count, each in the order of the rules. One that the
/// line at the top would leave must not hide behind those that it settles.
pub(super) fn split<'a>(
    context: &FaultContext,
    mut problems: Vec<Problem<'a>>,
) -> (Vec<Problem<'a>>, Vec<Problem<'a>>) {
    if problems.len() <= MAX_SHOWN {
        return (problems, Vec::new());
    }
    let order = |problem: &Problem| {
        let (rule, place) = problem.site(context);
        (place.extent, rule)
    };
    problems.sort_by_key(|problem| (!problem.defies_prediction(), order(problem)));
    let mut rest = problems.split_off(MAX_SHOWN);
    problems.sort_by_key(order);
    rest.sort_by_key(order);
    (problems, rest)
}

/// The error that stands for the `rest`, if there is any.
pub(super) fn error(
    adviser: &mut Adviser,
    shown: &[Problem],
    rest: &[Problem],
) -> Option<Diagnostic> {
    let context = adviser.context;
    let (_, last) = rest.last()?.site(context);
    let rules: IndexSet<_> = rest.iter().map(|problem| problem.site(context).0).collect();
    let (conflicts, label) = match (rest.len(), rules.len()) {
        (1, _) => ("1 more conflict is".into(), "it is here"),
        (count, 1) => (format!("{count} more conflicts, in one rule, are"), "the last is here"),
        (count, rules) => {
            (format!("{count} more conflicts, in {rules} rules, are"), "the last is here")
        }
    };
    let error = Diagnostic::error("more-conflicts", format!("{conflicts} not shown"));
    Some(
        one_line(adviser, &Vec::from_iter(shown.iter().chain(rest)))
            .add_to(error.label(last, label)),
    )
}

fn one_line(adviser: &mut Adviser, problems: &[&Problem]) -> Help {
    let (context, mut help) = (adviser.context, Help::default());
    let all: Vec<_> = context.decided.faults.iter().collect();
    let rewriting =
        context.model().rules.iter().any(|it| !it.rewrite).then_some(Change::RewriteAll);
    for change in [rewriting, adapting_all(context)].into_iter().flatten() {
        let case = Case { faults: &all, examples: &[] };
        let found = adviser.find(case, |search| search.attempt(vec![change]));
        let count = problems.len();
        help.offer(found.map(|it| it.reworded(|add| format!("{add} to settle all {count}"))));
        if help.is_safe() {
            return help;
        }
    }
    let (left, settled): (Vec<&Problem>, _) =
        problems.iter().partition(|it| it.defies_prediction());
    let faults: Vec<_> = settled.iter().flat_map(|problem| problem.faults()).copied().collect();
    let case = Case { faults: &faults, examples: &[] };
    let adaptive = Vec::from_iter(adapting_all(context).filter(|_| !settled.is_empty()));
    if !adaptive.is_empty() {
        let found = adviser.find(case, |search| search.attempt(adaptive.clone()));
        let found =
            found.or_else(|| Some(adviser.find(case, |it| it.first_step(adaptive))?.partial()));
        help.offer(found.map(|found| {
            found.reworded(|add| match left.len() {
                0 => format!("{add} to settle all {}", settled.len()),
                left => format!("{add} to settle all but {left}, for which other errors have help"),
            })
        }));
    }
    if help.is_empty() {
        help.end_with("mend those that are shown, and check again");
    }
    help
}
