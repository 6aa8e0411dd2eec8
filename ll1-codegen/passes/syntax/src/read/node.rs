//! Rust's token trees, each with its place in the grammar.

use super::{MAX_NESTING, Read, too_deep};
use ll1_model::{Extent, Place};
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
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
    /// A whole declaration of a file, whose tokens or brackets are at fault and have been reported.
    Damaged(Rc<Damage>),
}

/// What can still be made out of a damaged declaration.
pub(crate) struct Damage {
    /// The nodes before the fault.
    pub sound_start: Vec<Node>,
    /// All its words, even those in strings, since one may have swallowed another declaration.
    pub words: Vec<String>,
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

    /// A new group, with the span of the first token of `place`.
    pub(crate) fn group(delimiter: Delimiter, children: Vec<Node>, place: Place) -> Self {
        let mut group = Group::new(delimiter, to_tokens(&children));
        group.set_span(place.first);
        Self::new(group.into(), children, place)
    }

    pub(crate) fn damaged(damage: Damage, place: Place) -> Self {
        let tree = Group::new(Delimiter::None, TokenStream::new()).into();
        Self { kind: NodeKind::Damaged(Rc::new(damage)), tree, place }
    }

    pub(crate) fn damage(&self) -> Option<&Damage> {
        match &self.kind {
            NodeKind::Damaged(damage) => Some(damage),
            _ => None,
        }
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
        let extent = self.place.extent.map(|extent| Extent { start: extent.end - 1, ..extent });
        Place { extent, ..Place::of_span(group.span_close()) }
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

/// The nodes of a macro's input.
pub fn from_tokens(tokens: TokenStream) -> Read<Vec<Node>> {
    // The braces of `mod name { .. }` are no part of the grammar's nesting.
    convert(tokens, MAX_NESTING + 1)
}

fn convert(tokens: TokenStream, levels_left: usize) -> Read<Vec<Node>> {
    let mut nodes = Vec::new();
    for tree in tokens {
        let place = Place::of_span(tree.span());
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
