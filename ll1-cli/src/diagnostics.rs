//! Diagnostics of the command's own, in the generator's form.

use crate::render::sets::in_book_order;
use ll1_codegen::Severity;
use ll1_core::{TerminalId, TerminalSet};
use std::ops::Range;

pub type Diagnostic = ll1_codegen::Diagnostic<Range<usize>>;
pub type Label = ll1_codegen::Label<Range<usize>>;

/// The most terminals that one message lists.
const MAX_LISTED: usize = 20;

pub fn error(code: &'static str, message: String) -> Diagnostic {
    let (labels, notes) = Default::default();
    Diagnostic { severity: Severity::Error, code, message, labels, notes, help: None }
}

pub fn warning(code: &'static str, message: String) -> Diagnostic {
    Diagnostic { severity: Severity::Warning, ..error(code, message) }
}

pub fn label(place: Range<usize>, text: impl Into<String>) -> Label {
    Label { place, text: text.into() }
}

/// The [`choice`] between these terminals.
pub fn one_of(set: &TerminalSet, name: impl Fn(TerminalId) -> String) -> String {
    choice(in_book_order(set.iter()).map(name).collect())
}

/// `a, b or c`.
pub fn choice(mut names: Vec<String>) -> String {
    if let Some(more @ 1..) = names.len().checked_sub(MAX_LISTED) {
        names.truncate(MAX_LISTED);
        names.push(format!("{more} more"));
    }
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}
