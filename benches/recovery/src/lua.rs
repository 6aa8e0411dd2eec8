//! Lua, by the grammar of the example, and what becomes of its top-level statements.

use crate::faults::{Fault, Sample, moved};
use crate::language::{Language, Outcome, Share};
use grammar::cst::{Node, NodeKind, TokenKind, Tree};
use std::collections::HashMap;
use std::ops::Range;

#[allow(dead_code)]
#[path = "../../../examples/lua/ast.rs"]
pub mod ast;
#[path = "../../../examples/lua/literals.rs"]
pub mod literals;

ll1_macros::grammar! { mod grammar = "../../examples/lua/lua.ll1"; }

pub const LUA: Language = Language {
    name: "Lua",
    extension: "lua",
    columns: ["statements kept", "kept at any depth"],
    tokens: |text| {
        let (tree, _) = grammar::parse_chunk_tree(text.as_bytes());
        let tokens = tree.tokens().filter(|token| token.kind() != TokenKind::Skipped);
        tokens.map(|token| (token.kind() as usize, token.span())).collect()
    },
    // A tree runs no actions, so what only an action refuses is not a fault here.
    is_valid: |text| {
        let error = grammar::parse_chunk(text.as_bytes()).err();
        error.is_none_or(|error| matches!(error.kind(), grammar::ParseErrorKind::Action(_)))
    },
    assess,
};

fn assess(sample: &Sample, faults: &[Fault]) -> Outcome {
    let text = sample.with(faults);
    let (sound, _) = grammar::parse_chunk_tree(sample.text.as_bytes());
    let (damaged, errors) = grammar::parse_chunk_tree(text.as_bytes());
    let at_top = by_place(top_level(&damaged));
    let anywhere = by_place(damaged.root().descendants());
    let mut columns = [Share::default(); 2];
    for statement in top_level(&sound) {
        let Some(span) = moved(&statement.span(), faults) else { continue };
        for (share, nodes) in columns.iter_mut().zip([&at_top, &anywhere]) {
            let twin = nodes.get(&(statement.kind(), span.clone()));
            share.add(Share::of(twin.is_some_and(|&twin| shape(twin).eq(shape(statement)))));
        }
    }
    Outcome::new(errors.len(), faults.len(), columns)
}

fn top_level<'tree>(tree: &'tree Tree<'_>) -> impl Iterator<Item = Node<'tree>> {
    tree.root().children().filter(|it| it.kind() == NodeKind::Block).flat_map(Node::children)
}

fn by_place<'tree>(
    nodes: impl Iterator<Item = Node<'tree>>,
) -> HashMap<(NodeKind, Range<usize>), Node<'tree>> {
    nodes.map(|node| ((node.kind(), node.span()), node)).collect()
}

/// All of a subtree but for where it starts.
fn shape(root: Node<'_>) -> impl Iterator<Item = (NodeKind, usize, &[u8], usize)> {
    let offset = move |node: Node<'_>| node.span().start - root.span().start;
    root.descendants().map(move |it| (it.kind(), offset(it), it.text(), it.children().count()))
}
