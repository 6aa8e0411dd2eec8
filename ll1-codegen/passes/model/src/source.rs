//! The files that a grammar was read from.
//!
//! A [`Place`](crate::Place) is copied into everything, so it names its file by a small id.
//! Whatever shows a place to the user looks the name and the text up here.

use std::ops::Index;

/// An index into [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(usize);

impl FileId {
    /// The first file added, which is the one that the user asked for.
    pub const MAIN: Self = Self(0);
}

/// One file of a grammar.
#[derive(Clone, Debug)]
pub struct SourceFile {
    /// As messages give it.
    pub name: String,
    /// What the offsets of places count in.
    pub text: String,
}

/// The files of one grammar. One that is written inside the macro has none.
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<SourceFile>);

impl Sources {
    /// The table for a grammar that is given as text, and so has no name yet.
    pub fn of_text(text: &str) -> Self {
        Self(vec![SourceFile { name: "<grammar>".to_owned(), text: text.to_owned() }])
    }

    /// Adds a file, and gives the id for the places in it.
    pub fn add(&mut self, name: String, text: String) -> FileId {
        self.0.push(SourceFile { name, text });
        FileId(self.0.len() - 1)
    }

    /// Changes the name that messages give a file.
    pub fn rename(&mut self, file: FileId, name: String) {
        self.0[file.0].name = name;
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, file: FileId) -> &SourceFile {
        &self.0[file.0]
    }
}

/// The line and column of a byte offset in `source`, both from 1, the column in characters.
///
/// ```
/// # mod ll1_codegen { pub use ll1_model::source::*; }
/// assert_eq!(ll1_codegen::line_and_column("a\nπ = b", 5), (2, 3));
/// ```
pub fn line_and_column(source: &str, offset: usize) -> (usize, usize) {
    let (mut line, mut column, mut previous) = (1, 1, None);
    for (_, c) in source.char_indices().take_while(|(at, _)| *at < offset) {
        match (previous, c) {
            (Some('\r'), '\n') | (None, '\u{feff}') => {}
            (_, '\n' | '\r') => (line, column) = (line + 1, 1),
            _ => column += 1,
        }
        previous = Some(c);
    }
    (line, column)
}
