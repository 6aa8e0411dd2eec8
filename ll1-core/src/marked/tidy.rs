//! Removes what a parser would never use.

use super::{MarkedGrammar, Role, Sequence, Step, Value};
use crate::graph;

/// Empties unreachable nonterminals, and drops the parameters and markers that nothing needs.
pub(super) fn remove_dead_parts(grammar: &mut MarkedGrammar) {
    let callees = |id| {
        let steps = grammar[id].alternatives.iter().flat_map(|a| &a.body.steps);
        steps.filter_map(|step| Some(step.callee()?.index())).collect()
    };
    let calls: Vec<Vec<usize>> = grammar.ids().map(callees).collect();
    let reachable = graph::reachable(&calls, grammar.starts.iter().map(|start| start.index()));
    for id in grammar.ids().filter(|id| !reachable[id.index()]) {
        grammar[id].alternatives.clear();
    }
    let live = live_parameters(grammar, &calls);
    for id in grammar.ids() {
        let own = &live[id.index()];
        let count = own.iter().filter(|&&is_live| is_live).count();
        let position = |value: Value| Value(own[..value.0].iter().filter(|&&l| l).count());
        grammar[id].parameters = count;
        for alternative in &mut grammar[id].alternatives {
            for step in &mut alternative.body.steps {
                step.arguments = live_arguments(step, &live).collect();
            }
            alternative.body.drop_unused_markers();
            alternative.body = alternative.body.renumbered(count, position);
        }
    }
}

/// The least solution, so that a value which only goes round a loop is dead.
fn live_parameters(grammar: &MarkedGrammar, calls: &[Vec<usize>]) -> Vec<Vec<bool>> {
    let fixed = |id| vec![grammar[id].role != Role::Inline; grammar[id].parameters];
    let mut live: Vec<Vec<bool>> = grammar.ids().map(fixed).collect();
    let mut callers = vec![Vec::new(); calls.len()];
    for id in grammar.ids() {
        calls[id.index()].iter().for_each(|&callee| callers[callee].push(id));
    }
    let mut work: Vec<_> = grammar.ids().collect();
    while let Some(id) = work.pop() {
        if !live[id.index()].contains(&false) {
            continue;
        }
        for alternative in &grammar[id].alternatives {
            let used = used_values(&alternative.body, &live);
            for (is_live, _) in live[id.index()].iter_mut().zip(used).filter(|(_, used)| *used) {
                if !std::mem::replace(is_live, true) {
                    work.extend(&callers[id.index()]);
                }
            }
        }
    }
    live
}

fn used_values(body: &Sequence, live: &[Vec<bool>]) -> Vec<bool> {
    let mut used = vec![false; body.bound()];
    body.result.iter().for_each(|value| used[value.0] = true);
    for step in body.steps.iter().rev() {
        if used[step.out.0] || !step.is_optional() {
            live_arguments(step, live).for_each(|value| used[value.0] = true);
        }
    }
    used
}

fn live_arguments<'a>(step: &'a Step, live: &'a [Vec<bool>]) -> impl Iterator<Item = Value> + 'a {
    let is_live = |index: usize| step.callee().is_none_or(|callee| live[callee.index()][index]);
    step.arguments.iter().enumerate().filter(move |(i, _)| is_live(*i)).map(|(_, &value)| value)
}
