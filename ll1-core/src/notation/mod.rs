//! Grammars as they stand in books and on slides.
//!
//! ```
//! use ll1_core::notation;
//!
//! let reading = notation::read("1. E → TE’\n2. E’ → +TE’ | λ\n3. T → a")?;
//! assert_eq!(notation::write(&reading.grammar), "E -> T E'\nE' -> + T E' | ε\nT -> a\n");
//! assert_eq!(reading.productions[1].line, 2);
//! # Ok::<(), notation::Error>(())
//! ```
//!
//! Reading takes three steps. `lines` finds the heads, `words` cuts up what follows them, and
//! `symbols` decides what each word is, which needs the whole file.

mod characters;
mod lines;
mod symbols;
mod words;
mod write;

pub use write::{Spelling, write};

use crate::Grammar;
use std::fmt;
use std::ops::Range;

/// A grammar that was read, and where its parts stood.
#[derive(Clone, Debug)]
pub struct Reading {
    /// Symbols and productions are in the order of their first appearance. A production's origin
    /// is its own index.
    pub grammar: Grammar,
    /// The right-hand side of each production, by index.
    pub productions: Vec<Place>,
    /// The first head of each nonterminal, by index.
    pub heads: Vec<Place>,
    /// The terminals that were written so that they could have been meant as something else.
    pub doubtful: Vec<String>,
    /// Every guess that was made, in the order of the text.
    pub notes: Vec<Remark>,
}

/// A stretch of one line of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// Counted from 1.
    pub line: usize,
    /// Offsets into the whole text.
    pub bytes: Range<usize>,
}

/// A note or a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    /// What it is about.
    pub place: Place,
    /// The cause and, where there is one, the fix.
    pub message: String,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.place.line, self.message)
    }
}

/// Why a text is no grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// At least one, in the order of the text.
    pub faults: Vec<Remark>,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let faults: Vec<_> = self.faults.iter().map(Remark::to_string).collect();
        f.write_str(&faults.join("\n"))
    }
}

impl std::error::Error for Error {}

/// Reads a grammar in textbook notation.
///
/// # Errors
///
/// Lists the lines that are unreadable or could mean two things.
///
/// ```
/// let error = ll1_core::notation::read("S -> a B\nB = b").unwrap_err();
/// assert_eq!(error.faults[0].place.line, 2);
/// ```
pub fn read(text: &str) -> Result<Reading, Error> {
    let mut remarks = Remarks::default();
    let outline = lines::outline(text, &mut remarks);
    remarks.stop_on_fault()?;
    let heads = words::Heads::new(outline.rules.iter().map(|rule| rule.head.as_str()));
    let alternatives = words::alternatives(&outline, &heads, &mut remarks);
    remarks.stop_on_fault()?;
    let mut reading = symbols::resolve(&outline, &heads, alternatives, &mut remarks);
    remarks.stop_on_fault()?;
    remarks.notes.sort_by_key(|note| note.place.bytes.start);
    reading.notes = remarks.notes;
    Ok(reading)
}

#[derive(Default)]
struct Remarks {
    notes: Vec<Remark>,
    faults: Vec<Remark>,
}

impl Remarks {
    fn note(&mut self, place: Place, message: impl Into<String>) {
        self.notes.push(Remark { place, message: message.into() });
    }

    fn fault(&mut self, place: Place, message: impl Into<String>) {
        self.faults.push(Remark { place, message: message.into() });
    }

    fn stop_on_fault(&mut self) -> Result<(), Error> {
        if self.faults.is_empty() {
            return Ok(());
        }
        Err(Error { faults: std::mem::take(&mut self.faults) })
    }
}

/// A piece of one line that remembers where it stood.
#[derive(Clone, Copy, Debug)]
struct Excerpt<'t> {
    text: &'t str,
    line: usize,
    start: usize,
}

impl Excerpt<'_> {
    fn place(self) -> Place {
        Place { line: self.line, bytes: self.start..self.start + self.text.len() }
    }

    fn take(self, length: usize) -> Self {
        Self { text: &self.text[..length], ..self }
    }

    fn skip(self, length: usize) -> Self {
        Self { text: &self.text[length..], start: self.start + length, ..self }
    }

    fn trim_start(self) -> Self {
        self.skip(self.text.len() - self.text.trim_start_matches(characters::is_space).len())
    }

    fn trim(self) -> Self {
        Self { text: self.text.trim_end_matches(characters::is_space), ..self }.trim_start()
    }

    /// The text up to the first space.
    fn first_word(self) -> Self {
        self.take(self.text.find(characters::is_space).unwrap_or(self.text.len()))
    }
}
