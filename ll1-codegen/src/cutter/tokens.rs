//! Rust as a flat list of tokens, each with the layout and the comments before it, so that the
//! text can be put together again after some have been taken out.

use ll1_syntax::read::lexeme::{Lexeme, first_lexeme};
use std::ops::{Deref, DerefMut, Range};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Literal,
    /// One character, or one of `::`, `..`, `->` and `=>`.
    Punct,
    Open,
    Close,
}

pub(super) struct Token<'a> {
    /// The white space after the previous token.
    pub space: &'a str,
    /// Each with the white space after it.
    pub comments: Vec<&'a str>,
    pub text: &'a str,
    pub kind: Kind,
}

impl<'a> Token<'a> {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    /// Whether it is a word with a capital, as the names of types are.
    pub fn is_capitalised(&self) -> bool {
        self.text.as_bytes()[0].is_ascii_uppercase() && self.kind == Kind::Word
    }

    pub fn begins_line(&self) -> bool {
        matches!(self.space.as_bytes(), [b'\n' | b'\r', ..])
    }

    /// How it changes the number of open brackets.
    #[cfg(feature = "build")]
    pub fn nesting(&self) -> isize {
        match self.kind {
            Kind::Open => 1,
            Kind::Close => -1,
            _ => 0,
        }
    }

    /// The feature of each `// if feature` before it.
    pub fn marks(&self) -> impl Iterator<Item = &'a str> {
        let rests = self.comments.iter().filter_map(|it| it.trim_end().strip_prefix("// if "));
        rests.filter(|rest| !rest.contains(' '))
    }

    pub fn keep_only_docs(&mut self) {
        if !self.comments.is_empty() {
            self.comments.retain(|it| it.starts_with("///"));
        }
    }

    pub fn drop_docs(&mut self) {
        if !self.comments.is_empty() {
            self.comments.retain(|it| !it.starts_with("///"));
        }
    }
}

#[derive(Default)]
pub(super) struct Tokens<'a>(Vec<Token<'a>>);

pub(super) fn tokenize(text: &str) -> Tokens<'_> {
    let mut tokens = Vec::new();
    let (mut space, mut comments, mut rest) = ("", Vec::new(), text);
    while let Some((lexeme, mut length)) =
        plain_lexeme(rest.as_bytes()).or_else(|| first_lexeme(rest))
    {
        let kind = match lexeme {
            Lexeme::Space | Lexeme::Comment => None,
            Lexeme::Word => Some(Kind::Word),
            Lexeme::Literal => Some(Kind::Literal),
            Lexeme::Open => Some(Kind::Open),
            Lexeme::Close => Some(Kind::Close),
            _ => Some(Kind::Punct),
        };
        if let [b':', b':', ..] | [b'.', b'.', ..] | [b'-' | b'=', b'>', ..] = rest.as_bytes() {
            length = 2;
        } else if let Lexeme::Comment = lexeme {
            length = rest.len() - rest[length..].trim_ascii_start().len();
        }
        let text;
        (text, rest) = rest.split_at(length);
        match (kind, lexeme) {
            (Some(kind), _) => {
                tokens.push(Token { space, comments, text, kind });
                (space, comments) = ("", Vec::new());
            }
            (None, Lexeme::Comment) => comments.push(text),
            (None, _) => space = text,
        }
    }
    Tokens(tokens)
}

/// The commonest lexemes, by a loop over bytes that is quick in a debug build too.
fn plain_lexeme(text: &[u8]) -> Option<(Lexeme, usize)> {
    let lexeme = match *text {
        [b' ' | b'\n', ..] => Lexeme::Space,
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => Lexeme::Word,
        [b'(' | b'[' | b'{', ..] => return Some((Lexeme::Open, 1)),
        [b')' | b']' | b'}', ..] => return Some((Lexeme::Close, 1)),
        [b',' | b'.' | b':' | b';' | b'<' | b'=' | b'>' | b'&', ..] => {
            return Some((Lexeme::Punct, 1));
        }
        _ => return None,
    };
    let mut length = 1;
    while length < text.len() {
        match (lexeme, text[length]) {
            (Lexeme::Space, b' ' | b'\n') => {}
            (Lexeme::Word, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') => {}
            // A literal with a prefix, a raw name, or what is not ASCII.
            (Lexeme::Word, b'"' | b'\'' | b'#') | (_, b'\t' | b'\r' | 0x80..) => return None,
            _ => break,
        }
        length += 1;
    }
    Some((lexeme, length))
}

impl<'a> Tokens<'a> {
    /// Takes out each `pub(super)`, which has no use once all the files share one module.
    pub fn drop_folder_visibility(&mut self) {
        for at in (0..self.len().saturating_sub(4)).rev() {
            if self[at].is("pub") && self[at + 2].is("super") {
                let first = self.0.drain(at..at + 4).next();
                (self[at].space, self[at].comments) =
                    first.map(|it| (it.space, it.comments)).unwrap_or_default();
            }
        }
    }

    /// Adds `more` after a blank line.
    pub fn append(&mut self, mut more: Self) {
        if let Some(first) = more.first_mut() {
            first.space = if self.is_empty() { "" } else { "\n\n" };
        }
        self.0.append(&mut more.0);
    }

    /// Takes out these ranges, which may overlap, and closes up the layout.
    pub fn cut(&mut self, ranges: Vec<Range<usize>>) {
        let mut is_cut = vec![false; self.len()];
        ranges.into_iter().for_each(|range| is_cut[range].fill(true));
        let mut space_before_cut = None;
        for (mut token, is_cut) in std::mem::take(&mut self.0).into_iter().zip(is_cut) {
            if is_cut {
                space_before_cut.get_or_insert(token.space);
                continue;
            }
            if let Some(space) = space_before_cut.take() {
                self.close_up(space, &mut token);
            }
            self.0.push(token);
        }
    }

    /// `next` takes the place of something that had `space` before it.
    fn close_up(&mut self, space: &'a str, next: &mut Token<'a>) {
        let is_first = self.last().is_none_or(|last| last.kind == Kind::Open);
        if next.kind != Kind::Close {
            if is_first || space.starts_with("\n\n") {
                next.space = space;
            }
        } else if !next.begins_line() {
            self.0.pop_if(|last| last.is(","));
        }
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for token in self.iter() {
            text.push_str(token.space);
            for comment in &token.comments {
                text.push_str(comment);
            }
            text.push_str(token.text);
        }
        text + "\n"
    }
}

impl<'a> Deref for Tokens<'a> {
    type Target = [Token<'a>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Tokens<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// The index after the token at `at`, or after the whole group if it opens one.
pub(super) fn after_tree(tokens: &[Token<'_>], mut at: usize) -> usize {
    let mut depth = 0_usize;
    loop {
        match tokens[at].kind {
            Kind::Open => depth += 1,
            Kind::Close => depth -= 1,
            _ => {}
        }
        at += 1;
        if depth == 0 {
            return at;
        }
    }
}

/// How often `text` stands in the group that opens at `open`, outside the groups in it.
pub(super) fn count_in_group(tokens: &[Token<'_>], open: usize, text: &str) -> usize {
    let (mut at, mut count) = (open + 1, 0);
    while tokens[at].kind != Kind::Close {
        count += usize::from(tokens[at].is(text));
        at = after_tree(tokens, at);
    }
    count
}
