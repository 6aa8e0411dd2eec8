//! The textbook rewrites: removing left recursion and factoring common prefixes.
//!
//! Rules that need neither are left as they are. Every new production remembers what it was made
//! from, so a tree of the rewritten grammar can be turned back into a tree of the given one.
//!
//! ```
//! use ll1_core::rewrite::{Options, rewrite};
//! use ll1_core::{Analysis, Table, Tree, notation};
//!
//! let given = notation::read("E -> E + n | n")?.grammar;
//! let rewritten = rewrite(&given, Options::BOTH)?;
//! let grammar = rewritten.grammar();
//! assert!(!Table::new(grammar, &Analysis::new(grammar)).has_conflicts());
//!
//! // E -> n E',  E' -> + n E',  E' -> ε
//! let derivation: Vec<_> = grammar.productions().map(|(id, _)| id).collect();
//! let tree = Tree::from_leftmost(grammar, &derivation).unwrap();
//! assert_eq!(tree.bracketed(grammar), "E(n E'(+ n E'()))");
//! assert_eq!(rewritten.original_tree(&tree)?.bracketed(&given), "E(E(n) + n)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod draft;
mod factor;
mod non_empty;
mod recursion;
mod restore;
mod step;

use std::fmt;

use crate::{Grammar, ProductionId, TooLarge, Tree};
use draft::Draft;
use restore::Recipes;
pub use step::{Action, Step};

/// The most symbols that a rewrite may write, those of intermediate productions included. Removing
/// indirect left recursion can make a grammar exponentially larger.
pub const MAX_SYMBOLS: usize = 200_000;

/// The most nodes that [`Rewritten::original_tree`] may add for the empty parts that a rewrite
/// left out. Their smallest trees can be exponentially large.
pub const MAX_RESTORED_NODES: usize = 1_000_000;

/// Which rewrites to apply. Left recursion is removed first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// Remove all left recursion.
    pub left_recursion: bool,
    /// Factor out the prefixes that alternatives of one rule share.
    pub left_factor: bool,
}

impl Options {
    /// Both rewrites.
    pub const BOTH: Self = Self { left_recursion: true, left_factor: true };
}

/// Why a grammar was not rewritten.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The result is past [`MAX_SYMBOLS`].
    TooLarge(TooLarge),
    /// Left recursion without a way out leaves nothing of this start symbol.
    NoSentence(String),
}

impl From<TooLarge> for Error {
    fn from(error: TooLarge) -> Self {
        Self::TooLarge(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge(error) => write!(f, "the rewritten grammar is too large: {error}"),
            Self::NoSentence(start) => write!(
                f,
                "`{start}` derives no sentence, so no rule is left once its left recursion is \
                 removed; add an alternative that ends the recursion"
            ),
        }
    }
}

impl std::error::Error for Error {}

/// An equivalent grammar, with the way there and the way back.
#[derive(Clone, Debug)]
pub struct Rewritten {
    grammar: Grammar,
    history: Grammar,
    steps: Vec<Step>,
    recipes: Recipes,
    /// For each production of `grammar`, the same one in `history`.
    sources: Vec<ProductionId>,
}

impl Rewritten {
    /// The result. Terminals keep their ids, each new rule stands after the one it was made for,
    /// and each production has the origin of the given one that it grew from.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// What was done, in order; empty if nothing had to be.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The grammar that the ids in [`Rewritten::steps`] belong to: the given one, extended by
    /// every nonterminal and production made on the way. It serves only to look those up.
    pub fn history(&self) -> &Grammar {
        &self.history
    }

    /// A tree in the given grammar for the same sentence as `tree`, which is a tree of a start
    /// symbol of [`Rewritten::grammar`].
    ///
    /// # Errors
    ///
    /// If it takes more than [`MAX_RESTORED_NODES`] nodes for empty parts.
    ///
    /// # Panics
    ///
    /// May panic if `tree` is any other tree.
    pub fn original_tree(&self, tree: &Tree) -> Result<Tree, TooLarge> {
        self.recipes.restore(&self.history, &self.sources, tree)
    }
}

/// Rewrites any grammar, empty rules and cycles included, into one with the same language.
///
/// # Errors
///
/// If the result is too large, or if there is none: see [`Error`].
pub fn rewrite(grammar: &Grammar, options: Options) -> Result<Rewritten, Error> {
    let mut draft = Draft::new(grammar);
    if options.left_recursion {
        recursion::remove(&mut draft)?;
    }
    if options.left_factor {
        factor::factor(&mut draft)?;
    }
    Ok(draft.finish())
}
