//! A grammar in either notation, read from a file.

use crate::console::Console;
use crate::diagnostics::{Diagnostic, error, label};
use crate::error::{Error, Result};
use crate::files;
use ll1_codegen::Diagnostics;
use ll1_codegen::inspect::{self, Inspected};
use ll1_core::notation::{self, Reading, Remark};
use ll1_core::{Grammar, NonterminalId};
use std::path::PathBuf;

/// The most guesses of the textbook reader that are printed.
const MAX_NOTES: usize = 20;

#[derive(clap::Args)]
pub struct FileArgs {
    /// The grammar, or `-` for standard input
    #[arg(value_name = "FILE")]
    pub path: PathBuf,
    /// How the grammar is written [default: by the file's extension, or else by its text]
    #[arg(long, value_enum, display_order = 100)]
    notation: Option<Notation>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Notation {
    Bnf,
    Ll1,
}

/// The text of a grammar, not yet read.
pub struct Source {
    pub name: String,
    pub text: String,
    notation: Notation,
}

pub struct GrammarFile {
    pub source: Source,
    pub content: Content,
}

pub enum Content {
    Textbook(Box<Reading>),
    Generator(Box<Inspected>),
}

impl FileArgs {
    pub fn source(&self) -> Result<Source> {
        Ok(self.source_of(files::read_text(&self.path)?))
    }

    /// The same for a file that has been read already.
    pub fn source_of(&self, text: String) -> Source {
        let extension = self.path.extension().map(|extension| extension.to_ascii_lowercase());
        let notation = self.notation.unwrap_or_else(|| match extension {
            Some(extension) if extension == "bnf" => Notation::Bnf,
            Some(extension) if extension == "ll1" => Notation::Ll1,
            _ if text.lines().any(declares_public_rule) => Notation::Ll1,
            _ => Notation::Bnf,
        });
        Source { name: files::name(&self.path), text, notation }
    }

    /// Reads the grammar, and prints what the reader has to say.
    pub fn open(&self, console: &mut Console) -> Result<GrammarFile> {
        let source = self.source()?;
        match source.read(console) {
            Ok(content) => Ok(GrammarFile { source, content }),
            Err(diagnostics) => {
                console.diagnostics(&diagnostics, &source.name);
                Err(Error::Reported)
            }
        }
    }
}

/// Whether `pub rule` comes before any arrow, where a textbook rule could have it as terminals.
fn declares_public_rule(line: &str) -> bool {
    let words: Vec<_> = line.split_whitespace().collect();
    let before_arrow = words.split(|word| ["->", "→", "::=", "|"].contains(word)).next();
    before_arrow.is_some_and(|words| words.windows(2).any(|pair| pair == ["pub", "rule"]))
}

impl Source {
    pub fn is_textbook(&self) -> bool {
        matches!(self.notation, Notation::Bnf)
    }

    /// Prints the reader's guesses, but leaves its errors to the caller.
    pub fn read(&self, console: &mut Console) -> std::result::Result<Content, Diagnostics> {
        if let Notation::Ll1 = self.notation {
            let grammar = inspect::read(&self.text).ok_or_else(|| self.compiler_diagnostics())?;
            return Ok(Content::Generator(Box::new(grammar)));
        }
        let reading = notation::read(&self.text).map_err(|error| {
            Diagnostics::from_list(&self.text, error.faults.into_iter().map(unreadable).collect())
        })?;
        for Remark { place, message } in reading.notes.iter().take(MAX_NOTES) {
            console.note(&format!("{}:{}: {message}", self.name, place.line));
        }
        if reading.notes.len() > MAX_NOTES {
            console.note(&format!("and {} more such guesses", reading.notes.len() - MAX_NOTES));
        }
        Ok(Content::Textbook(Box::new(reading)))
    }

    /// Exactly what a build would say about a `.ll1` file.
    pub fn compiler_diagnostics(&self) -> Diagnostics {
        ll1_codegen::generate_with_warnings(&self.text).map_or_else(|all| all, |done| done.warnings)
    }
}

fn unreadable(fault: Remark) -> Diagnostic {
    Diagnostic { labels: vec![label(fault.place.bytes, "")], ..error("syntax", fault.message) }
}

impl GrammarFile {
    /// The plain productions, before any `#[rewrite]`.
    pub fn written(&self) -> &Grammar {
        match &self.content {
            Content::Textbook(reading) => &reading.grammar,
            Content::Generator(grammar) => &grammar.written().grammar,
        }
    }

    /// The plain productions that a parser would be made from.
    pub fn effective(&self) -> &Grammar {
        let rewritten = self.inspected().and_then(Inspected::rewritten);
        rewritten.map_or(self.written(), |plain| &plain.grammar)
    }

    pub fn inspected(&self) -> Option<&Inspected> {
        match &self.content {
            Content::Textbook(_) => None,
            Content::Generator(grammar) => Some(grammar),
        }
    }

    /// The name of the start symbol that was asked for, or of the first.
    pub fn start<'a>(&'a self, wanted: Option<&'a str>) -> Result<&'a str> {
        let grammar = self.written();
        let names: Vec<_> =
            grammar.starts().iter().map(|&id| grammar.nonterminal_name(id)).collect();
        let found = names.iter().find(|&&name| wanted.is_none_or(|wanted| wanted == name));
        found.copied().ok_or_else(|| {
            let wanted = wanted.unwrap_or_default();
            Error::new(format!("`{wanted}` is no start symbol; try `{}`", names.join("` or `")))
        })
    }
}

/// The start symbol of this name, which every rewrite keeps.
pub fn start_named(grammar: &Grammar, name: &str) -> NonterminalId {
    let named = grammar.starts().iter().find(|&&id| grammar.nonterminal_name(id) == name);
    *named.expect("the name is that of a start symbol")
}
