//! Fixes as tools get them: edits at byte ranges of the grammar's text.

use std::ops::Range;

/// A change to a grammar's text that removes the fault of one diagnostic.
///
/// ```
/// let source = r#"pub rule list = list "," "x" | "x";"#;
/// let errors = ll1_codegen::generate(source).unwrap_err();
/// let (_, fixes) = errors.with_fixes().next().unwrap();
/// assert_eq!(fixes[0].title, "add `#[rewrite]` to rule `list`");
///
/// let mended = fixes[0].apply(source).unwrap();
/// assert_eq!(mended, r#"#[rewrite] pub rule list = list "," "x" | "x";"#);
/// assert!(ll1_codegen::generate(&mended).is_ok());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, as a command: "write `item`".
    pub title: String,
    /// To be made together. They are in the order of the text, and no two overlap.
    pub edits: Vec<Edit>,
    /// Whether the parser is known to accept exactly what the rules say, as they were written.
    /// Otherwise the fix may lose inputs, or is a guess at what was meant.
    pub keeps_language: bool,
}

/// One replacement in a grammar's text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The bytes that go, counted before any edit; an empty range for an insertion.
    pub range: Range<usize>,
    /// What comes in their stead.
    pub replacement: String,
}

impl Fix {
    /// `None` if an edit has no bytes to change, as inside the macro.
    pub(super) fn new(fix: ll1_model::Fix) -> Option<Self> {
        let edit = |ll1_model::Edit { place, replacement }| {
            Some(Edit { range: place.range()?, replacement })
        };
        let mut edits: Vec<_> = fix.edits.into_iter().map(edit).collect::<Option<_>>()?;
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        Some(Self { title: fix.title, edits, keeps_language: fix.keeps_language })
    }

    /// The text after the edits. `source` is the text that was diagnosed; the result is `None` if
    /// the edits do not fit it.
    pub fn apply(&self, source: &str) -> Option<String> {
        let (mut mended, mut copied) = (String::new(), 0);
        for Edit { range, replacement } in &self.edits {
            mended += source.get(copied..range.start)?;
            mended += replacement;
            copied = range.end;
        }
        Some(mended + source.get(copied..)?)
    }
}
