//! Reads the grammar language, from a macro's tokens or from text, into a source-shaped tree.

pub(crate) mod ast;
mod attributes;
mod cursor;
mod declarations;
pub(crate) mod habits;
pub mod invocation;
mod items;
pub mod lexeme;
mod literal;
pub mod node;
pub mod rust;
mod scan;

pub use ast::File;

use cursor::Cursor;
use ll1_model::{Diagnostic, Place};
use node::Node;

/// How deep brackets, and the items of a rule, may nest. Later passes recurse over both.
pub const MAX_NESTING: usize = 64;

/// Reads every declaration that it can, and reports the others. `whole` stands for the grammar.
pub fn parse(nodes: &[Node], whole: Place, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    let mut reader = Reader { file: ast::File::new(whole), diagnostics, depth: 0 };
    reader.declarations(&mut Cursor::new(nodes, whole), None);
    reader.file
}

/// The same for a grammar in a file. After a lexical error, the result is empty and incomplete.
pub fn parse_text(source: &str, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    let start = node::place_in_text(0, 0);
    match scan::scan(source, diagnostics) {
        Some(nodes) => parse(&nodes, start, diagnostics),
        None => ast::File { is_complete: false, ..ast::File::new(start) },
    }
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
