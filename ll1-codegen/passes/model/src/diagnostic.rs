//! What is wrong with a grammar, and where.

use proc_macro2::Span;
use std::ops::Range;

/// A stretch of the grammar's source.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// Its first and last tokens, which a macro on stable Rust cannot join into one span.
    pub first: Span,
    pub last: Span,
    /// Byte offsets, if the grammar was read from text.
    pub bytes: Option<(usize, usize)>,
}

impl Place {
    /// Its bytes in the source; `None` in a grammar written inside the macro.
    pub fn range(&self) -> Option<Range<usize>> {
        self.bytes.map(|(start, end)| start..end)
    }

    /// From the start of this place to the end of `other`.
    pub fn to(self, other: Self) -> Self {
        let bytes = self.bytes.zip(other.bytes).map(|((start, _), (_, end))| (start, end));
        Self { first: self.first, last: other.last, bytes }
    }
}

/// Whether a diagnostic stops generation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// No parser is generated.
    Error,
    /// The parser is generated all the same.
    Warning,
}

/// A remark on one place.
#[derive(Clone, Debug)]
pub struct Label<P = Place> {
    /// Where it points.
    pub place: P,
    /// What it says there; may be empty.
    pub text: String,
}

/// One fault of a grammar. `P` is how it points at the source: in those that the generator hands
/// out, by a `Range<usize>` of bytes.
#[derive(Clone, Debug)]
pub struct Diagnostic<P = Place> {
    /// Error or warning.
    pub severity: Severity,
    /// A stable name for this kind of fault, such as `unknown-name`.
    pub code: &'static str,
    /// One line that says what is wrong.
    pub message: String,
    /// The places concerned, the main one first.
    pub labels: Vec<Label<P>>,
    /// Facts that explain it.
    pub notes: Vec<String>,
    /// How to fix it.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        let (message, labels, notes) = (message.into(), Vec::new(), Vec::new());
        Self { severity: Severity::Error, code, message, labels, notes, help: None }
    }

    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, message) }
    }

    pub fn label(mut self, place: Place, text: impl Into<String>) -> Self {
        self.labels.push(Label { place, text: text.into() });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }
}

impl<P> Diagnostic<P> {
    /// Whether it stops generation.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
