//! What a parser should do, worked out naively and with no code of the generator's.

pub mod adaptive;
pub mod bindings;
pub mod bnf;
mod conditions;
pub mod derivations;
pub mod descent;
pub mod earley;
pub mod meaning;
pub mod sets;

use crate::grammar::{Alternative, Grammar, Item, Rule, Strategy};
use crate::source::Header;
use adaptive::cycles::{self, Order};
use bnf::Bnf;
use sets::Sets;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Oracle {
    /// The grammar's language is that of its productions.
    Earley,
    /// Attributes pick among readings, and so leave some sentences out.
    Descent,
    /// Adaptive choices take the first derivation that the other attributes leave open.
    FirstDerivation,
}

impl Oracle {
    /// The one that knows this grammar's language, if either does.
    pub fn for_grammar(header: Header, grammar: &Grammar) -> Option<Self> {
        if !header.vocabulary.has_soft_keywords() && !grammar.picks_readings() {
            return Some(Self::Earley);
        }
        let is_beyond_descent = header.rewrites
            || grammar.reads_context()
            || grammar.has_strategy(|it| matches!(it, Strategy::Lookahead(_)))
            || grammar.alternatives().any(|it| it.operator.is_some() || prefers_twice(it));
        (!is_beyond_descent).then_some(Self::Descent)
    }

    /// The same for a grammar with adaptive rules.
    pub fn for_adaptive_grammar(header: Header, grammar: &Grammar) -> Option<Self> {
        let bnf = &Bnf::new(grammar);
        let sets = &Sets::new(bnf);
        let left_recursion = cycles::left_recursion(bnf, sets);
        let looks_ahead = |it| matches!(it, Strategy::Lookahead(_));
        // Factoring changes the order of choices, and the tokens at which they are made for good.
        let is_beyond_oracle = |(rule, cycle): (&Rule, &Vec<usize>)| {
            let is_one_token = rule.strategy == Strategy::OneToken && !header.is_adaptive;
            let has_operator = rule.body.alternatives.iter().any(|it| it.operator.is_some());
            let has_condition = rule.body.all_alternatives().any(|it| it.condition.is_some());
            let has_loop = !cycle.is_empty() || has_operator;
            let is_ordered = cycles::order(bnf, sets, cycle) != Order::Unspecified;
            !cycle.is_empty() && (!is_ordered || has_operator || has_condition)
                || (rule.body.has_preference() && (!is_one_token || has_loop))
                || match rule.strategy {
                    Strategy::OneToken | Strategy::Adaptive => false,
                    Strategy::Rewrite => true,
                    Strategy::Lookahead(_) => {
                        has_loop || has_condition || header.vocabulary.has_soft_keywords()
                    }
                    Strategy::Backtrack => has_loop || grammar.has_strategy(looks_ahead),
                }
        };
        if grammar.reads_context()
            || grammar.alternatives().any(prefers_twice)
            || grammar.rules.iter().zip(&left_recursion).any(is_beyond_oracle)
        {
            return Self::for_grammar(header, grammar).filter(|&it| it == Self::Earley);
        }
        Some(Self::FirstDerivation)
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

impl Derived {
    pub fn covers(&self) -> Range<usize> {
        match self {
            Self::Token(at) => *at..at + 1,
            Self::Node { covers, .. } => covers.clone(),
        }
    }
}

/// The first lexeme that cannot stand where it does, and the kinds that could.
pub struct Rejection {
    pub at: usize,
    pub expected: BTreeSet<usize>,
}
