//! Reads the grammar language, from a macro's tokens or from text, into a source-shaped tree.
//!
//! Both become [`node`]s first, text by way of a [`lossless`] tree, so one reader serves both and
//! they cannot drift apart. A fault costs only its own declaration.

pub(crate) mod ast;
mod attributes;
mod cursor;
mod declarations;
pub(crate) mod foreign_syntax;
pub mod invocation;
mod items;
pub mod lexeme;
mod literal;
pub mod lossless;
mod macro_fragments;
pub mod node;
pub mod rust;

pub use ast::File;

use cursor::Cursor;
use ll1_model::source::{FileId, Sources};
use ll1_model::{Diagnostic, Place};
use node::Node;
use proc_macro2::Span;

/// How deep brackets, and the items of a rule, may nest. Later passes recurse over both.
pub const MAX_NESTING: usize = 64;

/// Reads every declaration that it can, and reports the others. `whole` stands for the grammar.
pub fn parse(nodes: &[Node], whole: Place, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    let mut reader = Reader { file: ast::File::new(whole), diagnostics, depth: 0 };
    reader.declarations(&mut Cursor::new(nodes, whole), None);
    reader.file
}

/// The same for a grammar in a file. Its tokens get `span`, which gives them their edition.
pub fn parse_text(
    sources: &Sources,
    file: FileId,
    span: Span,
    diagnostics: &mut Vec<Diagnostic>,
) -> ast::File {
    let nodes = lossless::scan(&sources[file].text, file, span, diagnostics);
    parse(&nodes, Place::in_file(file, 0..0, span), diagnostics)
}

struct Reader<'a> {
    file: ast::File,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The items open around the one being read.
    depth: usize,
}

impl Reader<'_> {
    /// Reports a fault that has made the reader drop something that the user wrote.
    fn report_loss(&mut self, diagnostic: Diagnostic) {
        self.file.is_complete = false;
        self.diagnostics.push(diagnostic);
    }
}

/// An `Err` abandons the declaration being read.
type Read<T> = Result<T, Diagnostic>;

fn syntax_error(place: Place, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("syntax", message).label(place, "")
}

fn too_deep(place: Place) -> Diagnostic {
    Diagnostic::error("too-deep", format!("this is nested more than {MAX_NESTING} levels deep"))
        .label(place, "")
        .help("move the inner part to a rule or function of its own")
}
