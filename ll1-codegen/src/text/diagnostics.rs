//! The diagnostics of one grammar, rendered with snippets of its source.

use super::Fix;
use crate::diagnostic::{Diagnostic, Label, Severity};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use indexmap::IndexMap;
use ll1_model::source::{FileId, Sources};
use std::collections::BTreeMap;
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
    /// One for each of `list`.
    details: Vec<Details>,
    sources: Sources,
}

/// What the public [`Diagnostic`] has no field for.
#[derive(Clone)]
struct Details {
    /// The file of each label.
    files: Vec<FileId>,
    fixes: Vec<Fix>,
}

type Entry = (Diagnostic<Range<usize>>, Details);

impl Diagnostics {
    pub(crate) fn new(sources: Sources, diagnostics: Vec<ll1_model::Diagnostic>) -> Self {
        Self::sorted(sources, diagnostics.into_iter().map(with_ranges).collect())
    }

    /// A tool's own diagnostics about `source`, to be rendered like the generator's.
    pub fn from_list(source: &str, list: Vec<Diagnostic<Range<usize>>>) -> Self {
        let entry = |diagnostic: Diagnostic<_>| {
            let files = vec![FileId::MAIN; diagnostic.labels.len()];
            (diagnostic, Details { files, fixes: Vec::new() })
        };
        Self::sorted(Sources::of_text(source), list.into_iter().map(entry).collect())
    }

    fn sorted(sources: Sources, mut entries: Vec<Entry>) -> Self {
        entries.sort_by_key(|(diagnostic, details)| {
            diagnostic.labels.first().map(|label| (details.files[0], label.place.start))
        });
        let (list, details) = entries.into_iter().unzip();
        Self { list, details, sources }
    }

    /// Sets the name that `Display` and `Debug` give the grammar's file.
    #[must_use]
    pub fn with_file_name(mut self, file_name: impl Into<String>) -> Self {
        self.sources.rename(FileId::MAIN, file_name.into());
        self
    }

    /// Each diagnostic, with its labels at byte ranges of the source.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic<Range<usize>>> {
        self.list.iter()
    }

    /// Each diagnostic with the ways to fix it, best first. Any one of them is enough, and many
    /// diagnostics have none.
    pub fn with_fixes(&self) -> impl Iterator<Item = (&Diagnostic<Range<usize>>, &[Fix])> {
        self.list.iter().zip(self.details.iter().map(|details| &details.fixes[..]))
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
        let mut shown: Vec<_> = self.list.iter().zip(&self.details).collect();
        if shown.len() > MAX_RENDERED {
            shown.sort_by_key(|(diagnostic, _)| !diagnostic.is_error());
            shown.truncate(MAX_RENDERED);
        }
        let mut files = BTreeMap::new();
        for &id in shown.iter().flat_map(|(_, details)| &details.files) {
            let name = if id == FileId::MAIN { file_name } else { &self.sources[id].name };
            files.entry(id).or_insert_with(|| ShownFile::new(name, &self.sources[id].text));
        }
        let render = |(diagnostic, details)| renderer.render(&[group(diagnostic, details, &files)]);
        let mut parts: Vec<String> = shown.into_iter().map(render).collect();
        if self.list.len() > MAX_RENDERED {
            parts.push(format!("and {} more", self.list.len() - MAX_RENDERED));
        }
        parts.join("\n\n")
    }
}

fn with_ranges(diagnostic: ll1_model::Diagnostic) -> Entry {
    let ll1_model::Diagnostic { severity, code, message, labels, notes, help, fixes, .. } =
        diagnostic;
    let located = |ll1_model::Label { place, text }| {
        let file = place.extent.map_or(FileId::MAIN, |extent| extent.file);
        (Label { place: place.range().unwrap_or(0..0), text }, file)
    };
    let (labels, files) = labels.into_iter().map(located).unzip();
    let fixes = fixes.into_iter().filter_map(Fix::new).collect();
    (Diagnostic { severity, code, message, labels, notes, help }, Details { files, fixes })
}

/// A file in which neither a byte-order mark nor a lone carriage return shifts lines and columns.
struct ShownFile<'a> {
    name: &'a str,
    text: String,
    /// The bytes at the start of the source that `text` lacks.
    skipped: usize,
}

impl<'a> ShownFile<'a> {
    fn new(name: &'a str, source: &str) -> Self {
        let unmarked = source.trim_start_matches('\u{feff}');
        let lines: Vec<_> = unmarked.split("\r\n").map(|part| part.replace('\r', "\n")).collect();
        Self { name, text: lines.join("\r\n"), skipped: source.len() - unmarked.len() }
    }
}

fn group<'a>(
    diagnostic: &'a Diagnostic<Range<usize>>,
    details: &Details,
    files: &'a BTreeMap<FileId, ShownFile>,
) -> Group<'a> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    // The main label's file comes first.
    let mut annotations = IndexMap::<_, Vec<_>>::new();
    for (index, Label { place, text }) in diagnostic.labels.iter().enumerate() {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let skipped = files[&details.files[index]].skipped;
        let range = place.start.saturating_sub(skipped)..place.end.saturating_sub(skipped);
        let text = Some(text.as_str()).filter(|text| !text.is_empty());
        annotations.entry(details.files[index]).or_default().push(kind.span(range).label(text));
    }
    let snippets = annotations.into_iter().map(|(id, annotations)| {
        Snippet::source(&files[&id].text).path(files[&id].name).annotations(annotations)
    });
    Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.code))
        .elements(snippets)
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
        f.write_str(&self.render(&self.sources[FileId::MAIN].name, Colour::Off))
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `unwrap` and `main` have already written something on this line.
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Diagnostics {}

#[cfg(test)]
mod tests {
    use super::*;
    use ll1_model::Place;
    use proc_macro2::Span;

    #[test]
    fn each_label_is_shown_in_its_own_file() {
        let mut sources = Sources::of_text("rule a = b;");
        let other = sources.add("other.ll1".into(), "\n\ntoken a = r\"x\";".into());
        let error = ll1_model::Diagnostic::error("duplicate", "twice")
            .label(Place::in_file(other, 8..9, Span::call_site()), "")
            .label(Place::in_file(FileId::MAIN, 5..6, Span::call_site()), "first");
        let text = Diagnostics::new(sources, vec![error]).render("main.ll1", Colour::Off);
        for part in ["--> other.ll1:3:7", "3 | token a", "main.ll1:1:6", "1 | rule a"] {
            assert!(text.contains(part), "{part} in {text}");
        }
    }
}
