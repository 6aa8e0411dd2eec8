//! Where in a grammar something stands.
//!
//! A grammar inside the macro has rustc's spans and no text. One in a file has text and no spans
//! of its own. A [`Place`] serves both, so that no pass needs to know which it is working on.

use crate::source::FileId;
use proc_macro2::Span;
use std::ops::Range;

/// A stretch of the grammar's source.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The span of its first token, which for a file is that of the path in the macro's input.
    /// A macro on stable Rust cannot join two spans into one.
    pub first: Span,
    /// The span of its last token.
    pub last: Span,
    /// `None` in a grammar written inside the macro.
    pub extent: Option<Extent>,
}

/// Some bytes of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Extent {
    /// Which of the [`Sources`](crate::source::Sources) the offsets count in.
    pub file: FileId,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last.
    pub end: usize,
}

impl Place {
    /// A token of the macro's input.
    pub fn of_span(span: Span) -> Self {
        Self { first: span, last: span, extent: None }
    }

    /// Some bytes of a file, for which rustc is shown `span`.
    pub fn in_file(file: FileId, Range { start, end }: Range<usize>, span: Span) -> Self {
        Self { extent: Some(Extent { file, start, end }), ..Self::of_span(span) }
    }

    /// Its bytes in its file; `None` in a grammar written inside the macro.
    pub fn range(&self) -> Option<Range<usize>> {
        self.extent.map(|extent| extent.start..extent.end)
    }

    /// From the start of this place to the end of `other`, which is later in the same file.
    pub fn to(self, other: Self) -> Self {
        let ends = self.extent.zip(other.extent);
        let extent = ends.map(|(own, other)| Extent { end: other.end, ..own });
        Self { first: self.first, last: other.last, extent }
    }

    /// The empty place just before this one.
    pub fn start(self) -> Self {
        let extent = self.extent.map(|extent| Extent { end: extent.start, ..extent });
        Self { extent, ..Self::of_span(self.first) }
    }

    /// The empty place just after this one.
    pub fn end(self) -> Self {
        let extent = self.extent.map(|extent| Extent { start: extent.end, ..extent });
        Self { extent, ..Self::of_span(self.last) }
    }
}
