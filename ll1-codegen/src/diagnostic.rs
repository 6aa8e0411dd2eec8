//! Diagnostics as users of the library see them, and build their own.
//!
//! The passes have a type of their own, which is free to grow. These types are exhaustive, so a new
//! field would break every program that builds one.

pub use ll1_model::Severity;
use std::ops::Range;

/// A stretch of the grammar's source.
#[derive(Clone, Copy, Debug)]
pub struct Place(ll1_model::Place);

impl Place {
    /// Its bytes in the source; `None` in a grammar written inside the macro.
    pub fn range(&self) -> Option<Range<usize>> {
        self.0.range()
    }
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

impl<P> Diagnostic<P> {
    /// Whether it stops generation.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
