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
    /// The ways to do what `help` says, best first. Any one of them is enough.
    pub fixes: Vec<Fix>,
    /// See [`Self::caution`].
    pub is_caution: bool,
}

/// A change to the grammar's text that removes a fault.
#[derive(Clone, Debug)]
pub struct Fix {
    /// What it does, as a command: "write `item`".
    pub title: String,
    /// To be made together. No two overlap.
    pub edits: Vec<Edit>,
    /// Whether the parser is known to accept exactly what the rules say, as they were written.
    pub keeps_language: bool,
}

/// One replacement in the grammar's text.
#[derive(Clone, Debug)]
pub struct Edit {
    /// What goes; an empty place for an insertion.
    pub place: Place,
    /// What comes in its stead.
    pub replacement: String,
}

impl Fix {
    /// A fix of one edit, which rests on a guess at what the user meant.
    pub fn guess(title: impl Into<String>, place: Place, replacement: impl Into<String>) -> Self {
        let edits = vec![Edit { place, replacement: replacement.into() }];
        Self { title: title.into(), edits, keeps_language: false }
    }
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
            fixes: Vec::new(),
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

    /// Adds a way to fix it.
    pub fn fix(mut self, fix: Fix) -> Self {
        self.fixes.push(fix);
        self
    }

    /// Whether it stops generation.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
