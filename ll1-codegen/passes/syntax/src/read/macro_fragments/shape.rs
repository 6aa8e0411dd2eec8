//! What the tokens of a fragment say about how it can be torn apart.

use crate::read::node::{Node, NodeKind};
use proc_macro2::Delimiter;

pub(super) fn is_fragment(node: &Node) -> bool {
    node.inside(Delimiter::None).is_some()
}

/// How well the tokens of a fragment hold together by themselves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// A visibility, perhaps an empty one, or a pattern that ends in `..`: nothing can go round it.
    Bare,
    /// Anything that ends in `;`, or an item that ends in braces.
    Item,
    /// `let x = 1`.
    Let,
    /// `a`, `a::B<C>` or `<A as B>::C`.
    Path,
    /// `1`, `(a, b)`, `a.f(b)?` or `m!()`.
    Tight,
    /// `-1`, `!a.b` or `&'a str`.
    Prefixed,
    /// `{ .. }` or `if a { .. } else { .. }`, which end a statement that they start.
    Block,
    /// `a = 1`.
    Assignment,
    /// `1 + 2`, `A | B`, `dyn A + B`, `mut x` or `S { .. }`.
    Loose,
}

impl Shape {
    pub fn of(nodes: &[Node]) -> Self {
        let is_punct = |node: &Node| matches!(node.kind, NodeKind::Punct(..));
        let operand =
            &nodes[nodes.iter().take_while(|it| "-!*&".chars().any(|c| it.is_punct(c))).count()..];
        let first_operator = (0..operand.len()).find(|&at| is_operator(operand, at));
        match nodes {
            [] => Self::Bare,
            [first, ..] if first.is_word("pub") && nodes.len() <= 2 => Self::Bare,
            [.., at, dot, _] if at.is_punct('@') && dot.is_joint('.') => Self::Bare,
            [dot, last] if dot.is_joint('.') && is_punct(last) => Self::Bare,
            _ if is_item(nodes) => Self::Item,
            _ if after_attributes(nodes).first().is_some_and(|it| it.is_word("let")) => Self::Let,
            _ if is_path(nodes) => Self::Path,
            _ if is_block_like(nodes) => Self::Block,
            _ => match first_operator {
                Some(at) if operand[at].is_punct('=') && !starts_with(&operand[at..], "==") => {
                    Self::Assignment
                }
                Some(_) => Self::Loose,
                None if operand.len() < nodes.len() || is_negative_literal(nodes) => Self::Prefixed,
                None => Self::Tight,
            },
        }
    }
}

/// Whether the node is anything but a part of a path, a literal, a call or a chain of members.
fn is_operator(nodes: &[Node], at: usize) -> bool {
    let before = at.checked_sub(1).map(|before| &nodes[before]);
    match &nodes[at].kind {
        NodeKind::Punct('.', _) => starts_with(&nodes[at..], ".."),
        NodeKind::Punct('!', _) => starts_with(&nodes[at..], "!="),
        NodeKind::Punct(mark, _) => !matches!(mark, '?' | ':' | '\''),
        NodeKind::Word(word) => {
            matches!(&**word, "as" | "mut" | "ref" | "return" | "break" | "dyn" | "impl")
        }
        NodeKind::Group(Delimiter::Brace, _) => !before.is_some_and(|it| it.is_punct('!')),
        _ => false,
    }
}

fn is_negative_literal(nodes: &[Node]) -> bool {
    matches!(nodes, [only] if only.is_literal() && only.tree.to_string().starts_with('-'))
}

pub(super) fn is_braces(node: &Node) -> bool {
    node.inside(Delimiter::Brace).is_some()
        || matches!(node.inside(Delimiter::None), Some([only]) if is_braces(only))
}

pub(super) fn has_braces(nodes: &[Node]) -> bool {
    nodes.iter().any(is_braces)
}

fn after_attributes(mut nodes: &[Node]) -> &[Node] {
    while let [hash, _, rest @ ..] = nodes
        && hash.is_punct('#')
    {
        nodes = rest;
    }
    nodes
}

fn is_item(nodes: &[Node]) -> bool {
    let is_qualifier = |word: &&str| matches!(*word, "pub" | "unsafe" | "async" | "const");
    let head =
        after_attributes(nodes).iter().take_while(|it| !matches!(it.kind, NodeKind::Punct(..)));
    let keyword = head.filter_map(Node::word).find(|word| !is_qualifier(word));
    let has_keyword = matches!(
        keyword,
        Some(
            "fn" | "struct"
                | "enum"
                | "union"
                | "trait"
                | "impl"
                | "mod"
                | "extern"
                | "macro_rules"
        )
    );
    nodes.last().is_some_and(|last| last.is_punct(';') || has_keyword && is_braces(last))
}

fn is_block_like(nodes: &[Node]) -> bool {
    let nodes = after_attributes(nodes);
    let starts_right = nodes.first().is_some_and(|first| {
        let is_keyword = matches!(
            first.word(),
            Some("if" | "match" | "loop" | "while" | "for" | "unsafe" | "const")
        );
        is_keyword || is_braces(first) || first.is_punct('\'')
    });
    // Before an `=`, the braces are those of the pattern in `if let S { .. } = s`.
    let goes_on = |pair: &[Node]| {
        is_braces(&pair[0])
            && (pair[1].is_word("as")
                || matches!(pair[1].kind, NodeKind::Punct(mark, _) if mark != '='))
    };
    starts_right && nodes.last().is_some_and(is_braces) && !nodes.windows(2).any(goes_on)
}

/// Each node with the number of `<` that are open before it.
fn with_angle_depths(nodes: &[Node]) -> impl Iterator<Item = (usize, &Node)> {
    let mut depth = 0_usize;
    nodes.iter().enumerate().map(move |(at, node)| {
        let before = depth;
        let is_arrow = at > 0 && (nodes[at - 1].is_joint('-') || nodes[at - 1].is_joint('='));
        if node.is_punct('<') {
            depth += 1;
        } else if node.is_punct('>') && !is_arrow {
            depth = depth.saturating_sub(1);
        }
        (before, node)
    })
}

fn is_path(nodes: &[Node]) -> bool {
    let (mut wants_name, mut last_depth) = (true, 0);
    for (depth, node) in with_angle_depths(nodes) {
        last_depth = depth;
        match node.kind {
            _ if depth > 0 => {}
            NodeKind::Punct(':', _) => wants_name = true,
            NodeKind::Punct('<', _) => wants_name = false,
            NodeKind::Word(_) if wants_name => wants_name = false,
            _ => return false,
        }
    }
    last_depth == 0 || last_depth == 1 && nodes.last().is_some_and(|last| last.is_punct('>'))
}

/// Where a path lacks the `::` of `Vec::<u8>`, which an expression needs and a type allows.
pub(super) fn missing_turbofishes(path: &[Node]) -> Vec<usize> {
    let lacks = |at: usize| at > 0 && path[at].is_punct('<') && path[at - 1].word().is_some();
    let outermost = with_angle_depths(path).enumerate().filter(|(_, (depth, _))| *depth == 0);
    outermost.map(|(at, _)| at).filter(|&at| lacks(at)).collect()
}

pub(super) fn starts_with(nodes: &[Node], marks: &str) -> bool {
    nodes.len() >= marks.len() && marks.chars().zip(nodes).all(|(mark, node)| node.is_punct(mark))
}
