//! A tree that spells any text exactly, however broken it is.
//!
//! A grammar is broken for most of the time that it is being edited. In
//!
//! ```text
//! pub rule list = "[" (item ("," item)* "]";
//! pub rule item = "x";
//! ```
//!
//! Rust's tokenizer would let the open `(` swallow the rest of the file. Here it ends where the
//! next declaration starts. `list` is marked as damaged and gets one error, and `item` is read as
//! usual.
//!
//! `tokens` cuts the text up, `builder` makes the tree, and `nodes` turns it into what the
//! reader of declarations takes, which is the same as it gets from a macro.

mod builder;
mod faults;
mod heading;
mod leaf;
mod nodes;
#[cfg(test)]
mod tests;
mod tokens;

use super::lexeme::Lexeme;
use super::node::Node;
use ll1_model::source::FileId;
use ll1_model::{Diagnostic, Place};
use proc_macro2::Span;
use std::ops::Range;

/// A stretch of the text: a leaf, or else exactly its children, one after another.
#[derive(Debug)]
pub struct Piece {
    /// What it is.
    pub kind: PieceKind,
    /// Never empty.
    pub bytes: Range<usize>,
    /// None in a leaf.
    pub children: Vec<Piece>,
}

/// The kinds of [`Piece`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    /// A token, a comment or white space.
    Leaf(Lexeme),
    /// A leaf at fault: a token that Rust does not have, or a bracket that closes nothing.
    Bad,
    /// An opening bracket, what follows it, and its closing bracket. That of a `mode` holds
    /// declarations.
    Group,
    /// The same without a closing bracket.
    UnclosedGroup,
    /// From its first attribute to its end. Doc comments are leaves before it.
    Declaration,
    /// A declaration with a bad leaf or an unclosed group, up to where the next one starts.
    DamagedDeclaration,
}

/// The declarations of a text, with the comments and white space round them.
pub fn pieces(text: &str) -> Vec<Piece> {
    builder::build(text).0
}

/// The nodes of a file, whose tokens get `span`. Each fault of its tokens and brackets is reported,
/// and leaves one node in place of its declaration.
pub(super) fn scan(
    text: &str,
    file: FileId,
    span: Span,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Node> {
    let origin = Origin { text, file, span };
    let (pieces, faults) = builder::build(text);
    diagnostics.extend(faults.iter().map(|fault| fault.diagnostic(origin)));
    nodes::convert(&pieces, origin)
}

/// The file that is being read.
#[derive(Clone, Copy)]
struct Origin<'a> {
    text: &'a str,
    file: FileId,
    span: Span,
}

impl Origin<'_> {
    fn place(&self, bytes: Range<usize>) -> Place {
        Place::in_file(self.file, bytes, self.span)
    }
}
