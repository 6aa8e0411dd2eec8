//! Builds the tree of an input that recovery has edited, with an error node at each edit.

use super::{ElementKind, Entry, Input, Leaf, Making, NodeKind, Nodes, ParseError, Range, Replay};
use super::{Tok, Tree, Vec, narrow};

impl<P> Replay<'_, P> {
    /// A token that was made up is an error node. A soft keyword becomes what it was read as.
    pub fn add_leaf(&mut self, at: usize, entry: Entry, token: Tok) {
        if entry.making == Making::Real {
            self.repairer.tokens.lexemes[entry.lexeme].kind = token;
        } else {
            self.add_missing(ElementKind::Token(token), self.lexemes_of(at, at + 1));
        }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.0.len()
    }

    /// What was made up altogether becomes one error node.
    pub fn node(&mut self, kind: NodeKind, start: usize, end: usize, subtree: usize) {
        let (leaves, made_up) =
            (self.lexemes_of(start, end), self.seams.made_up.first_in(start..end));
        if made_up.is_some_and(|run| run.start <= start && end <= run.end) {
            self.nodes.0.truncate(subtree);
            while self.missing.pop_if(|(index, _)| *index >= subtree).is_some() {}
            return self.add_missing(ElementKind::Node(kind), leaves);
        }
        self.nodes.push(kind, leaves.start, leaves.end, subtree.min(self.node_count()));
    }

    fn add_missing(&mut self, kind: ElementKind, leaves: Range<usize>) {
        self.missing.push((self.node_count(), kind));
        self.nodes.push(NodeKind::Error, leaves.start, leaves.end, self.node_count());
    }

    /// What `parse_*_tree` returns. If the stack ran short, the tree is flat.
    pub fn into_tree(
        mut self,
        is_whole: bool,
        input: &Input,
        root: NodeKind,
        needs_root: bool,
    ) -> (Tree<'_>, Vec<ParseError>) {
        if is_whole {
            self.seams.note(&self.repairer.tokens, self.repairer.at - 1);
        } else {
            (self.nodes, self.missing) = Default::default();
        }
        let lexemes = self.repairer.tokens.lexemes.iter().filter(|it| it.kind != Tok::End);
        let leaves = lexemes.map(|it| Leaf { kind: it.kind, end: narrow(it.span.end) }).collect();
        let errors = self.repairer.reports.take();
        drop(self.repairer);
        let tree =
            Tree { missing: self.missing, ..self.nodes.into_tree(input, leaves, root, needs_root) };
        (tree.with_gaps(&self.seams.gaps), errors)
    }
}

impl Tree<'_> {
    /// Adds an error node over each of these ranges of leaves.
    fn with_gaps(mut self, gaps: &[Range<usize>]) -> Self {
        let (root, mut merged, mut added) = (self.root().kind(), Nodes::default(), 0);
        let mut missing = self.missing.iter_mut().peekable();
        for (index, node) in self.nodes.iter().enumerate() {
            let (start, end) = (node.start as usize, node.end as usize);
            while let Some(gap) = gaps.get(added).filter(|gap| gap.start < end) {
                merged.push(NodeKind::Error, gap.start, gap.end, merged.0.len());
                added += 1;
            }
            if let Some((number, _)) = missing.next_if(|(number, _)| *number == index) {
                *number += added;
            }
            let earlier = gaps[..added].partition_point(|gap| gap.start < start);
            merged.push(node.kind, start, end, (node.subtree as usize).min(index) + earlier);
        }
        Self { missing: self.missing, ..merged.into_tree(self.input, self.leaves, root, false) }
    }
}
