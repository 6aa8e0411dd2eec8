//! Cuts a text into tokens, and pairs the brackets that can be paired.
//!
//! A Rust string may run over lines, so one missing quote turns every later string inside out, and
//! Rust's tokenizer fails far from the cause. Text that Rust takes is cut as Rust cuts it. Any
//! other is cut again, with each string that has most likely lost its quote ended at the end of its
//! line.

use super::faults::MAX_FAULTS;
use super::heading::{Heading, heading};
use super::leaf::token_tree;
use crate::read::lexeme::{Lexeme, first_lexeme, name_length, significant_lexemes};
use std::ops::Range;

pub(super) struct Token {
    pub lexeme: Lexeme,
    pub bytes: Range<usize>,
    /// Rust has no such token.
    pub is_bad: bool,
    /// For a bracket, the index of the other one, if all the brackets between them pair up.
    pub partner: Option<usize>,
}

impl Token {
    pub fn is_unpaired(&self) -> bool {
        matches!(self.lexeme, Lexeme::Open | Lexeme::Close) && self.partner.is_none()
    }
}

pub(super) fn tokenize(text: &str) -> Vec<Token> {
    let as_rust = cut(text, 0);
    if as_rust.iter().any(|token| token.is_bad || token.is_unpaired()) {
        cut(text, MAX_FAULTS)
    } else {
        as_rust
    }
}

/// Ends at most `repairs` strings and comments early. Each may have been read to the end of the
/// text.
fn cut(text: &str, mut repairs: usize) -> Vec<Token> {
    let (mut tokens, mut at) = (Vec::<Token>::new(), 0);
    while let Some((mut lexeme, mut length)) = first_lexeme(&text[at..]) {
        if tokens.last().is_some_and(|last| !last.is_bad && &text[last.bytes.clone()] == "'") {
            (lexeme, length) = (Lexeme::Word, name_length(&text[at..]));
        }
        let (spelling, rest) = text[at..].split_at(length);
        if repairs > 0 && has_lost_its_end(lexeme, spelling, rest) {
            repairs -= 1;
            length = first_line(spelling).len();
            if lexeme == Lexeme::Literal {
                lexeme = Lexeme::UnclosedString;
            }
        }
        let is_bad = match lexeme {
            Lexeme::Space | Lexeme::Comment | Lexeme::Open | Lexeme::Close => false,
            _ => token_tree(lexeme, spelling, rest).is_none(),
        };
        tokens.push(Token { lexeme, bytes: at..at + length, is_bad, partner: None });
        at += length;
    }
    pair_brackets(text, &mut tokens);
    tokens
}

fn first_line(text: &str) -> &str {
    text.split(['\n', '\r']).next().unwrap_or_default()
}

fn has_lost_its_end(lexeme: Lexeme, spelling: &str, rest: &str) -> bool {
    let is_heading = |line| heading(line).is_some_and(|it| it != Heading::Doubtful);
    match lexeme {
        Lexeme::UnclosedString | Lexeme::UnclosedComment => true,
        // If it has taken the opening quote of another string, that one's line is now odd.
        Lexeme::Literal if spelling.contains(['\n', '\r']) => {
            leaves_a_string_open(first_line(rest))
                || spelling.split(['\n', '\r']).skip(1).any(is_heading)
        }
        _ => false,
    }
}

fn leaves_a_string_open(line: &str) -> bool {
    significant_lexemes(line).any(|(it, _)| it == Lexeme::UnclosedString)
}

fn pair_brackets(text: &str, tokens: &mut [Token]) {
    let mut open = Vec::new();
    for index in 0..tokens.len() {
        let spelling = |index: usize| &text[tokens[index].bytes.clone()];
        match tokens[index].lexeme {
            Lexeme::Open => open.push(index),
            Lexeme::Close => match open.pop() {
                Some(last) if closing(spelling(last)) == spelling(index) => {
                    (tokens[last].partner, tokens[index].partner) = (Some(index), Some(last));
                }
                _ => open.clear(),
            },
            _ => {}
        }
    }
}

/// The bracket that closes `opening`.
pub(super) fn closing(opening: &str) -> &'static str {
    match opening {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}
