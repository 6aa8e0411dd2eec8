//! The faults of tokens and brackets, and their wording.

use super::Origin;
use crate::read::lexeme::Lexeme;
use crate::read::{syntax_error, too_deep};
use ll1_model::{Diagnostic, Fix, Place};
use std::ops::Range;

/// A file that is not a grammar at all would otherwise give an error for every character.
pub(super) const MAX_FAULTS: usize = 20;

/// Each number is the offset of a bracket.
pub(super) enum Fault {
    BadToken(Lexeme, Range<usize>),
    NeverClosed(usize),
    ClosesNothing(usize),
    Mismatch { open: usize, close: usize },
    TooDeep(usize),
}

/// Those of one declaration's faults that cannot have been caused by another of them. An open
/// string may have swallowed any quote or bracket, and a bad token may have been meant to hide a
/// bracket.
pub(super) fn causes(mut faults: Vec<Fault>) -> Vec<Fault> {
    let is_open = |fault: &Fault| {
        matches!(fault, Fault::BadToken(Lexeme::UnclosedString | Lexeme::UnclosedComment, _))
    };
    let is_token = |fault: &Fault| matches!(fault, Fault::BadToken(..));
    if let Some(index) = faults.iter().position(is_open) {
        return vec![faults.swap_remove(index)];
    }
    if faults.iter().any(is_token) {
        faults.retain(is_token);
    } else {
        faults.truncate(1);
    }
    faults
}

impl Fault {
    pub fn diagnostic(&self, origin: Origin) -> Diagnostic {
        let (place, bracket) = (|at| origin.place(at..at + 1), |at| &origin.text[at..at + 1]);
        match *self {
            Self::BadToken(Lexeme::UnclosedString, ref bytes) => {
                never_closed("string", place(bytes.start))
            }
            Self::BadToken(Lexeme::UnclosedComment, ref bytes) => {
                never_closed("comment", place(bytes.start))
            }
            Self::BadToken(lexeme, ref bytes) => {
                bad_token(lexeme, &origin.text[bytes.clone()], origin.place(bytes.clone()))
            }
            Self::NeverClosed(at) => never_closed(&format!("`{}`", bracket(at)), place(at)),
            Self::ClosesNothing(at) => {
                syntax_error(place(at), format!("this `{}` closes nothing", bracket(at)))
            }
            Self::Mismatch { open, close } => {
                syntax_error(place(close), format!("this `{}` does not match", bracket(close)))
                    .label(place(open), format!("this `{}` is still open", bracket(open)))
            }
            Self::TooDeep(at) => too_deep(place(at)),
        }
    }
}

fn bad_token(lexeme: Lexeme, text: &str, place: Place) -> Diagnostic {
    match lexeme {
        Lexeme::Word => syntax_error(place, format!("`{text}` is not a valid name")),
        Lexeme::Literal => bad_literal(text, place),
        Lexeme::Punct => syntax_error(place, "this `'` starts neither a character nor a lifetime")
            .help("write text in double quotes"),
        _ => stray(text.chars().next().unwrap_or_default(), place),
    }
}

fn bad_literal(text: &str, place: Place) -> Diagnostic {
    let error = syntax_error(place, "this is not a valid literal");
    if !(text.starts_with('"') && text.contains('\\')) {
        return error;
    }
    let mut error = error
        .note("it has an escape that Rust's strings do not know")
        .help(format!("a pattern is written as a raw string: `r{text}`"));
    // An escaped quote would end the raw string.
    if text.matches('"').count() == 2 {
        error = error.fix(Fix::guess("make it a raw string", place.start(), "r"));
    }
    error
}

fn never_closed(what: &str, place: Place) -> Diagnostic {
    syntax_error(place, format!("this {what} is never closed"))
}

fn stray(c: char, place: Place) -> Diagnostic {
    let shown = if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let error = syntax_error(place, format!("unexpected character `{shown}` (U+{:04X})", c as u32));
    match c {
        '“' | '”' | '„' | '‘' | '’' | '`' => {
            error.help("write text in straight double quotes")
        }
        '\\' => error.help(
            "a pattern stands in a raw string, which even `\\\"` ends; to hold a quote, write it \
             as `r#\"..\"#`",
        ),
        '→' => {
            error.help("a rule is written `rule name = ..;`; textbook notation goes in `.bnf`")
        }
        _ => error,
    }
}
