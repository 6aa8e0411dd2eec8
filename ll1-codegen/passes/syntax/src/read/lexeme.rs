//! Finds where each of Rust's tokens ends. proc-macro2 tells no positions inside a macro, and
//! drops comments, so both reading a grammar file and tidying printed code start from here.

/// What a stretch of text is to Rust's tokenizer.
#[derive(Clone, Copy, PartialEq, Eq)]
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
        '0'..='9' => (Lexeme::Literal, number_length(text)),
        _ if is_space(first) => (Lexeme::Space, length_while(text, is_space)),
        _ if PUNCTUATION.contains(first) => (Lexeme::Punct, 1),
        _ if first.is_alphabetic() || first == '_' => word_or_prefixed_literal(text),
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

fn word_length(text: &str) -> usize {
    let is_combining = |c| matches!(c, '\u{300}'..='\u{36f}');
    length_while(text, |c| c.is_alphanumeric() || c == '_' || is_combining(c))
}

/// A literal whose closing quote ends at `end`, with any suffix.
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
        "r" if hashes == 1 && word_length(&rest[1..]) > 0 => {
            (Lexeme::Word, 2 + word_length(&rest[1..]))
        }
        _ => (Lexeme::Word, length),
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
    const LONGEST_ESCAPE: usize = r"\u{10FFFF}'".len();
    let rest = &text[quote + 1..];
    let length = match rest.chars().next()? {
        '\\' => 2 + rest.bytes().take(LONGEST_ESCAPE).skip(2).position(|byte| byte == b'\'')?,
        c => c.len_utf8(),
    };
    rest[length..].starts_with('\'').then(|| literal(text, quote + length + 2))
}

fn number_length(text: &str) -> usize {
    let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let mut end = word_length(text);
    let is_decimal = text[..end].bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
    if is_decimal && let Some(fraction) = text[end..].strip_prefix('.') {
        if starts_with_digit(fraction) {
            end += 1 + word_length(fraction);
        } else if !fraction.starts_with('.') && word_length(fraction) == 0 {
            return end + 1;
        }
    }
    if text[..end].ends_with(['e', 'E'])
        && !text.starts_with("0x")
        && let Some(exponent) = text[end..].strip_prefix(['+', '-'])
        && starts_with_digit(exponent)
    {
        end += 1 + word_length(exponent);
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
