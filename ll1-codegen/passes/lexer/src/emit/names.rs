//! Unique names for generated methods and statics.

use indexmap::IndexSet;
use proc_macro2::Ident;
use quote::format_ident;

#[derive(Default)]
pub(super) struct Names {
    taken: IndexSet<String>,
}

impl Names {
    /// The words in snake case. The first must be a fixed prefix, which rules out Rust's keywords.
    pub fn lowercase(&mut self, words: &[&str]) -> Ident {
        self.unique(&snake_case(words))
    }

    pub fn uppercase(&mut self, words: &[&str]) -> Ident {
        self.unique(&snake_case(words).to_ascii_uppercase())
    }

    fn unique(&mut self, stem: &str) -> Ident {
        let mut name = stem.to_owned();
        let mut copies = 1;
        while !self.taken.insert(name.clone()) {
            copies += 1;
            name = format!("{stem}_{copies}");
        }
        format_ident!("{name}")
    }
}

/// Keeps only ASCII letters and digits, so that no lint objects to the result.
fn snake_case(words: &[&str]) -> String {
    let mut spaced = String::new();
    for word in words {
        let mut previous = ' ';
        for c in word.chars() {
            if previous == ' ' || (c.is_ascii_uppercase() && !previous.is_ascii_uppercase()) {
                spaced.push(' ');
            }
            spaced.push(if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { ' ' });
            previous = c;
        }
    }
    spaced.split_whitespace().collect::<Vec<_>>().join("_")
}
