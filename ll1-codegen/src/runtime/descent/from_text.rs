//! How rule functions take tokens straight from the text.

use super::{Direct, END_BYTE, Input, Lexer, Parser, Rule, Sink, Step, Tok, bytes_of};
use super::{RECENT_TOKENS, preamble_length};

impl<'input, S: Sink> Parser<Direct<'input, S>> {
    #[inline]
    pub fn over(input: &'input Input, sink: S, table: &'static [Rule<'static>]) -> Self {
        let mut lexer = Lexer::new(input);
        let first = lexer.skip(preamble_length(input));
        let tokens = Direct {
            lexer,
            peeked_at: usize::MAX,
            peeked: Tok::End,
            peeked_end: 0,
            sink,
            // if adaptive
            recent: [(usize::MAX, Tok::End, 0); RECENT_TOKENS],
        };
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
