//! The diagnostics of one grammar, rendered with snippets of its source.

use crate::diagnostic::{Diagnostic, Label, Severity};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt;
use std::ops::Range;

/// Rendering each one takes time in the length of the source, and nobody reads further.
const MAX_RENDERED: usize = 100;

/// Whether rendered diagnostics have ANSI colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// Plain text.
    Off,
    /// For a terminal.
    On,
}

/// The errors and warnings about one grammar, in the order of its source, which they carry along.
///
/// `Display` and `Debug` both render them, so `unwrap` and `?` in a build script show them well.
#[derive(Clone)]
pub struct Diagnostics {
    list: Vec<Diagnostic<Range<usize>>>,
    source: String,
    file_name: String,
}

impl Diagnostics {
    pub(crate) fn new(source: &str, diagnostics: Vec<ll1_model::Diagnostic>) -> Self {
        Self::from_list(source, diagnostics.into_iter().map(with_ranges).collect())
    }

    /// A tool's own diagnostics about `source`, to be rendered like the generator's.
    pub fn from_list(source: &str, mut list: Vec<Diagnostic<Range<usize>>>) -> Self {
        list.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.place.start));
        Self { list, source: source.to_owned(), file_name: "<grammar>".to_owned() }
    }

    /// Sets the name that `Display` and `Debug` give the grammar's file.
    #[must_use]
    pub fn with_file_name(self, file_name: impl Into<String>) -> Self {
        Self { file_name: file_name.into(), ..self }
    }

    /// Each diagnostic, with its labels at byte ranges of the source.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic<Range<usize>>> {
        self.list.iter()
    }

    /// Whether there are neither errors nor warnings.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Whether any of them is an error.
    pub fn has_errors(&self) -> bool {
        self.list.iter().any(Diagnostic::is_error)
    }

    /// As rustc would print them: each with `file:line:column` and a snippet, and a blank line
    /// between two. Only the first hundred are shown, errors before warnings if there are more.
    pub fn render(&self, file_name: &str, colour: Colour) -> String {
        let renderer = match colour {
            Colour::Off => Renderer::plain(),
            Colour::On => Renderer::styled(),
        };
        // Neither a mark nor a lone carriage return must shift the lines and columns.
        let source = self.source.trim_start_matches('\u{feff}');
        let skipped = self.source.len() - source.len();
        let source = source
            .split("\r\n")
            .map(|part| part.replace('\r', "\n"))
            .collect::<Vec<_>>()
            .join("\r\n");
        let mut shown: Vec<_> = self.list.iter().collect();
        if shown.len() > MAX_RENDERED {
            shown.sort_by_key(|diagnostic| !diagnostic.is_error());
            shown.truncate(MAX_RENDERED);
        }
        let render =
            |diagnostic| renderer.render(&[group(diagnostic, file_name, &source, skipped)]);
        let mut parts: Vec<String> = shown.into_iter().map(render).collect();
        if self.list.len() > MAX_RENDERED {
            parts.push(format!("and {} more", self.list.len() - MAX_RENDERED));
        }
        parts.join("\n\n")
    }
}

fn with_ranges(diagnostic: ll1_model::Diagnostic) -> Diagnostic<Range<usize>> {
    let ll1_model::Diagnostic { severity, code, message, labels, notes, help, .. } = diagnostic;
    let label =
        |ll1_model::Label { place, text }| Label { place: place.range().unwrap_or(0..0), text };
    Diagnostic {
        severity,
        code,
        message,
        labels: labels.into_iter().map(label).collect(),
        notes,
        help,
    }
}

/// `source` lacks the first `skipped` bytes of the text that the labels refer to.
fn group<'a>(
    diagnostic: &'a Diagnostic<Range<usize>>,
    file_name: &'a str,
    source: &'a str,
    skipped: usize,
) -> Group<'a> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let annotations = diagnostic.labels.iter().enumerate().map(|(index, Label { place, text })| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let range = place.start.saturating_sub(skipped)..place.end.saturating_sub(skipped);
        kind.span(range).label(Some(text.as_str()).filter(|text| !text.is_empty()))
    });
    Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.code))
        .element(Snippet::source(source).path(file_name).annotations(annotations))
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note)))
        .elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)))
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic<Range<usize>>;
    type IntoIter = std::slice::Iter<'a, Diagnostic<Range<usize>>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(&self.file_name, Colour::Off))
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `unwrap` and `main` have already written something on this line.
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Diagnostics {}
