//! Whether rewritten alternatives can be written out as recursive descent.

use super::{Alternative, MarkedGrammar, Role};
use crate::NonterminalId;
use crate::graph::Components;
use std::collections::HashMap;

impl MarkedGrammar {
    /// For each rule, the symbols and markers that it comes to with its parts written out in place.
    /// The list is by the rule's id, and ends with the last rule.
    pub fn rule_sizes(&self) -> Vec<usize> {
        let mut sizes =
            vec![0_usize; self.ids().map(|id| self[id].owner.index() + 1).max().unwrap_or(0)];
        for id in self.ids().filter(|&id| self[id].role != Role::Inline) {
            let size = &mut sizes[self[id].owner.index()];
            *size =
                size.saturating_add(written_steps(self, id, &self[id].alternatives).unwrap_or(0));
        }
        sizes
    }
}

/// The steps that `id` comes to, with these among its alternatives, once its parts are written out
/// in place. `None` if it nests through a nonterminal that cannot be a function.
pub(super) fn written_steps(
    grammar: &MarkedGrammar,
    id: NonterminalId,
    alternatives: &[Alternative],
) -> Option<usize> {
    let mut nodes = vec![id];
    let mut numbers = HashMap::from([(id, 0)]);
    let (mut edges, mut nested, mut sizes) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(&node) = nodes.get(edges.len()) {
        let own = if node == id { alternatives } else { &grammar[node].alternatives };
        let (mut calls, mut nested_calls) = (Vec::new(), Vec::new());
        for Alternative { body, .. } in own {
            let last = body.last_call().map(|(index, _)| index);
            for (index, step) in body.steps.iter().enumerate() {
                let Some(callee) = step.callee().filter(|&c| grammar[c].role == Role::Inline)
                else {
                    continue;
                };
                let number = *numbers.entry(callee).or_insert_with(|| {
                    nodes.push(callee);
                    nodes.len() - 1
                });
                calls.push(number);
                if last != Some(index) {
                    nested_calls.push(number);
                }
            }
        }
        sizes.push(own.iter().map(|alternative| alternative.body.steps.len()).sum::<usize>());
        edges.push(calls);
        nested.push(nested_calls);
    }
    let components = Components::new(&edges);
    // Parts reached by a last call are written once; the others once for each call.
    let mut copies = vec![0_usize; components.members.len()];
    copies[components.of[0]] = 1;
    let mut total = 0_usize;
    for (component, members) in components.members.iter().enumerate().rev() {
        let count = copies[component];
        for &node in members {
            total = total.saturating_add(count.saturating_mul(sizes[node]));
            for &callee in &nested[node] {
                let target = components.of[callee];
                if target == component {
                    return None;
                }
                copies[target] = copies[target].saturating_add(count);
            }
            for &callee in &edges[node] {
                copies[components.of[callee]] = copies[components.of[callee]].max(count);
            }
        }
    }
    Some(total)
}
