//! Lexes Lua, and adds up the spans of its tokens.

mod ast;
mod harness;
mod literals;
mod parser;

use std::ops::Range;

#[derive(Default)]
pub struct Digest(usize);

impl<T> Extend<(T, Range<usize>)> for Digest {
    fn extend<Tokens: IntoIterator<Item = (T, Range<usize>)>>(&mut self, tokens: Tokens) {
        for (_, span) in tokens {
            self.0 = self.0.rotate_left(7).wrapping_add(span.start + (span.end << 8));
        }
    }
}

fn main() {
    harness::serve(|_, texts| {
        harness::count(
            texts,
            |it| parser::parse_tokens(it.as_bytes()),
            |it| Some(it.as_ref().ok()?.0),
        )
    });
}
