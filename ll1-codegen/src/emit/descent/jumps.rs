//! Which calls the code being written makes as jumps, and where those lead.

use super::calls::{Call, is_resumption};
use super::function::Writer;
use indexmap::IndexMap;
use ll1_core::NonterminalId;
use ll1_core::graph::Components;

/// The jumps that can be reached from some nonterminals, as far as what is already in scope.
pub(super) struct Graph {
    /// Each comes after one that jumps to it.
    pub nodes: Vec<NonterminalId>,
    pub edges: Vec<Vec<usize>>,
    pub cycles: Components,
    /// For each node, the jumps to it in all, and those from outside its cycle.
    pub jumps_to: Vec<usize>,
    pub entries_to: Vec<usize>,
}

impl Writer<'_> {
    /// The call that ends an alternative, if it is written as a jump or handed back.
    pub fn jump(&self, id: NonterminalId, index: usize) -> Option<Call> {
        self.pass.plan.layout.jump(id, index, self.scope.own_loop)
    }

    /// Where the alternatives of `id` go on within this function.
    pub fn successors(&self, id: NonterminalId) -> Vec<NonterminalId> {
        let target = |(index, alternative)| match is_resumption(self.pass.decided, alternative) {
            true => (self.has_operators() && !self.chooses_once(id)).then_some(id),
            false => self.jump(id, index).map(|call| call.callee),
        };
        let targets = self.pass.decided.live(id).filter_map(target);
        targets.filter(|&target| !self.is_handed_back(target)).collect()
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
