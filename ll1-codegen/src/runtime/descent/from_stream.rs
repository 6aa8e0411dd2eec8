//! How rule functions take tokens from a lexer with modes, or from the user's.

use super::{Input, Lexeme, Parser, Rule, Step, Stream, Tok, Tokens, Vec, VecDeque};

impl<'input, P, I: Iterator<Item = Lexeme<P>>> Parser<Stream<'input, P, I>> {
    pub fn reading(
        input: Option<&'input Input>,
        source: I,
        table: &'static [Rule<'static>],
    ) -> Self {
        let (source, kinds, waiting) = (source.fuse(), Vec::new(), VecDeque::new());
        Self::with(Stream { input, source, kinds, waiting, read_to: 0, taken_to: 0 }, 0, table)
    }

    #[inline]
    fn take_lexeme(&mut self, at: usize, token: Tok) -> Step<Lexeme<P>> {
        let lexeme = if self.peek(at).is(token) { self.tokens.waiting.pop_front() } else { None };
        let Some(lexeme) = lexeme else { return self.reject(at) };
        self.tokens.taken_to = lexeme.span.end;
        Ok(lexeme)
    }

    /// Demands `token`, and gives the next position.
    #[inline]
    pub fn take(&mut self, at: usize, token: Tok) -> Step<usize> {
        self.take_lexeme(at, token).map(|_| at + 1)
    }

    // if built_in
    /// Demands `token`, and gives its text and the next position.
    #[inline]
    pub fn take_value(&mut self, at: usize, token: Tok) -> Step<(&'input Input, usize)> {
        let span = self.take_lexeme(at, token)?.span;
        Ok((self.text(span.start, span.end), at + 1))
    }

    // if outside
    /// Demands `token`, and gives what `unpack` finds in it and the next position.
    #[inline]
    pub fn take_payload<V>(
        &mut self,
        at: usize,
        token: Tok,
        unpack: impl FnOnce(P) -> Option<V>,
    ) -> Step<(V, usize)> {
        let value = self.take_lexeme(at, token)?.take_token().and_then(unpack);
        value.map_or_else(|| self.reject(at), |value| Ok((value, at + 1)))
    }

    // if spans
    #[inline]
    pub fn start(&mut self, at: usize) -> usize {
        self.tokens.span(at).start
    }

    // if spans
    #[inline]
    pub fn end(&self, _: usize) -> usize {
        self.tokens.taken_to
    }

    /// What matched nothing has an empty range where the last token ended.
    #[inline]
    pub fn bounds(&self, start: usize, end: usize) -> (usize, usize) {
        (start.min(end), end)
    }

    // if built_in
    #[inline]
    pub fn text(&self, start: usize, end: usize) -> &'input Input {
        &self.tokens.input.unwrap_or_default()[start.min(end)..end]
    }
}
