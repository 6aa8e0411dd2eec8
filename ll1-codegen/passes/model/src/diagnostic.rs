//! What is wrong with a grammar, and where.

use crate::Place;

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
pub struct Label {
    /// Where it points.
    pub place: Place,
    /// What it says there; may be empty.
    pub text: String,
}

/// One fault of a grammar.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// A stable name for this kind of fault, such as `unknown-name`.
    pub code: &'static str,
    /// One line that says what is wrong.
    pub message: String,
    /// The places concerned, the main one first.
    pub labels: Vec<Label>,
    /// Facts that explain it.
    pub notes: Vec<String>,
    /// How to fix it.
    pub help: Option<String>,
    /// See [`Self::caution`].
    pub is_caution: bool,
}

impl Diagnostic {
    /// A fault that stops generation.
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        let (message, labels, notes) = (message.into(), Vec::new(), Vec::new());
        Self {
            severity: Severity::Error,
            code,
            message,
            labels,
            notes,
            help: None,
            is_caution: false,
        }
    }

    /// A fault that does not.
    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, message) }
    }

    /// A warning about a grammar that an earlier release took in silence. So that such a grammar
    /// still compiles, `#![deny(warnings)]` does not make it an error.
    pub fn caution(code: &'static str, message: impl Into<String>) -> Self {
        Self { is_caution: true, ..Self::warning(code, message) }
    }

    /// Adds a place. The first one added is the main one.
    pub fn label(mut self, place: Place, text: impl Into<String>) -> Self {
        self.labels.push(Label { place, text: text.into() });
        self
    }

    /// Adds a fact that explains the fault.
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Says how to fix it.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    /// Whether it stops generation.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
