//! Hopcroft's algorithm, splitting on all classes at once.

use super::{Dfa, Edge, START, State};
use indexmap::IndexMap;

impl Dfa {
    /// The smallest automaton that accepts the same patterns and still never returns to its start.
    pub fn minimized(&self) -> Self {
        let mut incoming = vec![Vec::new(); self.states.len()];
        for (source, state) in self.states.iter().enumerate() {
            for edge in &state.edges {
                incoming[edge.target].push((source, edge.class));
            }
        }
        let mut partition = Partition::new(self);
        while let Some(splitter) = partition.next_splitter() {
            let members = partition.blocks[splitter].iter();
            let mut entering: Vec<_> = members.flat_map(|&state| &incoming[state]).collect();
            entering.sort();
            // States stay together only if the same classes take them into the splitter.
            let mut parts = IndexMap::<usize, IndexMap<Vec<usize>, Vec<usize>>>::new();
            for edges in entering.chunk_by(|a, b| a.0 == b.0) {
                let (source, classes) = (edges[0].0, edges.iter().map(|edge| edge.1).collect());
                let block = parts.entry(partition.block_of[source]).or_default();
                block.entry(classes).or_default().push(source);
            }
            for (block, parts) in parts {
                partition.split(block, parts.into_values());
            }
        }

        let merge = |members: &Vec<usize>| {
            let State { edges, accept } = &self.states[members[0]];
            let redirect = |edge: &Edge| Edge { target: partition.block_of[edge.target], ..*edge };
            State { edges: edges.iter().map(redirect).collect(), accept: *accept }
        };
        Self { states: partition.blocks.iter().map(merge).collect() }
    }
}

struct Partition {
    blocks: Vec<Vec<usize>>,
    block_of: Vec<usize>,
    /// Each state's index in its block.
    position: Vec<usize>,
    splitters: Vec<usize>,
    is_splitter: Vec<bool>,
}

impl Partition {
    /// The start alone as block 0, and the other states by what they accept.
    fn new(dfa: &Dfa) -> Self {
        let mut alike = IndexMap::<_, Vec<_>>::new();
        for (number, state) in dfa.states.iter().enumerate() {
            alike.entry((number != START, state.accept)).or_default().push(number);
        }
        let mut partition = Self {
            blocks: Vec::new(),
            block_of: vec![0; dfa.states.len()],
            position: vec![0; dfa.states.len()],
            splitters: Vec::new(),
            is_splitter: Vec::new(),
        };
        for members in alike.into_values() {
            let block = partition.add_block(members);
            partition.queue(block);
        }
        partition
    }

    fn next_splitter(&mut self) -> Option<usize> {
        self.splitters.pop().inspect(|&block| self.is_splitter[block] = false)
    }

    fn split(&mut self, block: usize, parts: impl Iterator<Item = Vec<usize>>) {
        let mut pieces = vec![block];
        for part in parts {
            if part.len() < self.blocks[block].len() {
                part.iter().for_each(|&state| self.remove(state));
                pieces.push(self.add_block(part));
            }
        }
        // Once the whole has been a splitter, its largest piece follows from the others.
        if !self.is_splitter[block] {
            pieces.sort_by_key(|&piece| self.blocks[piece].len());
            pieces.pop();
        }
        pieces.into_iter().for_each(|piece| self.queue(piece));
    }

    fn remove(&mut self, state: usize) {
        let (members, position) = (&mut self.blocks[self.block_of[state]], self.position[state]);
        members.swap_remove(position);
        if let Some(&moved) = members.get(position) {
            self.position[moved] = position;
        }
    }

    fn add_block(&mut self, members: Vec<usize>) -> usize {
        let block = self.blocks.len();
        for (position, &state) in members.iter().enumerate() {
            (self.block_of[state], self.position[state]) = (block, position);
        }
        self.blocks.push(members);
        self.is_splitter.push(false);
        block
    }

    fn queue(&mut self, block: usize) {
        if !std::mem::replace(&mut self.is_splitter[block], true) {
            self.splitters.push(block);
        }
    }
}
