//! Splices fragments into the patterns that refer to them as `(?&NAME)`.

use super::tokens::{check_bytes, warn_if_regex};
use super::{Faults, NameSite};
use crate::read::MAX_NESTING;
use crate::read::ast::{File, Fragment, Text};
use indexmap::IndexMap;
use ll1_model::Diagnostic;
use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

/// Each level of fragments can double a pattern.
const MAX_SPLICED_BYTES: usize = 100_000;

pub(super) struct Fragments<'a> {
    declared: IndexMap<&'a str, &'a Fragment>,
    /// Each as a group, or `None` if a fault in it has been reported.
    spliced: HashMap<&'a str, Option<String>>,
    /// Those being spliced, the outermost first.
    open: Vec<&'a str>,
}

impl<'a> Fragments<'a> {
    /// Checks every fragment, used or not.
    pub fn new(file: &'a File, faults: &mut Faults) -> Self {
        faults.report_repeats("the fragment", file.fragments.iter().map(|f| &f.name));
        let declared = file.fragments.iter().rev().map(|f| (f.name.text.as_str(), f)).collect();
        let mut fragments = Self { declared, spliced: HashMap::new(), open: Vec::new() };
        for fragment in &file.fragments {
            fragments.group(fragment, faults);
        }
        fragments
    }

    /// The regex of a raw string, or `None` after a fault.
    pub fn splice(&mut self, text: &Text, faults: &mut Faults) -> Option<String> {
        let source = String::from_utf8_lossy(&text.bytes);
        let mut regex = if text.ignores_case { "(?i)".to_owned() } else { String::new() };
        let (mut copied, mut is_whole) = (0, true);
        for reference in references(&source) {
            regex.push_str(&source[copied..reference.range.start]);
            copied = reference.range.end;
            match self.follow(&reference, text, faults) {
                Some(group) => regex.push_str(&group),
                None => is_whole = false,
            }
            if regex.len() > MAX_SPLICED_BYTES {
                let message = format!(
                    "with its fragments, this pattern is over {MAX_SPLICED_BYTES} bytes long"
                );
                faults.report(Diagnostic::error("pattern-too-long", message).label(text.place, ""));
                return None;
            }
        }
        is_whole.then(|| regex + &source[copied..])
    }

    fn follow(
        &mut self,
        reference: &Reference,
        user: &Text,
        faults: &mut Faults,
    ) -> Option<String> {
        let name = reference.name;
        let Some(&fragment) = self.declared.get(name) else {
            faults.report_unknown(
                "fragment",
                name,
                NameSite::InString(user.place),
                self.declared.keys().copied(),
            );
            return None;
        };
        let error = if reference.is_in_class {
            Diagnostic::error("bad-fragment", "a fragment cannot stand inside `[..]`")
                .help(format!("use an alternation: `(?:(?&{name})|[..])`"))
        } else if let Some(start) = self.open.iter().position(|open| *open == name) {
            Diagnostic::error("fragment-cycle", format!("the fragment `{name}` contains itself"))
                .note(format!("{} -> {name}", self.open[start..].join(" -> ")))
                .help("patterns cannot recurse; use a rule, or `#[scan(..)]`")
        } else if self.open.len() == MAX_NESTING {
            let message = format!("fragments are nested more than {MAX_NESTING} levels deep");
            Diagnostic::error("too-deep", message)
        } else {
            return self.group(fragment, faults);
        };
        faults.report(error.label(user.place, ""));
        None
    }

    fn group(&mut self, fragment: &'a Fragment, faults: &mut Faults) -> Option<String> {
        let (name, text) = (fragment.name.text.as_str(), &fragment.text);
        if let Some(known) = self.spliced.get(name) {
            return known.clone();
        }
        self.open.push(name);
        check_bytes(text, faults);
        warn_if_regex(text, faults);
        let regex = if text.is_raw { self.splice(text, faults) } else { Some(escaped(text)) };
        self.open.pop();
        let group = regex.filter(|regex| check_syntax(regex, text, faults)).map(|regex| {
            // A comment in verbose mode would swallow the closing parenthesis.
            let may_end_in_comment = regex.contains("(?x") && regex.contains('#');
            format!("(?:{regex}{})", if may_end_in_comment { "(?x)\n" } else { "" })
        });
        self.spliced.insert(name, group.clone());
        group
    }
}

/// Reports a broken fragment once, rather than in each pattern that uses it.
fn check_syntax(regex: &str, text: &Text, faults: &mut Faults) -> bool {
    let Err(error) = regex_syntax::ast::parse::Parser::new().parse(regex) else { return true };
    let message = format!("this fragment is not a valid pattern: {}", error.kind());
    faults.report(Diagnostic::error("bad-fragment", message).label(text.place, ""));
    false
}

/// The regex that matches an ordinary string.
fn escaped(text: &Text) -> String {
    let mut regex = if text.ignores_case { "(?i)".to_owned() } else { String::new() };
    for chunk in text.bytes.utf8_chunks() {
        regex_syntax::escape_into(chunk.valid(), &mut regex);
        for byte in chunk.invalid() {
            let _ = write!(regex, "(?-u:\\x{byte:02X})");
        }
    }
    regex
}

pub(super) struct Reference<'a> {
    pub name: &'a str,
    range: Range<usize>,
    is_in_class: bool,
}

pub(super) fn references(regex: &str) -> Vec<Reference<'_>> {
    let mut found = Vec::new();
    let (mut at, mut open_classes) = (0, 0_usize);
    while let Some(rest) = regex.as_bytes().get(at..).filter(|rest| !rest.is_empty()) {
        at += match rest {
            [b'\\', ..] => 2,
            [b'[', inside @ ..] => {
                open_classes += 1;
                // A `]` that comes first in a class does not close it.
                match inside {
                    [b'^', b']', ..] => 3,
                    [b']', ..] => 2,
                    _ => 1,
                }
            }
            [b']', ..] => {
                open_classes = open_classes.saturating_sub(1);
                1
            }
            [b'(', b'?', b'&', ..] => {
                let tail = &regex[at + 3..];
                let length = tail.find(|c: char| !c.is_alphanumeric() && c != '_');
                if let Some(length) = length.filter(|&n| n > 0 && tail[n..].starts_with(')')) {
                    let (name, range) = (&tail[..length], at..at + length + 4);
                    found.push(Reference { name, range, is_in_class: open_classes > 0 });
                }
                3
            }
            _ => 1,
        };
    }
    found
}
