//! The walker's own files, and what they would find round them in a generated parser.

#![allow(dead_code, reason = "recovery uses more of the walker than the interpreter does")]
#![allow(clippy::duplicate_mod, reason = "the runtime's tests compile the same files")]

#[cfg(feature = "inspect")]
#[path = "../runtime/tree/derivation.rs"]
mod derivation;
#[path = "../runtime/walk/forks.rs"]
mod forks;
#[path = "../runtime/walk/nonassoc.rs"]
mod nonassoc;
#[path = "../runtime/walk/predict/mod.rs"]
mod predict;
#[path = "../runtime/walk/table.rs"]
mod table;
#[path = "../runtime/walk/trials.rs"]
mod trials;
#[path = "../runtime/walk/walker.rs"]
mod walker;

#[cfg(feature = "inspect")]
pub(crate) use self::derivation::*;
pub(crate) use self::{predict::*, table::*, trials::*, walker::*};

use ll1_core::{TerminalId, TerminalSet};
use std::collections::VecDeque;
use std::string::String;
use std::vec::Vec;

/// A walker starts with this limit, and its caller can set another.
const MAX_DEPTH: usize = usize::MAX;

/// No condition that it asks depends on an action.
const WAITS_FOR_ACTIONS: bool = false;

/// The index of a rule.
pub(crate) type NodeKind = usize;

/// A token, and the one that it also counts as if it is a soft keyword.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Tok {
    pub id: TerminalId,
    pub fallback: TerminalId,
}

impl Tok {
    #[allow(non_upper_case_globals, reason = "in a generated parser it is a variant")]
    pub const End: Self = Self::plain(TerminalId::END);

    pub const fn plain(id: TerminalId) -> Self {
        Self { id, fallback: id }
    }

    pub fn is(self, wanted: Self) -> bool {
        self.id == wanted.id || self.fallback == wanted.id
    }
}

#[derive(Clone)]
pub(crate) struct Set(pub TerminalSet);

impl Set {
    pub fn empty() -> Self {
        Self(TerminalSet::new())
    }

    pub fn of(token: Tok) -> Self {
        Self(TerminalSet::from_iter([token.id]))
    }

    pub fn contains(&self, token: Tok) -> bool {
        self.0.contains(token.id)
    }

    pub fn add(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }
}

pub(crate) trait Tokens<'input> {
    fn kind(&mut self, at: usize) -> Tok;

    fn after(&mut self, at: usize) -> usize {
        at + 1
    }
}

pub(crate) type Conditions<'a, 'input> =
    &'a mut dyn FnMut(&mut dyn Tokens<'input>, usize, usize) -> bool;

/// The tokens before the end of input.
impl Tokens<'_> for &[Tok] {
    fn kind(&mut self, at: usize) -> Tok {
        self.get(at).copied().unwrap_or(Tok::End)
    }
}
