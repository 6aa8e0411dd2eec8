//! The text that `ll1 parse` is given, cut into tokens.

use crate::console::Console;
use crate::diagnostics::{Diagnostic, choice, error, label, one_of};
use crate::error::{Error, Result};
use crate::files;
use crate::grammar_file::GrammarFile;
use crate::render::excerpt;
use ll1_codegen::Diagnostics;
use ll1_codegen::inspect::{Interpreter, LexError, LexErrorKind, Parsed};
use ll1_core::parse::{Failure, Scanner, Token};
use ll1_core::{Grammar, TerminalId, TerminalSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

const TOO_DEEP: &str = "the input is nested too deeply";

#[derive(clap::Args)]
pub struct InputArgs {
    /// The text to parse, or `-` to read it from standard input
    #[arg(allow_hyphen_values = true, required_unless_present = "input_file")]
    input: Option<String>,
    /// Parse the contents of this file instead
    #[arg(long, value_name = "PATH", conflicts_with = "input")]
    input_file: Option<PathBuf>,
    /// For a .ll1 grammar, take the input as names of tokens, such as `NUM + NUM`
    #[arg(long)]
    tokens: bool,
}

pub struct Input {
    name: String,
    /// With `?` for each byte that is not UTF-8, which keeps the offsets.
    text: String,
    bytes: Vec<u8>,
    /// The tokens, and whatever is no token between them.
    pieces: Vec<std::result::Result<Token, LexError>>,
    are_names: bool,
}

/// A limit of the parser that the input has reached, at the token with this number.
pub struct Limit {
    pub position: usize,
    message: String,
}

impl InputArgs {
    pub fn path(&self) -> Option<&Path> {
        let standard = self.input.as_deref().map(Path::new).filter(|path| files::is_standard(path));
        self.input_file.as_deref().or(standard)
    }

    pub fn read(&self, file: &GrammarFile, console: &mut Console) -> Result<Input> {
        let vocabulary = file.inspected().map(|grammar| grammar.vocabulary());
        let lexer = vocabulary.filter(|it| !self.tokens && !it.has_outside_lexer());
        let bytes = match self.path() {
            None => self.input.clone().unwrap_or_default().into_bytes(),
            // A generated parser gets the bytes as they are.
            Some(path) if lexer.is_some() => files::read(path)?,
            Some(path) => files::read_text(path)?.into_bytes(),
        };
        let name = self.path().map_or("<input>".into(), files::name);
        let chunks = bytes.utf8_chunks();
        let text: String =
            chunks.map(|it| it.valid().to_owned() + &"?".repeat(it.invalid().len())).collect();
        if vocabulary.is_some_and(|it| it.has_outside_lexer()) && !self.tokens {
            console
                .note("the grammar's lexer is Rust code, so the input is read as names of tokens");
        }
        let scanned = |scanner: Scanner| match scan(&scanner, &text) {
            Ok(tokens) => tokens.into_iter().map(Ok).collect(),
            Err(fault) => vec![Err(fault)],
        };
        let pieces = match (lexer, vocabulary) {
            (Some(lexer), _) => lexer.pieces(&bytes).collect(),
            (None, Some(vocabulary)) => scanned(vocabulary.scanner_of_names()),
            (None, None) => scanned(Scanner::new(file.written())),
        };
        Ok(Input { name, text, bytes, pieces, are_names: lexer.is_none() })
    }
}

/// Like a book, it lets `ε` stand for no input and `$` for its end, unless they are terminals.
fn scan(scanner: &Scanner, text: &str) -> std::result::Result<Vec<Token>, LexError> {
    let outcome = scanner.scan(text).or_else(|at| match text[at..].trim_end() {
        "$" => scanner.scan(&text[..at]),
        _ if text.trim() == "ε" => Ok(Vec::new()),
        _ => Err(at),
    });
    outcome.map_err(|at| LexError { kind: LexErrorKind::Invalid, bytes: at..at + 1 })
}

impl Input {
    /// Up to the first text that is no token.
    fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.pieces.iter().map_while(|piece| piece.as_ref().ok())
    }

    /// That text, and the number of tokens before it.
    pub fn fault(&self) -> Option<(usize, &LexError)> {
        self.pieces.iter().enumerate().find_map(|(at, piece)| Some((at, piece.as_ref().err()?)))
    }

    /// What the generated parser would make of it, and whether it is nested too deeply for that.
    pub fn interpret(
        &self,
        interpreter: &Interpreter,
        rule: &str,
    ) -> Option<(Parsed, Option<Limit>)> {
        if self.are_names {
            return Some((interpreter.parse(rule, &self.terminals())?, None));
        }
        let outcome = interpreter.parse_text(rule, &self.bytes, &self.pieces)?;
        let limit = match (&outcome.parsed.run.outcome, outcome.too_ambiguous) {
            (_, Some((position, rule))) => {
                let why = format!("rule `{rule}` cannot choose within the limit on work");
                Some(Limit { position, message: format!("the input is too ambiguous: {why}") })
            }
            (&Err(Failure::Rejected { position, .. }), _) if outcome.is_too_deep => {
                Some(Limit { position, message: TOO_DEEP.into() })
            }
            _ => None,
        };
        Some((outcome.parsed, limit))
    }

    pub fn terminals(&self) -> Vec<TerminalId> {
        self.tokens().map(|token| token.terminal).collect()
    }

    /// The text of each token, unless that is only its name.
    pub fn texts(&self) -> Vec<&str> {
        let tokens = self.tokens().filter(|_| !self.are_names);
        tokens.map(|token| &self.text[self.whole_characters(&token.bytes)]).collect()
    }

    /// Says why the parser stopped at the token of this index.
    pub fn report_rejection(
        &self,
        position: usize,
        expected: &TerminalSet,
        grammar: &Grammar,
        file: &GrammarFile,
        console: &mut Console,
    ) {
        let name = |id| match id {
            TerminalId::END => "end of input".into(),
            _ => quoted(grammar.terminal_name(id)),
        };
        // For text that went through the lexer, say what the generated parser would.
        let (choices, end) = match file.inspected().filter(|_| !self.are_names) {
            Some(it) => (choice(it.vocabulary().describe(expected)), self.text.len()),
            None => {
                (one_of(expected, name), self.tokens().last().map_or(0, |token| token.bytes.end))
            }
        };
        let bytes = self.tokens().nth(position).map_or(end..end, |token| token.bytes.clone());
        let bytes = self.whole_characters(&bytes);
        let found = if bytes.is_empty() {
            name(TerminalId::END)
        } else {
            quoted(&self.text[bytes.clone()])
        };
        let message = if expected.is_empty() {
            format!("{found} cannot stand here")
        } else {
            format!("expected {choices}, found {found}")
        };
        self.report(bytes, error("rejected", message), console);
    }

    pub fn report_limit(&self, limit: &Limit, console: &mut Console) {
        let end = self.text.len();
        let bytes = self.tokens().nth(limit.position).map_or(end..end, |token| token.bytes.clone());
        self.report(
            self.whole_characters(&bytes),
            error("rejected", limit.message.clone()),
            console,
        );
    }

    pub fn report_lexing(
        &self,
        fault: &LexError,
        file: &GrammarFile,
        console: &mut Console,
    ) -> Result<()> {
        let bytes = self.whole_characters(&fault.bytes);
        let found = quoted(&self.text[bytes.clone()]);
        let mut diagnostic = match fault.kind {
            LexErrorKind::NoLexer => {
                console.diagnostics(&file.source.compiler_diagnostics(), &file.source.name);
                return Err(Error::Reported);
            }
            LexErrorKind::NeedsScan => Diagnostic {
                help: Some("give the input as names of tokens, with `--tokens`".into()),
                ..error(
                    "needs-rust",
                    format!("{found} needs a `#[scan]` function, which is Rust code"),
                )
            },
            LexErrorKind::TooDeep => error("rejected", TOO_DEEP.into()),
            LexErrorKind::Invalid if self.are_names => {
                let grammar = file.written();
                let all = grammar.terminals().skip(1).collect();
                let names = one_of(&all, |id| quoted(grammar.terminal_name(id)));
                let notes = (!names.is_empty()).then(|| format!("a terminal is one of {names}"));
                let message = format!("no terminal begins with {found}");
                Diagnostic { notes: Vec::from_iter(notes), ..error("rejected", message) }
            }
            LexErrorKind::Invalid => error("rejected", format!("{found} is no token")),
        };
        if Path::new(&self.text).is_file() {
            diagnostic.help = Some("to parse the file of this name, use `--input-file`".into());
        }
        self.report(bytes, diagnostic, console);
        if fault.kind == LexErrorKind::NeedsScan { Err(Error::Reported) } else { Ok(()) }
    }

    fn report(&self, bytes: Range<usize>, diagnostic: Diagnostic, console: &mut Console) {
        let list = vec![Diagnostic { labels: vec![label(bytes, "")], ..diagnostic }];
        console.diagnostics(&Diagnostics::from_list(&self.text, list), &self.name);
    }

    /// A token of a `#![bytes]` grammar can begin or end inside a character.
    fn whole_characters(&self, bytes: &Range<usize>) -> Range<usize> {
        let is_boundary = |&at: &usize| self.text.is_char_boundary(at);
        let start = (0..=bytes.start).rfind(is_boundary).unwrap_or(0);
        start..(bytes.end..self.text.len()).find(is_boundary).unwrap_or(self.text.len())
    }
}

fn quoted(text: &str) -> String {
    format!("`{}`", excerpt(text, 40))
}
