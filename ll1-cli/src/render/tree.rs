//! Derivation trees as indented text and as Graphviz DOT.

use super::visible;
use ll1_core::notation::Spelling;
use ll1_core::{Grammar, Symbol, Tree};
use std::io::{self, Write};

/// Past this depth a number replaces the indentation, which would make a long list quadratic.
const MAX_INDENTED_DEPTH: usize = 64;

/// A tree as it is shown, in preorder.
pub struct Picture {
    nodes: Vec<Node>,
}

struct Node {
    label: String,
    is_leaf: bool,
    parent: Option<usize>,
    last_child: Option<usize>,
}

impl Picture {
    /// `texts` has the text of each terminal, which is shown where it differs from the name.
    pub fn new(grammar: &Grammar, tree: &Tree, texts: &[&str]) -> Self {
        let spelling = Spelling::new(grammar);
        let (mut picture, mut texts) = (Self { nodes: Vec::new() }, texts.iter());
        // The leaves for ε shift the indices.
        let mut indices: Vec<usize> = Vec::new();
        for node in tree.nodes() {
            let mut label = spelling.symbol(node.symbol).to_owned();
            if let Symbol::Terminal(id) = node.symbol
                && let Some(text) = texts.next().filter(|&&text| text != grammar.terminal_name(id))
            {
                label += &format!(" {text:?}");
            }
            let parent = node.parent.map(|parent| indices[parent]);
            let index = picture.add(label, node.production.is_none(), parent);
            if node.production.is_some() && node.size == 1 {
                picture.add("ε".into(), true, Some(index));
            }
            indices.push(index);
        }
        picture
    }

    fn add(&mut self, label: String, is_leaf: bool, parent: Option<usize>) -> usize {
        let index = self.nodes.len();
        if let Some(parent) = parent {
            self.nodes[parent].last_child = Some(index);
        }
        self.nodes.push(Node { label, is_leaf, parent, last_child: None });
        index
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        // The ancestors of the current node, each with what is drawn beneath it.
        let mut path: Vec<(usize, &str)> = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            while path.pop_if(|&mut (ancestor, _)| Some(ancestor) != node.parent).is_some() {}
            let (branch, beneath) = match node.parent {
                None => ("", ""),
                Some(parent) if self.nodes[parent].last_child == Some(index) => ("└─ ", "   "),
                Some(_) => ("├─ ", "│  "),
            };
            if path.len() > MAX_INDENTED_DEPTH {
                writeln!(out, "(depth {}) {}", path.len(), node.label)?;
            } else {
                let indent: String = path.iter().map(|&(_, beneath)| beneath).collect();
                writeln!(out, "{indent}{branch}{}", node.label)?;
            }
            path.push((index, beneath));
        }
        Ok(())
    }

    fn write_statements(&self, prefix: &str, out: &mut dyn Write) -> io::Result<()> {
        for (index, node) in self.nodes.iter().enumerate() {
            let shape = if node.is_leaf { ", shape=box" } else { "" };
            writeln!(out, "  {prefix}{index} [label={}{shape}];", dot_string(&node.label))?;
            if let Some(parent) = node.parent {
                writeln!(out, "  {prefix}{parent} -> {prefix}{index};")?;
            }
        }
        Ok(())
    }
}

/// One graph. Several trees stand side by side, each under its title.
pub fn write_dot(pictures: &[(&str, Picture)], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  ordering=out;\n  edge [arrowhead=none];")?;
    if let [(_, only)] = pictures {
        only.write_statements("n", out)?;
    } else {
        for (number, (title, picture)) in pictures.iter().enumerate() {
            writeln!(out, "  subgraph cluster_{number} {{\n  label={};", dot_string(title))?;
            picture.write_statements(&format!("t{number}n"), out)?;
            writeln!(out, "  }}")?;
        }
    }
    writeln!(out, "}}")
}

/// Graphviz reads backslash escapes and HTML entities even in a quoted label.
fn dot_string(text: &str) -> String {
    format!("\"{}\"", visible(text).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;"))
}
