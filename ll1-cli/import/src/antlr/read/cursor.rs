//! Goes through the text. There is no list of tokens, as `[` starts characters in a lexer rule and
//! target code in a parser rule.

use crate::antlr::ast::Name;
use crate::{Error, Place, Source};

pub(super) type Result<T> = std::result::Result<T, Error>;

pub(super) struct Cursor<'a> {
    pub source: &'a Source,
    /// Where the next word or sign starts: blanks and comments are passed at once.
    pub at: usize,
    /// Where the last word or sign ended.
    pub end: usize,
    pub comments: Vec<Place>,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source) -> Result<Self> {
        let mut cursor = Self { source, at: 0, end: 0, comments: Vec::new() };
        cursor.take(0)?;
        Ok(cursor)
    }

    pub fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    /// Passes this many bytes, and the blanks and comments after them.
    pub fn take(&mut self, length: usize) -> Result<Place> {
        let place = self.at..self.at + length;
        (self.at, self.end) = (place.end, place.end);
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            self.at = self.source.text.len() - rest.len();
            if !rest.starts_with("//") && !rest.starts_with("/*") {
                return Ok(place);
            }
            let unclosed = || self.error_at(0..2, "this comment is never closed");
            let length = comment_length(rest).ok_or_else(unclosed)?;
            self.comments.push(self.at..self.at + length);
            self.at += length;
        }
    }

    /// From `start` to the end of the last word or sign.
    pub fn since(&self, start: usize) -> Place {
        start..self.end.max(start)
    }

    pub fn sees(&self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    pub fn eat(&mut self, sign: &str) -> Result<bool> {
        Ok(self.sees(sign) && self.take(sign.len()).map(|_| true)?)
    }

    pub fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign)? { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// The name or number that comes next; empty if there is none.
    pub fn word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c| !is_in_word(c)).unwrap_or(rest.len())]
    }

    pub fn sees_name(&self) -> bool {
        self.rest().starts_with(unicode_ident::is_xid_start)
    }

    pub fn eat_word(&mut self, word: &str) -> Result<bool> {
        Ok(self.word() == word && self.eat(word)?)
    }

    /// Passes `word {`. Without the brace, a word such as `options` is an ordinary name.
    pub fn eat_section(&mut self, word: &str) -> Result<bool> {
        let (at, end, comments) = (self.at, self.end, self.comments.len());
        if self.eat_word(word)? && self.eat("{")? {
            return Ok(true);
        }
        (self.at, self.end) = (at, end);
        self.comments.truncate(comments);
        Ok(false)
    }

    /// `what` says in an error what the name would be of.
    pub fn name(&mut self, what: &str) -> Result<Name> {
        if self.sees_name() { self.name_or_number(what) } else { Err(self.expected(what)) }
    }

    pub fn name_or_number(&mut self, what: &str) -> Result<Name> {
        match self.word() {
            "" => Err(self.expected(what)),
            word => Ok(Name { text: word.into(), place: self.take(word.len())? }),
        }
    }

    /// One or more, with commas between them.
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",")? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn expected(&self, what: &str) -> Error {
        const MAX_SHOWN: usize = 40;
        let Some(first) = self.rest().chars().next() else {
            let message = format!("expected {what}, found the end of the file");
            return self.source.error(self.end..self.end, message);
        };
        let found = &self.rest()[..self.word().len().max(first.len_utf8())];
        let shown = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.into() };
        let shown: String = found.chars().take(MAX_SHOWN).map(shown).collect();
        self.error_at(0..found.len(), format!("expected {what}, found `{shown}`"))
    }

    /// An error at these bytes of [`Self::rest`].
    pub fn error_at(&self, bytes: Place, message: impl Into<String>) -> Error {
        self.source.error(self.at + bytes.start..self.at + bytes.end, message)
    }
}

/// The length of the comment that `text` starts with, if it is closed.
pub(super) fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(inside) => inside.find("*/").map(|length| length + 4),
        None => Some(text.find(['\n', '\r']).unwrap_or(text.len())),
    }
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

fn is_in_word(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}
