//! Every diagnostic of the built-in lexer.

use super::automaton::{Cause, Limit};
use ll1_model::{Diagnostic, Place};
use regex_syntax::{ast, hir};
use std::fmt::Display;

/// How much of a long pattern or text a message quotes.
const MAX_QUOTED_CHARS: usize = 60;

/// A part of a pattern. A macro cannot point inside a string literal, so labels say it in words.
pub(super) struct Excerpt {
    place: Place,
    description: String,
}

impl Excerpt {
    pub fn new(place: Place, source: &str, span: &ast::Span) -> Self {
        let (before, part) =
            (&source[..span.start.offset], &source[span.start.offset..span.end.offset]);
        let position = format!("character {} of `{}`", before.chars().count() + 1, clip(source));
        let description = match part {
            "" => format!("at {position}"),
            _ => format!("`{}`, at {position}", clip(part)),
        };
        Self { place, description }
    }

    fn error(&self, code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(code, message).label(self.place, &self.description)
    }
}

/// A pattern as messages refer to it.
pub(super) struct Named {
    /// "token `NUM`" or "a `skip`".
    pub name: String,
    pub place: Place,
}

pub(super) fn bad_pattern(at: &Excerpt, cause: impl Display) -> Diagnostic {
    at.error("bad-pattern", format!("invalid pattern: {cause}"))
}

pub(super) fn bad_class(at: &Excerpt, cause: &hir::ErrorKind) -> Diagnostic {
    let error = bad_pattern(at, cause);
    match cause {
        hir::ErrorKind::InvalidUtf8 => error.help("to match bytes, add `#![bytes]` to the grammar"),
        hir::ErrorKind::UnicodeNotAllowed => error.help("write `(?u:..)` to match UTF-8 here"),
        _ => error,
    }
}

pub(super) fn empty_literal(place: Place) -> Diagnostic {
    Diagnostic::error("empty-literal", "a token cannot be the empty string")
        .label(place, "")
        .help("for an alternative that matches nothing, write `()`")
}

pub(super) fn matches_empty(place: Place, is_skip: bool) -> Diagnostic {
    let help = if is_skip {
        "write `+` for `*`: text to skip may always be absent"
    } else {
        "write `+` for `*`, and if the token may be absent, put `?` after it in the rule"
    };
    Diagnostic::error("empty-match", "this pattern can match the empty string")
        .label(place, "")
        .note("the lexer would find it everywhere and never move on")
        .help(help)
}

pub(super) fn look_around(at: &Excerpt) -> Diagnostic {
    at.error("look-around", "a token pattern cannot look ahead or behind").help(
        "remove it and give the longer text a token of its own, since the longest match wins; \
         or test the text that follows in a `#[scan(..)]` function",
    )
}

pub(super) fn assertion(at: &Excerpt) -> Diagnostic {
    at.error("look-around", "a token pattern cannot hold an anchor or a word boundary").help(
        "remove it: a match starts where the last token ended and the longest one wins, so \
         \"if\" never splits `iffy`. To stop at the end of a line write `[^\\n]*`, and for the \
         characters themselves `\\^` and `\\$`",
    )
}

pub(super) fn lazy_repetition(at: &Excerpt, greedy_form: Option<String>) -> Diagnostic {
    let help = match greedy_form {
        Some(pattern) => format!("to stop at the first closing delimiter, write `{pattern}`"),
        None => "repeat only what cannot end the token, as in `\"[^\"]*\"` or, for a block \
                 comment, `/\\*([^*]|\\*+[^*/])*\\*+/`; or find the end in a `#[scan(..)]` function"
            .into(),
    };
    at.error("lazy-repetition", "a token pattern cannot use lazy repetition")
        .note("the lexer always takes the longest match")
        .help(help)
}

pub(super) fn tie(first: &Named, second: &Named, text: &[u8]) -> Diagnostic {
    let text = quote(text);
    let message = format!("{} and {} both match {text}", first.name, second.name);
    Diagnostic::error("token-tie", message)
        .label(second.place, format!("this matches {text}"))
        .label(first.place, "and so does this")
        .help("make them differ, or give the one that should win a higher `#[priority(n)]`")
}

pub(super) fn never_wins(loser: &Named, winner: &Named, text: &[u8]) -> Diagnostic {
    Diagnostic::error("never-matched", format!("{} can never be matched", loser.name))
        .label(loser.place, "whatever this matches goes to another")
        .label(winner.place, format!("{} takes {}", winner.name, quote(text)))
        .note("on a tie a literal beats a pattern, and then the higher `#[priority(n)]` wins")
        .help("remove it, or change the patterns or their priorities")
}

pub(super) fn matches_nothing(pattern: &Named) -> Diagnostic {
    Diagnostic::error("never-matched", format!("{} can never be matched", pattern.name))
        .label(pattern.place, "no text matches this")
        .help("look for a class that excludes every character")
}

pub(super) fn too_large(culprit: &Named, limit: Limit, cause: Cause) -> Diagnostic {
    let limit = match (limit, cause) {
        (Limit::NfaStates(parts), Cause::Counts) => {
            format!("with counts written out, its patterns have over {parts} parts")
        }
        (Limit::NfaStates(parts), _) => format!("its patterns have over {parts} parts"),
        (Limit::States(states), _) => format!("it would have over {states} states"),
        (Limit::Steps(steps), _) => format!("it would take over {steps} steps to build"),
        (Limit::TableStates(states), _) => format!("its table would have over {states} states"),
    };
    let error = Diagnostic::error("lexer-too-large", format!("the lexer is too large: {limit}"));
    let blame = format!("{} adds the most", culprit.name);
    match cause {
        Cause::Counts => error
            .label(culprit.place, blame)
            .help("replace large counts such as `{20}` by `+`, and check the length in an action"),
        Cause::Shape => error
            .label(culprit.place, blame)
            .help("let a simpler pattern match more, and check the text in an action"),
        Cause::Number(count) => error
            .label(culprit.place, format!("this is one of {count} patterns"))
            .note("each character of a literal counts as one")
            .help("let one pattern match many of these texts, and look the text up in an action"),
    }
}

pub(super) fn soft_pattern(token: &Named) -> Diagnostic {
    Diagnostic::error("bad-soft-keyword", format!("{} is `#[soft]` but no literal", token.name))
        .label(token.place, "this is a pattern")
        .help("give the keyword's text as a plain string, such as \"async\"")
}

pub(super) fn soft_without_fallback(keyword: &Named, text: &[u8]) -> Diagnostic {
    let message =
        format!("{} is `#[soft]`, but no other token matches {}", keyword.name, quote(text));
    Diagnostic::error("bad-soft-keyword", message)
        .label(keyword.place, "")
        .note("where it is not expected, a soft keyword is read as the pattern token for its text")
        .help("add a token for names that matches it, or remove `#[soft]`")
}

pub(super) fn soft_with_effect(keyword: &Named, culprit: &Named) -> Diagnostic {
    let message = format!(
        "{} cannot be `#[soft]`, as {} has `#[scan]`, `#[push]` or `#[pop]`",
        keyword.name, culprit.name
    );
    Diagnostic::error("bad-soft-keyword", message)
        .label(keyword.place, "")
        .note("the text is lexed before it is known whether the keyword is expected")
}

fn quote(text: &[u8]) -> String {
    let shown = match str::from_utf8(text) {
        Ok(text) => text.to_owned(),
        Err(_) => text.escape_ascii().to_string(),
    };
    format!("`{}`", clip(&shown))
}

/// The text on one line of bounded length.
fn clip(text: &str) -> String {
    let mut shown = String::new();
    for (index, c) in text.chars().enumerate() {
        if index == MAX_QUOTED_CHARS {
            return shown + "...";
        } else if c.is_control() {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}
