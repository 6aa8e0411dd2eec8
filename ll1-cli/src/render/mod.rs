//! Results as text, Markdown, LaTeX, JSON, DOT and HTML. Nothing here reads a file or decides
//! anything about a grammar.

pub mod choices;
pub mod document;
pub mod html;
pub mod json;
pub mod latex;
pub mod markdown;
pub mod railroad;
pub mod sets;
pub mod text;
pub mod trace;
pub mod tree;

/// The text with its control characters as escapes, so that it stays on one line.
pub fn visible(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if c.is_control() { shown.extend(c.escape_debug()) } else { shown.push(c) }
    }
    shown
}

/// The visible text, cut off with `…` after `most` characters.
pub fn excerpt(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => visible(&text[..end]) + "…",
        None => visible(text),
    }
}

/// `1 rule`, `2 rules`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
