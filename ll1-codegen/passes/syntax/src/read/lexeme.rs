//! Finds where each of Rust's tokens ends. proc-macro2 tells no positions inside a macro, and
//! drops comments, so both reading a grammar file and tidying printed code start from here.

use unicode_ident::{is_xid_continue, is_xid_start};

/// What a stretch of text is to Rust's tokenizer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    /// A run of white space.
    Space,
    /// Of either form, and doc comments too. A line comment ends before its line break.
    Comment,
    /// An identifier or keyword, with its `r#` if it has one.
    Word,
    /// A number, character or string, with its prefix and suffix. It may be invalid.
    Literal,
    /// One mark, such as the `-` of `->` or the quote of a lifetime.
    Punct,
    /// `(`, `[` or `{`.
    Open,
    /// `)`, `]` or `}`.
    Close,
    /// A string that the text ends in.
    UnclosedString,
    /// A block comment that the text ends in.
    UnclosedComment,
    /// A character that starts no token.
    Stray,
}

impl Lexeme {
    /// Whether it is white space or a comment.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Space | Self::Comment)
    }
}

const PUNCTUATION: &str = "~!@#$%^&*-=+|;:,<.>/?'";

/// The kind and length of the lexeme that starts `text`, unless `text` is empty.
pub fn first_lexeme(text: &str) -> Option<(Lexeme, usize)> {
    let first = text.chars().next()?;
    Some(match first {
        '/' if text.starts_with("//") => {
            (Lexeme::Comment, length_while(text, |c| c != '\n' && c != '\r'))
        }
        '/' if text.starts_with("/*") => block_comment(text),
        '(' | '[' | '{' => (Lexeme::Open, 1),
        ')' | ']' | '}' => (Lexeme::Close, 1),
        '"' => string(text, 0),
        '\'' => character(text, 0).unwrap_or((Lexeme::Punct, 1)),
        '0'..='9' => literal(text, number_length(text)),
        _ if is_space(first) => (Lexeme::Space, length_while(text, is_space)),
        _ if PUNCTUATION.contains(first) => (Lexeme::Punct, 1),
        _ if starts_word(text) => word_or_prefixed_literal(text),
        _ => (Lexeme::Stray, first.len_utf8()),
    })
}

/// Takes in the invisible characters that come with text pasted from a page.
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

fn length_while(text: &str, accepts: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accepts(c)).unwrap_or(text.len())
}

fn starts_word(text: &str) -> bool {
    text.starts_with(|c| c == '_' || is_xid_start(c))
}

/// 0 if no word starts `text`.
fn word_length(text: &str) -> usize {
    let length = if starts_word(text) { length_while(text, is_xid_continue) } else { 0 };
    // The zero-width joiners are letters inside a word, but after one they are pasted debris.
    text[..length].trim_end_matches(is_space).len()
}

/// The length of the word that starts `text`, with its `r#`; 0 if there is none. After the quote of
/// a lifetime this is the next lexeme, even if it looks like the prefix of a string.
pub(crate) fn name_length(text: &str) -> usize {
    match text.strip_prefix("r#").map(word_length) {
        Some(length @ 1..) => 2 + length,
        _ => word_length(text),
    }
}

/// A literal whose digits or closing quote end at `end`, with any suffix.
fn literal(text: &str, end: usize) -> (Lexeme, usize) {
    (Lexeme::Literal, end + word_length(&text[end..]))
}

fn word_or_prefixed_literal(text: &str) -> (Lexeme, usize) {
    let length = word_length(text);
    let (word, rest) = text.split_at(length);
    let hashes = length_while(rest, |c| c == '#');
    match word {
        "r" | "br" | "cr" if rest[hashes..].starts_with('"') => raw_string(text, length, hashes),
        "b" | "c" if rest.starts_with('"') => string(text, length),
        "b" if rest.starts_with('\'') => character(text, length).unwrap_or((Lexeme::Word, length)),
        _ => (Lexeme::Word, name_length(text)),
    }
}

fn string(text: &str, quote: usize) -> (Lexeme, usize) {
    let mut at = quote + 1;
    while let Some(byte) = text.as_bytes().get(at) {
        match byte {
            b'"' => return literal(text, at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
    (Lexeme::UnclosedString, text.len())
}

fn raw_string(text: &str, prefix: usize, hashes: usize) -> (Lexeme, usize) {
    let start = prefix + hashes + 1;
    let closing = format!("\"{}", "#".repeat(hashes));
    match text[start..].find(&closing) {
        Some(length) => literal(text, start + length + closing.len()),
        None => (Lexeme::UnclosedString, text.len()),
    }
}

/// `None` where the quote starts a lifetime instead.
fn character(text: &str, quote: usize) -> Option<(Lexeme, usize)> {
    let rest = &text[quote + 1..];
    let length = match rest.as_bytes() {
        [b'\\', b'u', b'{', ..] => {
            3 + length_while(&rest[3..], |c| c.is_alphanumeric() || c == '_') + 1
        }
        [b'\\', b'x', ..] => 2 + length_while(&rest[2..], char::is_alphanumeric),
        [b'\\', ..] => 1 + rest[1..].chars().next()?.len_utf8(),
        _ => rest.chars().next()?.len_utf8(),
    };
    rest.get(length..)?.starts_with('\'').then(|| literal(text, quote + length + 2))
}

/// Without its suffix, which may end in an `e` that starts no exponent: `1usize+1`.
fn number_length(text: &str) -> usize {
    let digits =
        |from: usize| from + length_while(&text[from..], |c| c.is_ascii_digit() || c == '_');
    match text.get(..2) {
        Some("0x") => return 2 + length_while(&text[2..], |c| c.is_ascii_hexdigit() || c == '_'),
        Some("0b" | "0o") => return digits(2),
        _ => {}
    }
    let mut end = digits(0);
    if let Some(fraction) = text[end..].strip_prefix('.') {
        // `1..2` is a range, and `1.max(2)` a call.
        if fraction.starts_with('.') || starts_word(fraction) {
            return end;
        }
        end = digits(end + 1);
    }
    if let Some(exponent) = text[end..].strip_prefix(['e', 'E']) {
        let start = end + 1 + usize::from(exponent.starts_with(['+', '-']));
        if text[start..].trim_start_matches('_').starts_with(|c: char| c.is_ascii_digit()) {
            end = digits(start);
        }
    }
    end
}

fn block_comment(text: &str) -> (Lexeme, usize) {
    let (mut at, mut depth) = (0, 0_usize);
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        match pair {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" if depth == 1 => return (Lexeme::Comment, at + 2),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    (Lexeme::UnclosedComment, text.len())
}

/// The lexemes of `text` with their spellings, but for white space and comments.
pub(crate) fn significant_lexemes(mut text: &str) -> impl Iterator<Item = (Lexeme, &str)> {
    let all = std::iter::from_fn(move || {
        let (lexeme, length) = first_lexeme(text)?;
        let (spelling, rest) = text.split_at(length);
        text = rest;
        Some((lexeme, spelling))
    });
    all.filter(|(lexeme, _)| !lexeme.is_trivia())
}
