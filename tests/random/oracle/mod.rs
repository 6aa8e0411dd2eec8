//! What a parser should do, worked out naively and with no code of the generator's.

pub mod bindings;
pub mod bnf;
pub mod descent;
pub mod earley;
pub mod meaning;
pub mod sets;

use std::collections::BTreeSet;
use std::ops::Range;

/// A derivation. Places are indices of lexemes.
#[derive(Clone)]
pub enum Derived {
    Token(usize),
    Node { production: usize, children: Vec<Derived>, covers: Range<usize> },
}

/// The first lexeme that cannot stand where it does, and the kinds that could.
pub struct Rejection {
    pub at: usize,
    pub expected: BTreeSet<usize>,
}
