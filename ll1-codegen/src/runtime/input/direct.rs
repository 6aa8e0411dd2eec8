//! Tokens straight from the text. A position is the byte offset of a token, past any skipped text,
//! and at most one token is lexed ahead of it.

use super::{Input, Lexer, Range, Tok, Tokens};

/// Is told of each token that is taken.
pub trait Sink {
    /// The token ends at `end`, and skipped text goes on from there to `next`.
    fn taken(&mut self, lexer: &mut Lexer<'_>, token: Tok, end: usize, next: usize);
}

/// The sink of a parser that builds values.
pub struct LastEnd {
    // if spans
    pub end: usize,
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

pub const RECENT_TOKENS: usize = 32;

pub struct Direct<'input, S = LastEnd> {
    /// It has the only copy of the input, so that the optimiser sees one slice.
    pub lexer: Lexer<'input>,
    /// The last token that had to be lexed in full to be known.
    pub peeked_at: usize,
    pub peeked: Tok,
    pub peeked_end: usize,
    pub sink: S,
    // if adaptive
    /// Predictors go over the same few tokens several times. Each is in the slot for its position.
    pub recent: [(usize, Tok, usize); RECENT_TOKENS],
}

impl<S> Direct<'_, S> {
    #[inline(never)]
    fn lex(&mut self, at: usize) -> Tok {
        self.lex_in_place(at);
        self.peeked
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lex_in_place(&mut self, at: usize) {
        // if adaptive
        if self.recent[at % RECENT_TOKENS].0 == at {
            (self.peeked_at, self.peeked, self.peeked_end) = self.recent[at % RECENT_TOKENS];
            return;
        }
        (self.peeked, self.peeked_end) = self.lexer.token(at);
        self.peeked_at = at;
        // if adaptive
        self.recent[at % RECENT_TOKENS] = (at, self.peeked, self.peeked_end);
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
