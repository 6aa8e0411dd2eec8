//! Tokens that can be read only once and in order: a lexer's with modes, or the user's. A position
//! is the number of a token.

use super::{Input, Lexeme, Parser, Range, Rule, Step, String, Tok, Tokens, Vec, VecDeque};

pub struct Stream<'input, P, I> {
    input: Option<&'input Input>,
    source: core::iter::Fuse<I>,
    /// The kind of every token read, for the walk that an error would need.
    kinds: Vec<Tok>,
    /// Those that have been read but not taken.
    waiting: VecDeque<Lexeme<P>>,
    read_to: usize,
    taken_to: usize,
}

impl<P, I: Iterator<Item = Lexeme<P>>> Stream<'_, P, I> {
    #[inline(never)]
    fn read_up_to(&mut self, at: usize) -> Tok {
        while self.kinds.len() <= at {
            let end = self.input.map_or(self.read_to, Input::len);
            let lexeme = self.source.find(|lexeme| lexeme.kind != Tok::Skipped);
            let lexeme = lexeme.unwrap_or_else(|| Lexeme::new(Tok::End, end..end));
            self.read_to = lexeme.span.end;
            self.kinds.push(lexeme.kind);
            self.waiting.push_back(lexeme);
        }
        self.kinds[at]
    }

    #[inline]
    fn lexeme(&mut self, at: usize) -> Option<&Lexeme<P>> {
        self.kind(at);
        self.waiting.get((at + self.waiting.len()).checked_sub(self.kinds.len())?)
    }
}

impl<'input, P, I: Iterator<Item = Lexeme<P>>> Tokens<'input> for Stream<'input, P, I> {
    #[inline]
    fn kind(&mut self, at: usize) -> Tok {
        self.kinds.get(at).copied().unwrap_or_else(|| self.read_up_to(at))
    }

    fn after(&mut self, at: usize) -> usize {
        at + 1
    }

    #[inline]
    fn span(&mut self, at: usize) -> Range<usize> {
        let taken = self.taken_to..self.taken_to;
        self.lexeme(at).map_or(taken, |lexeme| lexeme.span.clone())
    }

    fn input(&self) -> Option<&'input Input> {
        self.input
    }

    // if outside
    fn complaint(&mut self, at: usize) -> Option<String> {
        self.lexeme(at)?.complaint()
    }
}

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
