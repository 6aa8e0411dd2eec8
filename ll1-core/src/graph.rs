//! Directed graphs as adjacency lists: `edges[a]` holds every `b` with an edge from `a` to `b`.
//! Nothing here recurses, so no grammar is too deep for it.

use crate::TerminalSet;

/// The strongly connected components of a graph.
#[derive(Clone, Debug)]
pub struct Components {
    /// The nodes of each component, ascending. A component comes after all that it can reach.
    pub members: Vec<Vec<usize>>,
    /// For each node, its component's index in `members`.
    pub of: Vec<usize>,
}

impl Components {
    /// Tarjan's algorithm.
    pub fn new(edges: &[Vec<usize>]) -> Self {
        const UNSET: usize = usize::MAX;
        let mut found = Self { members: Vec::new(), of: vec![UNSET; edges.len()] };
        // A node's number is its position in `open`.
        let (mut low, mut open, mut path) = (vec![UNSET; edges.len()], Vec::new(), Vec::new());
        for root in 0..edges.len() {
            let mut entering = (low[root] == UNSET).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    low[node] = open.len();
                    path.push((node, open.len(), 0));
                    open.push(node);
                }
                let Some((node, number, edge)) = path.last_mut() else { break };
                match edges[*node].get(*edge) {
                    Some(&next) if low[next] == UNSET => entering = Some(next),
                    Some(&next) => {
                        *edge += 1;
                        if found.of[next] == UNSET {
                            low[*node] = low[*node].min(low[next]);
                        }
                    }
                    None => {
                        if low[*node] == *number {
                            found.add(open.split_off(*number));
                        }
                        path.pop();
                    }
                }
            }
        }
        found
    }

    /// Whether a path of one or more edges leads from `node` back to it.
    pub fn is_cyclic(&self, edges: &[Vec<usize>], node: usize) -> bool {
        self.members[self.of[node]].len() > 1 || edges[node].contains(&node)
    }

    fn add(&mut self, mut members: Vec<usize>) {
        members.sort_unstable();
        for &member in &members {
            self.of[member] = self.members.len();
        }
        self.members.push(members);
    }
}

/// For each node, whether a path leads to it from one of `roots`.
pub fn reachable(edges: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut seen = vec![false; edges.len()];
    let mut work: Vec<usize> = roots.into_iter().collect();
    while let Some(node) = work.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            work.extend(&edges[node]);
        }
    }
    seen
}

/// Adds to each node's set the sets of all the nodes that it can reach, with one union an edge.
pub fn gather(edges: &[Vec<usize>], sets: &mut [TerminalSet]) {
    for members in Components::new(edges).members {
        let mut all = TerminalSet::new();
        for &member in &members {
            all.union_with(&sets[member]);
            for &next in &edges[member] {
                all.union_with(&sets[next]);
            }
        }
        for &member in &members {
            sets[member].clone_from(&all);
        }
    }
}
