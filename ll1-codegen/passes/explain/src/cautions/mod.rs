//! Warnings about a grammar that compiles, but whose attributes do not do what they seem to.

mod dead_alternative;
mod idle_preference;
mod large_rewrite;

use super::Accepts;
use super::adviser::Adviser;
use super::fault_context::FaultContext;
use super::trial::Trials;
use ll1_decide::{Plan, SoftKeyword};
use ll1_model::Diagnostic;

/// The most warnings of one kind, as each takes a trial. The last one counts the rest.
const MAX_OF_A_KIND: usize = 10;

/// The warnings for a plan without faults.
pub fn cautions(plan: &Plan, soft: &[SoftKeyword], accepts: Accepts) -> Vec<Diagnostic> {
    let dead = dead_alternative::find(&plan.decided, soft);
    let idle = idle_preference::suspects(&plan.decided, soft);
    let large = plan.overgrown_rules();
    if dead.is_empty() && idle.is_empty() && large.is_empty() {
        return Vec::new();
    }
    let context = FaultContext::new(&plan.values, &plan.decided);
    let adviser = &mut Adviser::new(&context, Trials::new(plan, soft, accepts));
    let mut all = first_few(&dead, |it| Some(dead_alternative::warning(adviser, it)));
    all.extend(first_few(&idle, |it| idle_preference::warning(adviser, it)));
    all.extend(first_few(&large, |it| Some(large_rewrite::warning(adviser, it))));
    all
}

fn first_few<T>(found: &[T], warning: impl FnMut(&T) -> Option<Diagnostic>) -> Vec<Diagnostic> {
    let mut warnings: Vec<_> = found.iter().take(MAX_OF_A_KIND).filter_map(warning).collect();
    if let (Some(last), more @ 1..) =
        (warnings.last_mut(), found.len().saturating_sub(MAX_OF_A_KIND))
    {
        last.notes.push(format!("up to {more} more like this are not shown"));
    }
    warnings
}
