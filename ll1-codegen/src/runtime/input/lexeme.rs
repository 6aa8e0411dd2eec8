//! Tokens one after another, from the built-in lexer or the user's.

use super::{Input, Lexer, Range, String, Tok, bytes_of, fmt, preamble_length};

pub struct Lexeme<P> {
    pub kind: Tok,
    pub span: Range<usize>,
    pub payload: Payload<P>,
}

pub enum Payload<P> {
    None,
    /// An outside lexer's token, or what it said instead.
    Token(P),
    // if outside
    Complaint(String),
    // if recovery
    /// An opening for which a `#[scan]` function found no end.
    Unclosed,
    // if mode_recovery
    /// A line break in a mode that has none, as in a string without its last quote.
    EarlyBreak,
}

impl<P> Lexeme<P> {
    pub fn new(kind: Tok, span: Range<usize>) -> Self {
        Self { kind, span, payload: Payload::None }
    }

    pub fn take_token(&mut self) -> Option<P> {
        match core::mem::replace(&mut self.payload, Payload::None) {
            Payload::Token(token) => Some(token),
            _ => None,
        }
    }

    // if outside
    pub fn complaint(&self) -> Option<String> {
        match &self.payload {
            Payload::Complaint(complaint) => Some(complaint.clone()),
            _ => None,
        }
    }
}

// if built_in
/// Every piece of the text, skipped ones too.
pub struct Lexed<'input> {
    lexer: Lexer<'input>,
    at: usize,
    mark: usize,
    // if scan_recovery
    length: usize,
}

// if built_in
impl<'input> Lexed<'input> {
    pub fn new(input: &'input Input) -> Self {
        Self {
            lexer: Lexer::new(input),
            at: 0,
            mark: preamble_length(input),
            // if scan_recovery
            length: input.len(),
        }
    }

    // if scan_recovery
    /// A `#[scan]` function may read all the rest of the input before it refuses. Lexing stays
    /// linear because it goes on past only a few refusals: the last one takes what is left.
    fn unclosed(&mut self, start: usize) -> Lexeme<()> {
        const MAX_REFUSALS: usize = 8;
        if self.lexer.refusals >= MAX_REFUSALS {
            self.at = self.length;
        }
        Lexeme { kind: Tok::Invalid, span: start..self.at, payload: Payload::Unclosed }
    }
}

// if built_in
impl Iterator for Lexed<'_> {
    type Item = Lexeme<()>;

    #[inline]
    fn next(&mut self) -> Option<Lexeme<()>> {
        let start = self.at;
        // if scan_recovery
        let refusals = self.lexer.refusals;
        let (kind, end) =
            if start < self.mark { (Tok::Skipped, self.mark) } else { self.lexer.token(start) };
        self.at = end;
        // if scan_recovery
        if self.lexer.refusals > refusals {
            return Some(self.unclosed(start));
        }
        // if mode_recovery
        if kind == Tok::Invalid && matches!(bytes_of(self.lexer.input)[start], b'\n' | b'\r') {
            self.lexer.modes.pop();
            return Some(Lexeme { kind, span: start..end, payload: Payload::EarlyBreak });
        }
        (kind != Tok::End).then(|| Lexeme::new(kind, start..end))
    }
}

/// The user's tokens, each with the kind that the grammar gives it.
pub fn classified<P, E>(
    tokens: impl IntoIterator<Item = (Result<P, E>, Range<usize>)>,
    kind_of: impl Fn(&P) -> Tok,
    complaint: impl Fn(E) -> String,
) -> impl Iterator<Item = Lexeme<P>> {
    tokens.into_iter().map(move |(token, span)| match token {
        Ok(token) => Lexeme { kind: kind_of(&token), span, payload: Payload::Token(token) },
        Err(error) => {
            Lexeme { kind: Tok::Invalid, span, payload: Payload::Complaint(complaint(error)) }
        }
    })
}

/// A lexer's error need only be `Debug`, because that of logos is `()` unless one is declared.
pub fn debugged(error: impl fmt::Debug) -> String {
    let text = alloc::format!("{error:?}");
    match text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        Some(message) => alloc::format!("invalid token: {message}"),
        None if text == "()" => "invalid token".into(),
        None => alloc::format!("invalid token: {text}"),
    }
}

pub fn described(error: impl fmt::Display) -> String {
    alloc::format!("{error}")
}
