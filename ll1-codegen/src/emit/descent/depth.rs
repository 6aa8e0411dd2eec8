//! Chooses the calls that count towards the depth limit: at least one on every recursive cycle, and
//! none that the others make needless, so that one trip round a cycle is one level.

use super::calls::{Call, Calls};
use indexmap::IndexSet;
use ll1_core::Symbol;
use ll1_core::graph::{Components, reachable};
use ll1_decide::Decided;

/// How plainly a call is nesting. The plainest are the ones left counted.
#[derive(Clone, Copy, PartialEq)]
enum Look {
    Bare,
    AfterToken,
    Bracketed,
}

pub(in crate::emit) fn counted_calls(
    decided: &Decided,
    calls: &Calls,
    all: &[Call],
) -> IndexSet<Call> {
    let ends = |call: &Call| (calls.loop_of(call.caller), calls.loop_of(call.callee));
    let mut free = vec![Vec::new(); calls.loops.members.len()];
    let mut counted = IndexSet::new();
    for look in [Look::Bare, Look::AfterToken, Look::Bracketed] {
        let wanted = |call: &&Call| !calls.stays_in_loop(call) && look_of(decided, call) == look;
        let batch: Vec<_> = all.iter().filter(wanted).collect();
        // Most calls close no cycle even with the whole batch free, and need no search each.
        let mut with_batch = free.clone();
        batch.iter().map(|call| ends(call)).for_each(|(from, to)| with_batch[from].push(to));
        let cycles = Components::new(&with_batch);
        for call in batch {
            let (from, to) = ends(call);
            if cycles.of[from] == cycles.of[to] && reachable(&free, [to])[from] {
                counted.insert(*call);
            } else {
                free[from].push(to);
            }
        }
    }
    counted
}

fn look_of(decided: &Decided, call: &Call) -> Look {
    let steps = &decided.lowered.grammar[call.caller].alternatives[call.alternative].body.steps;
    let is_token =
        |step: &ll1_core::marked::Step| matches!(step.symbol(), Some(Symbol::Terminal(_)));
    match (steps[..call.step].iter().any(is_token), steps[call.step..].iter().any(is_token)) {
        (true, true) => Look::Bracketed,
        (true, false) => Look::AfterToken,
        (false, _) => Look::Bare,
    }
}
