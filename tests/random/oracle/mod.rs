//! What a parser should do, worked out naively and with no code of the generator's.

pub mod bindings;
pub mod bnf;
mod conditions;
pub mod derivations;
pub mod descent;
pub mod earley;
pub mod meaning;
pub mod sets;

use crate::grammar::{Alternative, Grammar, Item, Strategy};
use crate::source::Header;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Oracle {
    /// The grammar's language is that of its productions.
    Earley,
    /// Attributes pick among readings, and so leave some sentences out.
    Descent,
}

impl Oracle {
    /// The one that knows this grammar's language, if either does.
    pub fn for_grammar(header: Header, grammar: &Grammar) -> Option<Self> {
        let has_strategy =
            |wanted: fn(Strategy) -> bool| grammar.rules.iter().any(|rule| wanted(rule.strategy));
        let picks_readings = header.vocabulary.has_soft_keywords()
            || has_strategy(|it| it == Strategy::Backtrack)
            || grammar.alternatives().any(|it| it.is_preferred || it.condition.is_some())
            || grammar.items().iter().any(|it| matches!(it, Item::Repeat(it) if it.is_preferred));
        if !picks_readings {
            return Some(Self::Earley);
        }
        let is_beyond_descent = header.rewrites
            || grammar.reads_context()
            || has_strategy(|it| matches!(it, Strategy::Lookahead(_)))
            || grammar.alternatives().any(|it| it.operator.is_some() || prefers_twice(it));
        (!is_beyond_descent).then_some(Self::Descent)
    }
}

/// In `#[prefer] x* y | z`, the one attribute is for both the repetition and the alternative.
fn prefers_twice(alternative: &Alternative) -> bool {
    let first = alternative.items.first().map(|bound| &bound.item);
    matches!(first, Some(Item::Repeat(it)) if it.is_preferred || alternative.is_preferred)
}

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
