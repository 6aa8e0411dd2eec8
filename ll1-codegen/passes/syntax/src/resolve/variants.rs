//! Names the variants of the generated token enum.

use proc_macro2::{Ident, Span};
use std::collections::HashMap;

const RESERVED: [&str; 5] = ["End", "Invalid", "Skipped", "TooDeep", "Self"];

/// Hands out CamelCase names, each once.
#[derive(Default)]
pub(super) struct Variants {
    /// Each name that is taken, with the last number tried after it.
    taken: HashMap<String, usize>,
}

impl Variants {
    /// The variant for a token with this name or literal text.
    pub fn name(&mut self, text: &str) -> Ident {
        let stem = camel_case(text);
        let is_valid = stem.starts_with(|c: char| c.is_ascii_alphabetic());
        let mut stem = if is_valid { stem } else { format!("Token{stem}") };
        if RESERVED.contains(&stem.as_str()) {
            stem.push_str("Token");
        }
        let mut name = stem.clone();
        while self.taken.contains_key(&name) {
            let number = self.taken.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}{number}");
        }
        self.taken.insert(name.clone(), 1);
        Ident::new(&name, Span::call_site())
    }
}

fn camel_case(text: &str) -> String {
    /// Keeps the name of a long literal readable.
    const MAX_CHARS: usize = 32;
    let is_mixed_case = text.contains(|c: char| c.is_ascii_lowercase());
    let has_words = text.contains(|c: char| c.is_ascii_alphanumeric());
    let mut name = String::new();
    let mut starts_word = true;
    for c in text.chars().take(MAX_CHARS) {
        match c {
            _ if c.is_ascii_alphanumeric() && starts_word => name.push(c.to_ascii_uppercase()),
            _ if c.is_ascii_alphanumeric() && is_mixed_case => name.push(c),
            _ if c.is_ascii_alphanumeric() => name.push(c.to_ascii_lowercase()),
            ' ' | '_' if has_words => {}
            _ => match symbol_name(c) {
                Some(symbol) => name.push_str(symbol),
                None => name.push_str(&format!("U{:x}", c as u32)),
            },
        }
        starts_word = !c.is_ascii_alphanumeric();
    }
    name
}

fn symbol_name(c: char) -> Option<&'static str> {
    Some(match c {
        '\t' => "Tab",
        '\n' => "Newline",
        '\r' => "Return",
        ' ' => "Space",
        '!' => "Bang",
        '"' => "Quote",
        '#' => "Hash",
        '$' => "Dollar",
        '%' => "Percent",
        '&' => "Amp",
        '\'' => "Apostrophe",
        '(' => "OpenParen",
        ')' => "CloseParen",
        '*' => "Star",
        '+' => "Plus",
        ',' => "Comma",
        '-' => "Minus",
        '.' => "Dot",
        '/' => "Slash",
        ':' => "Colon",
        ';' => "Semicolon",
        '<' => "Less",
        '=' => "Equals",
        '>' => "Greater",
        '?' => "Question",
        '@' => "At",
        '[' => "OpenBracket",
        '\\' => "Backslash",
        ']' => "CloseBracket",
        '^' => "Caret",
        '_' => "Underscore",
        '`' => "Backtick",
        '{' => "OpenBrace",
        '|' => "Pipe",
        '}' => "CloseBrace",
        '~' => "Tilde",
        _ => return None,
    })
}
