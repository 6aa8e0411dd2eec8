//! Names for generated code that actions can see. Printing to a file loses hygiene, so they keep
//! clear of every identifier in the user's Rust instead.

use indexmap::IndexSet;
use ll1_model::Grammar;
use proc_macro2::{Ident, Span};

pub(super) struct Names {
    taken: IndexSet<String>,
    /// The parser and the position, in every rule function.
    pub parser: Ident,
    pub at: Ident,
    /// The enum of tokens.
    pub tok: Ident,
}

impl Names {
    pub fn new(grammar: &Grammar) -> Self {
        let mut taken = grammar.user_identifiers.clone();
        taken.extend(grammar.contexts.iter().map(|context| context.name.to_string()));
        let [parser, at, tok] = ["p", "at", "Tok"].map(|name| free(&taken, name));
        Self { taken, parser, at, tok }
    }

    /// `name`, unless the user has it. Different names stay different.
    pub fn get(&self, name: &str) -> Ident {
        free(&self.taken, name)
    }
}

fn free(taken: &IndexSet<String>, name: &str) -> Ident {
    let suffix = if name.starts_with(char::is_uppercase) { "Ll1" } else { "_ll1" };
    let mut name = name.to_owned();
    while taken.contains(&name) {
        name.push_str(suffix);
    }
    Ident::new(&name, Span::call_site())
}

/// Lower case words joined by `_`, from the letters and digits of `text`; `fallback` if it has none.
pub(super) fn snake_case(text: &str, fallback: &str) -> String {
    let mut name = words(text, char::is_alphabetic);
    // Some letters cannot be in an identifier.
    if !name.is_ascii() && syn::parse_str::<Ident>(&name).is_err() {
        name = words(text, |c| c.is_ascii_alphabetic());
    }
    if name.is_empty() { fallback.into() } else { name }
}

fn words(text: &str, is_letter: fn(char) -> bool) -> String {
    let mut name = String::new();
    let mut previous = '_';
    for c in text.chars() {
        let is_break = !(is_letter(previous) || previous.is_ascii_digit())
            || (previous.is_lowercase() && c.is_uppercase());
        if is_letter(c) || (c.is_ascii_digit() && !name.is_empty()) {
            name.extend((is_break && !name.is_empty()).then_some('_'));
            name.extend(c.to_lowercase());
        }
        previous = c;
    }
    name
}
