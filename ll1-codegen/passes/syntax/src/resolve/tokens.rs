//! Resolves the declarations of the built-in lexer: tokens, skips and modes.

use super::fragments::Fragments;
use super::lexicon::Lexicon;
use super::{Faults, NameSite, duplicate, outside};
use crate::read::ast::{File, Name, Text, Token, TokenHead};
use crate::read::foreign_syntax;
use indexmap::IndexMap;
use ll1_core::TerminalId;
use ll1_model::{Diagnostic, Place};
use ll1_model::{Lexing, Mode, ModeChange, Pattern, PatternText};
use std::collections::HashMap;

pub(super) const DEFAULT_MODE: &str = "default";

pub(super) fn declare(file: &File, faults: &mut Faults) -> Lexicon {
    let has_unread_token_type = ["type", "Token"].iter().all(|w| file.unread_names.contains(*w));
    if file.token_type.is_some() || has_unread_token_type {
        return outside::declare(file, faults);
    }
    if let Some(setting) = &file.lexer_error_type {
        faults.report_absence(needs_outside_lexer("`type LexerError`", setting.name.place));
    }
    let modes = modes(file, faults);
    let mut declarer = Declarer {
        file,
        fragments: Fragments::new(file, faults),
        mode_indices: modes.iter().enumerate().map(|(i, mode)| (mode.name.clone(), i)).collect(),
        lexicon: Lexicon::new(file, Lexing::BuiltIn(modes)),
        places: HashMap::new(),
    };
    for declaration in &file.tokens {
        declarer.declare(declaration, faults);
    }
    declarer.lexicon
}

fn modes(file: &File, faults: &mut Faults) -> Vec<Mode> {
    faults.report_repeats("the mode", &file.modes);
    let mode = |name: &str| Mode { name: name.to_owned(), patterns: Vec::new() };
    let mut modes = vec![mode(DEFAULT_MODE)];
    for (index, name) in file.modes.iter().enumerate() {
        if modes.iter().any(|mode| mode.name == name.text) {
            continue;
        }
        modes.push(mode(&name.text));
        if file.tokens.iter().all(|token| token.mode != Some(index)) {
            let message = format!("the mode `{}` has no tokens", name.text);
            faults.report_absence(Diagnostic::error("empty-mode", message).label(name.place, ""));
        }
    }
    modes
}

struct Declarer<'a> {
    file: &'a File,
    fragments: Fragments<'a>,
    mode_indices: IndexMap<String, usize>,
    lexicon: Lexicon,
    /// Where each name is declared in each mode.
    places: HashMap<(&'a str, usize), Place>,
}

impl<'a> Declarer<'a> {
    fn declare(&mut self, declaration: &'a Token, faults: &mut Faults) {
        let mode = declaration.mode.map_or(0, |i| self.mode_indices[&self.file.modes[i].text]);
        let token = match &declaration.head {
            TokenHead::Skip(_) => None,
            TokenHead::Named(name) => {
                if let Some(&first) = self.places.get(&(&*name.text, mode)) {
                    let what = format!("the token `{}`", name.text);
                    return faults.report(duplicate(&what, name.place, first));
                }
                self.places.insert((&name.text, mode), name.place);
                // The same name in another mode is another way to match the same token.
                let known = self.lexicon.names.get(&name.text).copied();
                known.or_else(|| self.lexicon.declare(declaration))
            }
            TokenHead::Quoted(text) => {
                let error = needs_outside_lexer("a token named by a string", text.place);
                return faults.report(error.note("a literal in a rule needs no declaration"));
            }
        };
        if let Some(ty) = &declaration.payload_type {
            let error = needs_outside_lexer("a token with a type", ty.place);
            return faults.report(error.note("the value of a built-in token is its text"));
        }
        let Some(text) = &declaration.text else {
            return faults.report(
                Diagnostic::error(
                    "bad-token",
                    "expected one string, as in `\"text\"` or `r\"regex\"`",
                )
                .label(declaration.definition.place, "")
                .help(foreign_syntax::token_definition(&declaration.definition.nodes)),
            );
        };
        if let Some(id) = token.filter(|_| !text.is_raw) {
            self.lexicon.spell(text, id, mode);
        }
        if let Some(pattern) = self.pattern(declaration, text, token, faults) {
            self.lexicon.modes()[mode].patterns.push(pattern);
        }
    }

    fn pattern(
        &mut self,
        declaration: &Token,
        text: &Text,
        token: Option<TerminalId>,
        faults: &mut Faults,
    ) -> Option<Pattern> {
        let attributes = &declaration.attributes;
        let push = attributes.push.as_ref().and_then(|name| self.mode(name, faults));
        if !check_bytes(text, faults) {
            return None;
        }
        warn_if_regex(text, faults);
        Some(Pattern {
            token,
            text: if text.is_raw {
                PatternText::Regex(self.fragments.splice(text, faults)?)
            } else {
                self.lexicon.literal_pattern(text)
            },
            priority: attributes.priority.map_or(0, |(priority, _)| priority),
            scan: attributes.scan.as_ref().map(|function| function.tokens()),
            mode_change: push.map(ModeChange::Push).or(attributes.pop.map(|_| ModeChange::Pop)),
            place: text.place,
        })
    }

    fn mode(&self, name: &Name, faults: &mut Faults) -> Option<usize> {
        let index = self.mode_indices.get(&name.text).copied();
        if index.is_none() {
            let known = self.mode_indices.keys().map(String::as_str);
            faults.report_unknown("mode", &name.text, NameSite::Word(name.place), known);
        }
        index
    }
}

fn needs_outside_lexer(what: &str, place: Place) -> Diagnostic {
    Diagnostic::error("needs-outside-lexer", format!("{what} needs an outside lexer"))
        .label(place, "")
        .help("to bring a lexer of your own, add `type Token = ..;`")
}

/// Refuses a byte string in a grammar over text.
pub(super) fn check_bytes(text: &Text, faults: &mut Faults) -> bool {
    let is_allowed = !text.is_bytes || faults.file.attributes.bytes.is_some();
    if !is_allowed {
        faults.report_absence(
            Diagnostic::error("needs-bytes", "a byte string needs `#![bytes]`")
                .label(text.place, "")
                .help("add `#![bytes]` to parse `&[u8]`, or remove the `b`"),
        );
    }
    is_allowed
}

/// Warns of an ordinary string that was plainly meant as a pattern.
pub(super) fn warn_if_regex(text: &Text, faults: &mut Faults) {
    let value = String::from_utf8_lossy(&text.bytes);
    if text.is_raw || !looks_like_regex(&value) {
        return;
    }
    let hashes = if value.contains('"') { "#" } else { "" };
    let value = value.replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t");
    faults.report(
        Diagnostic::warning("literal-looks-like-regex", "this string matches only its own text")
            .label(text.place, "")
            .help(format!("a pattern is a raw string: `r{hashes}\"{value}\"{hashes}`")),
    );
}

fn looks_like_regex(text: &str) -> bool {
    let has_class_escape = ["\\d", "\\s", "\\w", "\\S"]
        .iter()
        .any(|escape| text.split(escape).skip(1).any(|rest| rest.starts_with(['+', '*'])));
    let mut classes = text.split('[').skip(1).filter_map(|rest| rest.split_once(']'));
    let has_class = classes.any(|(inside, rest)| {
        let has_range = ["0-9", "1-9", "a-z", "A-Z", "a-f"].iter().any(|r| inside.contains(r));
        has_range || (!inside.is_empty() && rest.starts_with(['+', '*']))
    });
    has_class_escape || has_class || text.contains("\\p{") || text.contains("(?&")
}
