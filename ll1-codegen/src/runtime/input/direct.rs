//! Tokens straight from the text. A position is the byte offset of a token, past any skipped text,
//! and at most one token is lexed ahead of it.

use super::{
    END_BYTE, Input, Lexer, Parser, Range, Rule, Step, Tok, Tokens, bytes_of, preamble_length,
};

/// Is told of each token that is taken.
pub trait Sink {
    /// The token ends at `end`, and skipped text goes on from there to `next`.
    fn taken(&mut self, lexer: &mut Lexer<'_>, token: Tok, end: usize, next: usize);
}

/// The sink of a parser that builds values.
pub struct LastEnd {
    // if spans
    end: usize,
}

impl LastEnd {
    pub const START: Self = Self {
        // if spans
        end: 0,
    };
}

impl Sink for LastEnd {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn taken(&mut self, _: &mut Lexer<'_>, _: Tok, _end: usize, _: usize) {
        // if spans
        self.end = _end;
    }
}

pub struct Direct<'input, S = LastEnd> {
    /// It has the only copy of the input, so that the optimiser sees one slice.
    pub lexer: Lexer<'input>,
    /// The last token that had to be lexed in full to be known.
    peeked_at: usize,
    peeked: Tok,
    peeked_end: usize,
    pub sink: S,
}

impl<S> Direct<'_, S> {
    #[inline(never)]
    fn lex(&mut self, at: usize) -> Tok {
        self.lex_in_place(at);
        self.peeked
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lex_in_place(&mut self, at: usize) {
        (self.peeked, self.peeked_end) = self.lexer.token(at);
        self.peeked_at = at;
    }
}

impl<'input, S> Tokens<'input> for Direct<'input, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn kind(&mut self, at: usize) -> Tok {
        if self.peeked_at == at { self.peeked } else { self.lex(at) }
    }

    fn after(&mut self, at: usize) -> usize {
        self.kind(at);
        self.lexer.skip(self.peeked_end)
    }

    fn span(&mut self, at: usize) -> Range<usize> {
        self.kind(at);
        at..self.peeked_end
    }

    fn input(&self) -> Option<&'input Input> {
        Some(self.lexer.input)
    }

    #[inline]
    fn is_end(&mut self, at: usize) -> bool {
        at == self.lexer.input.len()
    }
}

impl<'input, S: Sink> Parser<Direct<'input, S>> {
    #[inline]
    pub fn over(input: &'input Input, sink: S, table: &'static [Rule<'static>]) -> Self {
        let mut lexer = Lexer::new(input);
        let first = lexer.skip(preamble_length(input));
        let tokens = Direct { lexer, peeked_at: usize::MAX, peeked: Tok::End, peeked_end: 0, sink };
        Self::with(tokens, first, table)
    }

    /// The next token's first byte, for a choice that it settles.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn byte(&self, at: usize) -> u8 {
        if let Some(&byte) = bytes_of(self.tokens.lexer.input).get(at) { byte } else { END_BYTE }
    }

    /// Demands `token`, and gives the next position.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, at: usize, token: Tok) -> Step<usize> {
        let end = self.end_of(at, token)?;
        Ok(self.pass(token, end))
    }

    /// Demands `token`, and gives its text and the next position.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_value(&mut self, at: usize, token: Tok) -> Step<(&'input Input, usize)> {
        let end = self.end_of(at, token)?;
        Ok((&self.tokens.lexer.input[at..end], self.pass(token, end)))
    }

    /// Takes the token that a switch has just seen, and lexes the next one while it is there. Out
    /// of line, it leaves arms so alike that the optimiser can turn a switch into a table.
    #[inline(never)]
    pub fn take_peeked(&mut self, at: usize, token: Tok) -> usize {
        core::debug_assert!(at == self.tokens.peeked_at);
        let next = self.pass(token, self.tokens.peeked_end);
        self.tokens.lex_in_place(next);
        next
    }

    /// The same, with the token's text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_peeked_value(&mut self, at: usize, token: Tok) -> (&'input Input, usize) {
        let text = &self.tokens.lexer.input[self.tokens.peeked_at..self.tokens.peeked_end];
        (text, self.take_peeked(at, token))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_of(&mut self, at: usize, token: Tok) -> Step<usize> {
        if token.has_own_scanner() {
            if let Some(end) = self.tokens.lexer.scan(at, token) {
                return Ok(end);
            }
        } else if self.peek(at).is(token) {
            return Ok(self.tokens.peeked_end);
        }
        self.reject(at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(&mut self, token: Tok, end: usize) -> usize {
        let next = self.tokens.lexer.skip(end);
        self.tokens.sink.taken(&mut self.tokens.lexer, token, end, next);
        next
    }
}

// if spans
impl<'input> Parser<Direct<'input>> {
    #[inline]
    pub fn start(&self, at: usize) -> usize {
        at
    }

    #[inline]
    pub fn end(&self, _: usize) -> usize {
        self.tokens.sink.end
    }

    /// What matched nothing has an empty range where the last token ended.
    #[inline]
    pub fn bounds(&self, start: usize, end: usize) -> (usize, usize) {
        (start.min(end), end)
    }

    #[inline]
    pub fn text(&self, start: usize, end: usize) -> &'input Input {
        &self.tokens.lexer.input[start.min(end)..end]
    }
}
