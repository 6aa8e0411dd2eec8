//! Rust's token trees, each with its place in the grammar.

use super::{MAX_NESTING, Read, too_deep};
use ll1_model::Place;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use std::rc::Rc;

/// A token, or a pair of brackets with all that it holds.
#[derive(Clone)]
pub struct Node {
    pub(crate) kind: NodeKind,
    /// The original, which carries the user's Rust to the output with its spans.
    pub(crate) tree: TokenTree,
    /// With its brackets, if it is a group.
    pub place: Place,
}

/// What the reader asks of a token, kept here because each question to rustc is slow.
#[derive(Clone)]
pub(crate) enum NodeKind {
    /// With its `r#`, if it has one.
    Word(Rc<str>),
    Punct(char, Spacing),
    Literal,
    Group(Delimiter, Rc<[Node]>),
}

impl Node {
    /// `children` are those of `tree`, if it is a group.
    pub(crate) fn new(tree: TokenTree, children: Vec<Node>, place: Place) -> Self {
        let kind = match &tree {
            TokenTree::Ident(ident) => NodeKind::Word(ident.to_string().into()),
            TokenTree::Punct(punct) => NodeKind::Punct(punct.as_char(), punct.spacing()),
            TokenTree::Literal(_) => NodeKind::Literal,
            TokenTree::Group(group) => NodeKind::Group(group.delimiter(), children.into()),
        };
        Self { kind, tree, place }
    }

    /// Its text, if it is an identifier or keyword.
    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            NodeKind::Word(word) => Some(word),
            _ => None,
        }
    }

    /// Whether it is this identifier or keyword.
    pub fn is_word(&self, word: &str) -> bool {
        self.word() == Some(word)
    }

    /// Whether it is this mark.
    pub fn is_punct(&self, punct: char) -> bool {
        matches!(self.kind, NodeKind::Punct(own, _) if own == punct)
    }

    /// Whether it is `punct` with more punctuation straight after it, like the `-` of `->`.
    pub fn is_joint(&self, punct: char) -> bool {
        matches!(self.kind, NodeKind::Punct(own, Spacing::Joint) if own == punct)
    }

    pub(crate) fn is_literal(&self) -> bool {
        matches!(self.kind, NodeKind::Literal)
    }

    /// What it holds, if it is a group with this delimiter.
    pub fn inside(&self, delimiter: Delimiter) -> Option<&[Node]> {
        match &self.kind {
            NodeKind::Group(own, children) if *own == delimiter => Some(children),
            _ => None,
        }
    }

    /// What it holds, which is nothing unless it is a group.
    pub fn children(&self) -> &[Node] {
        match &self.kind {
            NodeKind::Group(_, children) => children,
            _ => &[],
        }
    }

    /// A group's closing bracket.
    pub(crate) fn closing_place(&self) -> Place {
        let TokenTree::Group(group) = &self.tree else { return self.place };
        let bytes = self.place.bytes.map(|(_, end)| (end - 1, end));
        Place { bytes, ..place_of_span(group.span_close()) }
    }

    /// As a message quotes it: a group by its opening bracket.
    pub(crate) fn quoted(&self) -> String {
        match self.kind {
            NodeKind::Group(Delimiter::Brace, _) => "`{`".to_owned(),
            NodeKind::Group(Delimiter::Bracket, _) => "`[`".to_owned(),
            NodeKind::Group(..) => "`(`".to_owned(),
            _ => format!("`{}`", self.tree),
        }
    }
}

pub(crate) fn place_of_span(span: Span) -> Place {
    Place { first: span, last: span, bytes: None }
}

pub(crate) fn place_in_text(start: usize, end: usize) -> Place {
    Place { bytes: Some((start, end)), ..place_of_span(Span::call_site()) }
}

/// The nodes of a macro's input.
pub fn from_tokens(tokens: TokenStream) -> Read<Vec<Node>> {
    // The braces of `mod name { .. }` are no part of the grammar's nesting.
    convert(tokens, MAX_NESTING + 1)
}

fn convert(tokens: TokenStream, levels_left: usize) -> Read<Vec<Node>> {
    let mut nodes = Vec::new();
    for tree in tokens {
        let place = place_of_span(tree.span());
        let children = match &tree {
            TokenTree::Group(_) if levels_left == 0 => return Err(too_deep(place)),
            TokenTree::Group(group) => convert(group.stream(), levels_left - 1)?,
            _ => Vec::new(),
        };
        nodes.push(Node::new(tree, children, place));
    }
    Ok(nodes)
}

pub(crate) fn to_tokens<'a>(nodes: impl IntoIterator<Item = &'a Node>) -> TokenStream {
    nodes.into_iter().map(|node| node.tree.clone()).collect()
}
