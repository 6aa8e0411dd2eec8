//! Tokens that can be read only once and in order: a lexer's with modes, or the user's. A position
//! is the number of a token.

use super::{Input, Lexeme, Range, String, Tok, Tokens, Vec, VecDeque};

pub struct Stream<'input, P, I> {
    pub input: Option<&'input Input>,
    pub source: core::iter::Fuse<I>,
    /// The kind of every token read, for the walk that an error would need.
    pub kinds: Vec<Tok>,
    /// Those that have been read but not taken.
    pub waiting: VecDeque<Lexeme<P>>,
    pub read_to: usize,
    pub taken_to: usize,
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
