//! A position in a run of nodes.

use super::ast::Name;
use super::node::Node;
use super::{Read, syntax_error};
use ll1_model::{Diagnostic, Place};
use proc_macro2::{Delimiter, TokenTree};
use std::ops::Range;

pub(super) struct Cursor<'a> {
    nodes: Vec<&'a Node>,
    /// The invisible groups that were opened, outer ones first, each with the positions of its
    /// nodes.
    fragments: Vec<(Range<usize>, &'a Node)>,
    position: usize,
    /// Where to point when there are no nodes to point at.
    end: Place,
}

impl<'a> Cursor<'a> {
    pub fn new(nodes: &'a [Node], end: Place) -> Self {
        let mut cursor = Self { nodes: Vec::new(), fragments: Vec::new(), position: 0, end };
        cursor.add(nodes);
        cursor
    }

    /// Opens the invisible groups in which `macro_rules!` wraps what it substitutes.
    fn add(&mut self, nodes: &'a [Node]) {
        for node in nodes {
            let Some(children) = node.inside(Delimiter::None) else {
                self.nodes.push(node);
                continue;
            };
            let index = self.fragments.len();
            self.fragments.push((self.nodes.len()..0, node));
            self.add(children);
            self.fragments[index].0.end = self.nodes.len();
        }
    }

    pub fn within(group: &'a Node) -> Self {
        Self::new(group.children(), group.closing_place())
    }

    pub fn rest(&self) -> &[&'a Node] {
        &self.nodes[self.position..]
    }

    pub fn peek(&self) -> Option<&'a Node> {
        self.rest().first().copied()
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn since(&self, position: usize) -> &[&'a Node] {
        &self.nodes[position..self.position]
    }

    /// The same with the invisible groups put back, which Rust needs and the grammar does not.
    pub fn written_since(&self, mut position: usize) -> Vec<Node> {
        let mut written = Vec::new();
        while position < self.position {
            let first = self.fragments.partition_point(|(range, _)| range.start < position);
            let mut here =
                self.fragments[first..].iter().take_while(|(range, _)| range.start == position);
            let whole = here.find(|(range, _)| !range.is_empty() && range.end <= self.position);
            let (end, node) = whole
                .map_or((position + 1, self.nodes[position]), |(range, node)| (range.end, node));
            written.push(node.clone());
            position = end;
        }
        written
    }

    pub fn advance(&mut self, count: usize) {
        self.position = (self.position + count).min(self.nodes.len());
    }

    pub fn take_if(&mut self, accepts: impl FnOnce(&Node) -> bool) -> Option<&'a Node> {
        let node = self.peek().filter(|node| accepts(node))?;
        self.position += 1;
        Some(node)
    }

    /// Whether the next nodes are these punctuation marks.
    pub fn is_at(&self, marks: &str) -> bool {
        starts_with(self.rest(), marks)
    }

    pub fn eat(&mut self, marks: &str) -> bool {
        let is_there = self.is_at(marks);
        if is_there {
            self.advance(marks.len());
        }
        is_there
    }

    pub fn expect(&mut self, marks: &str) -> Read<()> {
        if self.eat(marks) { Ok(()) } else { Err(self.expected(&format!("`{marks}`"))) }
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.take_if(|node| node.is_word(word)).is_some()
    }

    pub fn take_group(&mut self, delimiter: Delimiter) -> Option<&'a Node> {
        self.take_if(|node| node.inside(delimiter).is_some())
    }

    pub fn name(&mut self, what: &str) -> Read<Name> {
        let Some(node @ Node { tree: TokenTree::Ident(ident), .. }) = self.peek() else {
            return Err(self.expected(what));
        };
        self.advance(1);
        let text = node.word().unwrap_or_default().trim_start_matches("r#").to_owned();
        Ok(Name { text, ident: ident.clone(), place: node.place })
    }

    pub fn expect_end(&self) -> Read<()> {
        match self.peek() {
            Some(node) => Err(syntax_error(node.place, format!("unexpected {}", node.quoted()))),
            None => Ok(()),
        }
    }

    /// The next node's place, or the last one's at the end.
    pub fn place(&self) -> Place {
        self.peek().map_or_else(|| self.previous_place(), |node| node.place)
    }

    pub fn previous_place(&self) -> Place {
        self.since(0).last().map_or(self.end, |node| node.place)
    }

    /// From `start` to the last node taken.
    pub fn place_from(&self, start: Place) -> Place {
        start.to(self.previous_place())
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let message = match self.peek() {
            Some(node) => format!("expected {what}, found {}", node.quoted()),
            None if self.nodes.is_empty() => format!("expected {what}"),
            None => format!("expected {what} after this"),
        };
        syntax_error(self.place(), message)
    }
}

pub(super) fn starts_with(nodes: &[&Node], marks: &str) -> bool {
    nodes.len() >= marks.len() && marks.chars().zip(nodes).all(|(mark, node)| node.is_punct(mark))
}
