//! Literals and sets of characters, with their escapes.

use super::cursor::{Cursor, Result};
use crate::antlr::ast::{Characters, Literal};

impl Cursor<'_> {
    /// `'text'`, which comes next.
    pub fn literal(&mut self) -> Result<Literal> {
        let (mut code_points, mut at) = (Vec::new(), 1);
        while !self.rest()[at..].starts_with('\'') {
            code_points.push(self.character(&mut at)?);
        }
        Ok(Literal { code_points, place: self.take(at + 1)? })
    }

    /// `[a-z]`, which comes next.
    pub fn character_set(&mut self) -> Result<Vec<Characters>> {
        let (text, mut parts, mut at) = (self.rest(), Vec::new(), 1);
        while !text[at..].starts_with(']') {
            if text[at..].starts_with("\\p") || text[at..].starts_with("\\P") {
                parts.push(self.property(&mut at)?);
                continue;
            }
            let start = at;
            let first = self.character(&mut at)?;
            let mut last = first;
            if text[at..].starts_with('-') && !text[at..].starts_with("-]") {
                at += 1;
                last = self.character(&mut at)?;
            }
            if last < first {
                return Err(self.error_at(start..at, "this range ends before it starts"));
            }
            parts.push(Characters::Range(first, last));
        }
        if parts.is_empty() {
            return Err(self.error_at(0..2, "a set of characters cannot be empty"));
        }
        self.take(at + 1)?;
        Ok(parts)
    }

    /// `'a'..'z'`.
    pub fn range(&self, first: &Literal, last: &Literal) -> Result<Characters> {
        let message = match (&first.code_points[..], &last.code_points[..]) {
            (&[first], &[last]) if first <= last => return Ok(Characters::Range(first, last)),
            ([_], [_]) => "this range ends before it starts",
            _ => "each end of a range must be one character",
        };
        Err(self.source.error(first.place.start..last.place.end, message))
    }

    /// `\p{name}` or `\P{name}`, `at` bytes ahead.
    fn property(&self, at: &mut usize) -> Result<Characters> {
        let text = &self.rest()[*at..];
        let is_name = |name: &&str| !name.is_empty() && !name.contains([']', '\n']);
        let Some(name) = braced(&text[2..]).filter(is_name) else {
            return Err(self.error_at(*at..*at + 2, "a property is written as in `\\p{Letter}`"));
        };
        *at += name.len() + 4;
        let kind = if text.starts_with("\\p") { Characters::With } else { Characters::Without };
        Ok(kind(name.into()))
    }

    /// The character or escape that is `at` bytes into the literal or set that comes next.
    fn character(&self, at: &mut usize) -> Result<u32> {
        let (text, is_set) = (&self.rest()[*at..], self.sees("["));
        let mut chars = text.chars();
        let (c, length) = match (chars.next(), chars.next()) {
            (None | Some('\n' | '\r'), _) | (Some('\\'), None | Some('\n' | '\r')) => {
                let what = if is_set { "set of characters" } else { "literal" };
                return Err(self.error_at(0..1, format!("this {what} is not closed on its line")));
            }
            (Some('\\'), Some('u')) => return self.unicode_escape(at),
            (Some('\\'), Some(escaped)) => {
                let c = match escaped {
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    'b' => '\u{8}',
                    'f' => '\u{c}',
                    _ if escaped.is_ascii_punctuation() => escaped,
                    _ => {
                        let message = format!("`\\{}` is no escape", escaped.escape_debug());
                        return Err(self.error_at(*at..*at + 1 + escaped.len_utf8(), message));
                    }
                };
                (c, 2)
            }
            (Some(c), _) => (c, c.len_utf8()),
        };
        *at += length;
        Ok(c.into())
    }

    /// `\u20AC` or `\u{1F600}`, `at` bytes ahead.
    fn unicode_escape(&self, at: &mut usize) -> Result<u32> {
        let text = &self.rest()[*at + 2..];
        let (digits, braces) = braced(text).map_or((text.get(..4), 0), |digits| (Some(digits), 2));
        let digits = digits.filter(|it| it.bytes().all(|byte| byte.is_ascii_hexdigit()));
        let digits = digits.unwrap_or_default();
        let Some(value) = u32::from_str_radix(digits, 16).ok().filter(|&it| it <= char::MAX.into())
        else {
            let message = "`\\u` takes four hexadecimal digits, or up to `10FFFF` in braces";
            return Err(self.error_at(*at..*at + 2, message));
        };
        *at += 2 + digits.len() + braces;
        Ok(value)
    }
}

/// What is inside the braces that `text` starts with.
fn braced(text: &str) -> Option<&str> {
    Some(text.strip_prefix('{')?.split_once('}')?.0)
}
