//! A file to read, and what can be wrong with it.

use ll1_model::source::line_and_column;
use std::fmt;
use std::ops::Range;

/// The largest file that is read.
pub const MAX_BYTES: usize = 16 << 20;

/// How deep groups may nest. Everything that follows the reader recurses over them.
pub const MAX_NESTING: usize = 60;

/// A stretch of a file's text, in bytes.
pub type Place = Range<usize>;

/// The text of a grammar file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// What messages call the file.
    pub name: String,
    /// As `ll1_codegen::decode` gives it.
    pub text: String,
}

impl Source {
    /// A file of this name and text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    pub(crate) fn error(&self, place: Place, message: impl Into<String>) -> Error {
        let (line, column) = line_and_column(&self.text, place.start);
        Error { file: self.name.clone(), place, line, column, message: message.into() }
    }
}

/// The first reason why a grammar cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The [`Source::name`] of the file that has the fault.
    pub file: String,
    /// Where in it.
    pub place: Place,
    /// The line on which that starts, from 1.
    pub line: usize,
    /// The column, from 1, in characters.
    pub column: usize,
    /// What is wrong.
    pub message: String,
}

/// Reads `file:line:column: message`.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}: {}", self.file, self.line, self.column, self.message)
    }
}

impl std::error::Error for Error {}
