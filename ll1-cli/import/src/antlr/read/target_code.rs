//! Finds the end of an action or an argument list, in a language that is not known.

use super::cursor::{Cursor, Result, comment_length};
use crate::Place;

impl Cursor<'_> {
    /// `{ .. }`.
    pub fn action(&mut self) -> Result<Place> {
        self.bracketed(b'{', b'}')
    }

    /// `[ .. ]`.
    pub fn arguments(&mut self) -> Result<Place> {
        self.bracketed(b'[', b']')
    }

    /// Brackets nest, but do not count in a string, in a comment or after a backslash.
    fn bracketed(&mut self, open: u8, close: u8) -> Result<Place> {
        let (text, sign) = (self.rest(), char::from(open));
        let bytes = text.as_bytes();
        if bytes.first() != Some(&open) {
            return Err(self.expected(&format!("`{sign}`")));
        }
        let (mut at, mut depth) = (0, 0_usize);
        while let Some(&byte) = bytes.get(at) {
            at += match (byte, bytes.get(at + 1)) {
                (b'\\', _) => 2,
                // A lone quote is a lifetime, or is in a comment such as Python's.
                (b'"' | b'\'', _) => string_length(&bytes[at..]).unwrap_or(1),
                (b'/', Some(b'/' | b'*')) => comment_length(&text[at..]).unwrap_or(text.len()),
                _ => 1,
            };
            depth = depth + usize::from(byte == open) - usize::from(byte == close);
            if depth == 0 {
                return self.take(at);
            }
        }
        Err(self.error_at(0..1, format!("this `{sign}` is never closed")))
    }
}

/// The length of the string that `bytes` starts with, if it ends on its line. A search that fails
/// has seen no such quote, so the next one starts beyond it.
fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}
