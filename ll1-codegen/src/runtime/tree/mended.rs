//! Builds the tree of an input that recovery has edited, with an error node at each edit.

use super::{Conditions, ElementKind, Grower, Input, Leaf, Making, NodeKind, Nodes, Opening};
use super::{Notes, ParseError, Range, Replay, Tok, Tree, Vec, WRITTEN, narrow};

/// A tree in the making.
struct Mending<'r, 'input> {
    replay: &'r mut Replay<'input>,
    /// How many tokens it has so far.
    grown_to: usize,
    nodes: Nodes,
    missing: Vec<(usize, ElementKind)>,
    // if noted_productions
    notes: Notes,
}

impl Grower for Mending<'_, '_> {
    /// A token that was made up is an error node. A soft keyword becomes what it was read as.
    #[inline]
    fn add_token(&mut self, token: Tok) {
        let (at, tokens) = (self.grown_to, &mut self.replay.repairer.tokens);
        self.replay.edits.note(tokens, at);
        let entry = tokens.get(at);
        if entry.making == Making::Real {
            tokens.lexemes[entry.lexeme].kind = token;
        } else {
            self.add_missing(ElementKind::Token(token), self.replay.lexemes_of(at, at + 1));
        }
        self.grown_to += 1;
    }

    fn opening(&self) -> Opening {
        (self.grown_to, self.nodes.0.len())
    }

    /// What was made up altogether becomes one error node.
    fn add_node(&mut self, kind: NodeKind, (start, subtree): Opening) {
        let end = self.grown_to;
        let (leaves, made_up) =
            (self.replay.lexemes_of(start, end), self.replay.edits.made_up.first_in(start..end));
        if made_up.is_some_and(|run| run.start <= start && end <= run.end) {
            self.nodes.0.truncate(subtree);
            while self.missing.pop_if(|(index, _)| *index >= subtree).is_some() {}
            return self.add_missing(ElementKind::Node(kind), leaves);
        }
        self.nodes.push(kind, leaves.start, leaves.end, subtree.min(self.nodes.0.len()));
    }

    // if noted_productions
    fn note(&mut self, production: u32) {
        let leaves = self.replay.lexemes_of(self.grown_to, self.grown_to).end;
        self.notes.add_production(leaves, production);
    }
}

impl Mending<'_, '_> {
    fn add_missing(&mut self, kind: ElementKind, leaves: Range<usize>) {
        self.missing.push((self.nodes.0.len(), kind));
        self.nodes.push(NodeKind::Error, leaves.start, leaves.end, self.nodes.0.len());
    }
}

impl<'input> Replay<'input> {
    /// What `parse_*_tree` returns.
    pub fn into_tree(
        mut self,
        conditions: Conditions<'_, 'input>,
        input: &'input Input,
        (root, needs_root): (NodeKind, bool),
    ) -> (Tree<'input>, Vec<ParseError>) {
        // There are no actions for a condition to wait for.
        while !self.repairer.is_finished {
            self.repairer.delivered = self.repairer.choices.len();
            self.repairer.run(conditions, true);
        }
        let taken = core::mem::take(&mut self.repairer.taken);
        let mut mending = Mending {
            replay: &mut self,
            grown_to: 0,
            nodes: Nodes::default(),
            missing: Vec::new(),
            // if noted_productions
            notes: Notes::default(),
        };
        WRITTEN.grow(taken, &mut mending);
        // if noted_productions
        let notes = mending.notes.into_sorted();
        let Mending { grown_to, nodes, missing, .. } = mending;
        self.edits.note(&self.repairer.tokens, grown_to);
        // The last one is the end of input.
        let lexemes = self.repairer.tokens.lexemes.iter().rev().skip(1).rev();
        let leaves = lexemes.map(|it| Leaf { kind: it.kind, end: narrow(it.span.end) }).collect();
        let errors = self.repairer.reports.take();
        drop(self.repairer);
        let tree = Tree { missing, ..nodes.into_tree(input, leaves, root, needs_root) };
        let tree = tree.with_gaps(&self.edits.gaps);
        // if noted_productions
        let tree = Tree { notes, ..tree };
        (tree, errors)
    }
}

impl Tree<'_> {
    /// Adds an error node over each of these ranges of leaves.
    fn with_gaps(mut self, gaps: &[Range<usize>]) -> Self {
        if gaps.is_empty() {
            return self;
        }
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
