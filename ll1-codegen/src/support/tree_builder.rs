//! Builds the lossless tree: its leaves in order, and its nodes each after their children.

use super::{
    Direct, Entry, Input, Lexer, Making, NodeKind, ParseError, ParseErrorKind, Parser, Replay,
};
use super::{Range, Rule, SKIPS_ARE_RUNS, Sink, Tok, Tree, Vec, preamble_length};

/// No such node.
pub const NO_NODE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Leaf {
    pub kind: Tok,
    pub end: u32,
}

#[derive(Clone, Copy)]
pub struct Record {
    pub kind: NodeKind,
    /// The numbers of its leaves.
    pub start: u32,
    pub end: u32,
    /// Its descendants are the nodes from this one up to itself.
    pub subtree: u32,
    pub parent: u32,
    pub first_child: u32,
    pub next_sibling: u32,
}

/// Every offset and count fits, since a tree's input is checked to be small enough.
#[inline]
fn narrow(number: usize) -> u32 {
    u32::try_from(number).unwrap_or(NO_NODE)
}

/// The tree and the error for an input of 4 GiB or more.
pub fn refuse_if_too_large(input: &Input, root: NodeKind) -> Option<(Tree<'_>, Vec<ParseError>)> {
    (input.len() >= NO_NODE as usize).then(|| {
        let error = ParseError::new(ParseErrorKind::UnexpectedToken, 0..0, Some(input));
        let error = error.saying("a tree holds less than 4 GiB of input".into(), Vec::new());
        (Nodes::default().into_tree(&input[..0], Vec::new(), root, true), alloc::vec![error])
    })
}

#[derive(Default)]
pub struct Nodes(Vec<Record>);

impl Nodes {
    #[inline]
    fn push(&mut self, kind: NodeKind, start: usize, end: usize, subtree: usize) {
        let (start, end, subtree) = (narrow(start.min(end)), narrow(end), narrow(subtree));
        self.0.push(Record {
            kind,
            start,
            end,
            subtree,
            parent: NO_NODE,
            first_child: NO_NODE,
            next_sibling: NO_NODE,
        });
    }

    /// Stretches the root over all the leaves, making one if `needs_root`.
    fn into_tree(
        mut self,
        input: &Input,
        leaves: Vec<Leaf>,
        root: NodeKind,
        needs_root: bool,
    ) -> Tree<'_> {
        match self.0.last_mut().filter(|last| !needs_root && last.kind != NodeKind::Error) {
            Some(last) => (last.start, last.end, last.subtree) = (0, narrow(leaves.len()), 0),
            None => self.push(root, 0, leaves.len(), 0),
        }
        self.link();
        Tree { input, leaves, nodes: self.0 }
    }

    /// Goes down from the root, and keeps empty nodes inside their parents.
    fn link(&mut self) {
        let nodes = &mut self.0[..];
        let mut parent = nodes.len() - 1;
        for index in (0..parent).rev() {
            while nodes[parent].subtree as usize > index {
                parent = nodes[parent].parent as usize;
            }
            let Record { start, end, first_child, .. } = nodes[parent];
            nodes[parent].first_child = narrow(index);
            let node = &mut nodes[index];
            (node.start, node.end) = (node.start.max(start).min(end), node.end.max(start).min(end));
            (node.parent, node.next_sibling) = (narrow(parent), first_child);
            parent = index;
        }
    }

    /// The linked `nodes` with an error node over each of these ranges of leaves.
    fn with_errors(nodes: &[Record], errors: &[Range<usize>]) -> Self {
        let (mut merged, mut added) = (Self::default(), 0);
        for (index, node) in nodes.iter().enumerate() {
            let (start, end) = (node.start as usize, node.end as usize);
            while let Some(error) = errors.get(added).filter(|error| error.start < end) {
                merged.push(NodeKind::Error, error.start, error.end, merged.0.len());
                added += 1;
            }
            let earlier = errors[..added].partition_point(|error| error.start < start);
            merged.push(node.kind, start, end, (node.subtree as usize).min(index) + earlier);
        }
        merged
    }
}

// if direct
/// The sink of a parser that builds the tree of a valid input. Its positions number leaves.
pub struct Growing {
    leaves: Vec<Leaf>,
    after_last_token: usize,
    nodes: Nodes,
}

// if direct
impl Growing {
    /// Each comment and each run of blanks is a leaf of its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skipped(&mut self, lexer: &mut Lexer<'_>, mut at: usize, next: usize) {
        while at < next {
            at = if SKIPS_ARE_RUNS { next } else { lexer.token(at).1 };
            self.leaves.push(Leaf { kind: Tok::Skipped, end: narrow(at) });
        }
    }
}

// if direct
impl Sink for Growing {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn taken(&mut self, lexer: &mut Lexer<'_>, kind: Tok, end: usize, next: usize) {
        self.leaves.push(Leaf { kind, end: narrow(end) });
        self.after_last_token = self.leaves.len();
        self.skipped(lexer, end, next);
    }
}

// if direct
impl<'input> Parser<Direct<'input, Growing>> {
    pub fn for_tree(input: &'input Input, table: &'static [Rule]) -> Self {
        let (mark, mut leaves) = (preamble_length(input), Vec::with_capacity(input.len() / 8));
        leaves.extend((mark > 0).then_some(Leaf { kind: Tok::Skipped, end: narrow(mark) }));
        let nodes = Nodes(Vec::with_capacity(input.len() / 16));
        let mut parser = Self::over(input, Growing { leaves, after_last_token: 0, nodes }, table);
        parser.tokens.sink.skipped(&mut parser.tokens.lexer, mark, parser.first);
        parser
    }

    #[inline]
    pub fn start(&self, _: usize) -> usize {
        self.tokens.sink.leaves.len()
    }

    #[inline]
    pub fn end(&self, _: usize) -> usize {
        self.tokens.sink.after_last_token
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.tokens.sink.nodes.0.len()
    }

    #[inline]
    pub fn node(&mut self, kind: NodeKind, start: usize, end: usize, subtree: usize) {
        self.tokens.sink.nodes.push(kind, start, end, subtree);
    }

    pub fn into_tree(self, input: &'input Input, root: NodeKind, needs_root: bool) -> Tree<'input> {
        let Growing { leaves, nodes, .. } = self.tokens.sink;
        nodes.into_tree(input, leaves, root, needs_root)
    }
}

impl<P> Replay<'_, P> {
    /// A token that was made up is an error node. A soft keyword becomes what it was read as.
    pub fn add_leaf(&mut self, at: usize, entry: Entry, token: Tok) {
        if entry.making == Making::Real {
            self.repairer.tokens.lexemes[entry.lexeme].kind = token;
        } else {
            self.node(NodeKind::Error, at, at + 1, self.node_count());
        }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.0.len()
    }

    /// What was made up altogether becomes one error node.
    pub fn node(&mut self, mut kind: NodeKind, start: usize, end: usize, subtree: usize) {
        let leaves = self.lexemes_of(start, end);
        let made_up = self.seams.made_up.first_in(start..end);
        if made_up.is_some_and(|run| run.start <= start && end <= run.end) {
            kind = NodeKind::Error;
            self.nodes.0.truncate(subtree);
        }
        self.nodes.push(kind, leaves.start, leaves.end, subtree.min(self.node_count()));
    }

    /// What `parse_*_tree` returns. If the stack ran short, the tree is flat.
    pub fn into_tree<'input>(
        mut self,
        is_whole: bool,
        input: &'input Input,
        root: NodeKind,
        needs_root: bool,
    ) -> (Tree<'input>, Vec<ParseError>) {
        if is_whole {
            self.seams.note(&self.repairer.tokens, self.repairer.at - 1);
        }
        let lexemes = self.repairer.tokens.lexemes.iter().filter(|it| it.kind != Tok::End);
        let leaves = lexemes.map(|it| Leaf { kind: it.kind, end: narrow(it.span.end) }).collect();
        let nodes = if is_whole { core::mem::take(&mut self.nodes) } else { Nodes::default() };
        let tree = nodes.into_tree(input, leaves, root, needs_root);
        let nodes = Nodes::with_errors(&tree.nodes, &self.seams.gaps);
        (nodes.into_tree(input, tree.leaves, root, false), self.repairer.reports.take())
    }
}
