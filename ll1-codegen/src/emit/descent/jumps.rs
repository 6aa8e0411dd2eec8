//! Which calls the code being written makes as jumps, and where those lead.

use super::calls::{Call, calls_in, is_handover, is_resumption};
use super::function::Writer;
use indexmap::IndexMap;
use ll1_core::NonterminalId;
use ll1_core::graph::Components;

/// The jumps that can be reached from some nonterminals, as far as what is already in scope.
pub(in crate::emit) struct Graph {
    /// Each comes after one that jumps to it.
    pub nodes: Vec<NonterminalId>,
    pub edges: Vec<Vec<usize>>,
    pub cycles: Components,
    /// For each node, the jumps to it in all, and those from outside its cycle.
    pub jumps_to: Vec<usize>,
    pub entries_to: Vec<usize>,
}

impl Writer<'_> {
    /// The call that ends an alternative, if it is written as a jump.
    pub fn jump(&self, id: NonterminalId, index: usize) -> Option<Call> {
        let (decided, calls) = (self.pass.decided, self.pass.calls);
        let call = calls_in(id, index, &decided.lowered.grammar[id].alternatives[index]).last()?;
        let is_function = calls.is_function(call.callee);
        let is_jump = if calls.stays_in_loop(&call) {
            self.scope.is_top || !is_function
        } else {
            let must_return = calls.has_frames(id) || calls.is_counted(&call);
            call.is_last && !is_function && !must_return && is_handover(decided, &call)
        };
        is_jump.then_some(call)
    }

    pub fn successors(&self, id: NonterminalId) -> Vec<NonterminalId> {
        let target = |(index, alternative)| match is_resumption(self.pass.decided, alternative) {
            true => self.scope.framing.as_ref().is_some_and(|it| it.has_variants()).then_some(id),
            false => self.jump(id, index).map(|call| call.callee),
        };
        self.pass.decided.live(id).filter_map(target).collect()
    }

    pub fn graph(&self, roots: Vec<NonterminalId>) -> Graph {
        let (mut nodes, mut numbers, mut edges) = (Vec::new(), IndexMap::new(), Vec::new());
        let mut number_all = |targets: Vec<NonterminalId>, nodes: &mut Vec<_>| -> Vec<usize> {
            let open = targets.into_iter().filter(|&id| self.enclosure_of(id).is_none());
            let number = |id| {
                *numbers.entry(id).or_insert_with(|| {
                    nodes.push(id);
                    nodes.len() - 1
                })
            };
            open.map(number).collect()
        };
        let roots = number_all(roots, &mut nodes);
        while let Some(&id) = nodes.get(edges.len()) {
            // A loop with frames gets a scope of its own.
            let targets = if self.opens_frames(id) { Vec::new() } else { self.successors(id) };
            edges.push(number_all(targets, &mut nodes));
        }
        let cycles = Components::new(&edges);
        let (mut jumps_to, mut entries_to) = (vec![0; nodes.len()], vec![0; nodes.len()]);
        let inner = edges
            .iter()
            .enumerate()
            .flat_map(|(from, all)| all.iter().map(move |&to| (Some(from), to)));
        for (from, to) in roots.into_iter().map(|to| (None, to)).chain(inner) {
            jumps_to[to] += 1;
            entries_to[to] += usize::from(from.is_none_or(|from| cycles.of[from] != cycles.of[to]));
        }
        Graph { nodes, edges, cycles, jumps_to, entries_to }
    }
}
