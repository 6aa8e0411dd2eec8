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

/// `a, b or c`.
pub fn one_of(set: &TerminalSet, name: impl Fn(TerminalId) -> String) -> String {
    let mut names: Vec<_> = in_book_order(set.iter()).take(MAX_LISTED).map(name).collect();
    if set.len() > MAX_LISTED {
        names.push(format!("{} more", set.len() - MAX_LISTED));
    }
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}
