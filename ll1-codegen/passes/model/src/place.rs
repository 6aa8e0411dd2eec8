//! Where in a grammar something stands.
//!
//! A grammar inside the macro has rustc's spans and no text. One in a file has text and no spans
//! of its own. A [`Place`] serves both, so that no pass needs to know which it is working on.

use proc_macro2::Span;
use std::ops::Range;

/// A stretch of the grammar's source.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// Its first token. A macro on stable Rust cannot join two spans into one.
    pub first: Span,
    /// Its last token.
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
