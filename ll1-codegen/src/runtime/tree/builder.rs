//! Builds the lossless tree: its leaves in order, and its nodes each after their children.

use super::Notes;
use super::{Conditions, Failed, Grower, Opening, Progress, Reader, Step, WRITTEN, Walker};
use super::{Direct, Input, Lexer, NodeKind, ParseError, ParseErrorKind, Parser, Rule, lex};
use super::{SKIPS_ARE_RUNS, Sink, Tok, Tree, Vec, preamble_length};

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
pub fn narrow(number: usize) -> u32 {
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
pub struct Nodes(pub Vec<Record>);

impl Nodes {
    #[inline]
    pub fn push(&mut self, kind: NodeKind, start: usize, end: usize, subtree: usize) {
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
    pub fn into_tree(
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
        Tree {
            input,
            leaves,
            nodes: self.0,
            missing: Vec::new(),
            // if noted_productions
            notes: Notes::default(),
        }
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
}

// if direct
/// The sink of a parser that builds the tree of a valid input. Its positions number leaves.
pub struct Growing {
    leaves: Vec<Leaf>,
    after_last_token: usize,
    nodes: Nodes,
    // if noted_productions
    notes: Notes,
}

// if direct
impl Growing {
    pub fn parser<'input>(
        input: &'input Input,
        table: &'static [Rule<'static>],
    ) -> Parser<Direct<'input, Self>> {
        let (mark, mut leaves) = (preamble_length(input), Vec::with_capacity(input.len() / 8));
        leaves.extend((mark > 0).then_some(Leaf { kind: Tok::Skipped, end: narrow(mark) }));
        let nodes = Nodes(Vec::with_capacity(input.len() / 16));
        let sink = Self {
            leaves,
            after_last_token: 0,
            nodes,
            // if noted_productions
            notes: Notes::default(),
        };
        let mut parser = Parser::over(input, sink, table);
        parser.tokens.sink.skipped(&mut parser.tokens.lexer, mark, parser.first);
        parser
    }

    /// Each comment and each run of blanks is a leaf of its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skipped(&mut self, lexer: &mut Lexer<'_>, mut at: usize, next: usize) {
        while at < next {
            at = if SKIPS_ARE_RUNS { next } else { lex(lexer, at).1 };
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

    // if tree_by_table
    /// Builds the tree of a valid input from a walk of the table, for a grammar whose rewrite
    /// leaves no place in the rule functions for some node.
    pub fn grow_by_table(&mut self, entry: usize, holds: Conditions<'_, 'input>) -> Step<()> {
        let (table, mut taken) = (self.table, Vec::new());
        let (mut walker, reader) =
            (Walker::new(table), &mut Reader { tokens: &mut self.tokens, holds });
        let mut progress = Progress::new(walker.start(entry), self.first);
        while !progress.is_done {
            walker.step(&mut progress, reader).map_err(|_| Failed)?;
            taken.extend(progress.taken.take().map(|(row, index)| &table[row].alternatives[index]));
        }
        WRITTEN.grow(taken, self);
        Ok(())
    }

    pub fn into_tree(
        self,
        input: &'input Input,
        (root, needs_root): (NodeKind, bool),
    ) -> Tree<'input> {
        let Growing { leaves, nodes, .. } = self.tokens.sink;
        Tree {
            // if noted_productions
            notes: self.tokens.sink.notes.into_sorted(),
            ..nodes.into_tree(input, leaves, root, needs_root)
        }
    }
}

// if tree_by_table
impl Grower for Parser<Direct<'_, Growing>> {
    fn add_token(&mut self, token: Tok) {
        let at = self.tokens.sink.leaves.last().map_or(0, |leaf| leaf.end as usize);
        _ = self.take(at, token);
    }

    fn opening(&self) -> Opening {
        (self.start(0), self.node_count())
    }

    fn add_node(&mut self, kind: NodeKind, (start, subtree): Opening) {
        self.node(kind, start, self.end(0), subtree);
    }

    // if noted_productions
    fn note(&mut self, production: u32) {
        let sink = &mut self.tokens.sink;
        sink.notes.add_production(sink.after_last_token, production);
    }
}
