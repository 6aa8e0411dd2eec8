//! The cycles of a grammar: those that add no token, and left recursion.

use crate::oracle::bnf::{Bnf, Symbol};
use crate::oracle::sets::Sets;
use std::collections::BTreeSet;

/// In which order the choices of a left-recursive cycle are made.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// A base, and then a greedy loop of the extensions.
    Loop,
    /// From the outside in, as in any other rule, since the recursion cannot be made a loop.
    AsWritten,
    /// The recursion stands behind a part that may or may not be opened up to make it a loop.
    Unspecified,
}

/// Whether every rule can end, and no cycle or repetition can go round without a token.
pub fn has_first_derivations(bnf: &Bnf, sets: &Sets) -> bool {
    let is_alone = |production: usize, index: usize| {
        let body = &bnf.productions[production].body;
        sets.can_be_empty(&body[..index]) && sets.can_be_empty(&body[index + 1..])
    };
    bnf.productions.iter().all(|it| sets.height_of(&it.body).is_some())
        && cycles(bnf, is_alone).iter().all(Vec::is_empty)
}

/// For each nonterminal, those on a left-recursive cycle with it. Operators make no such cycle.
pub fn left_recursion(bnf: &Bnf, sets: &Sets) -> Vec<Vec<usize>> {
    cycles(bnf, |production, index| {
        let production = &bnf.productions[production];
        production.operator().is_none() && sets.can_be_empty(&production.body[..index])
    })
}

/// `cycle` is one of [`left_recursion`].
pub fn order(bnf: &Bnf, sets: &Sets, cycle: &[usize]) -> Order {
    let is_member = |symbol| matches!(symbol, Symbol::Nonterminal(it) if cycle.contains(&it));
    let productions = cycle.iter().flat_map(|&member| &bnf.alternatives[member]);
    let mut order = Order::Loop;
    for production in productions.map(|&it| &bnf.productions[it]) {
        let body = &production.body;
        if production.operator().is_some() {
            return Order::AsWritten;
        }
        if (1..body.len()).any(|index| is_member(body[index]) && sets.can_be_empty(&body[..index]))
        {
            let is_rule =
                matches!(body[0], Symbol::Nonterminal(it) if it < bnf.grammar.rules.len());
            let may_open =
                if is_member(body[0]) { !is_rule } else { sets.is_always_empty(body[0]) };
            if !may_open {
                return Order::AsWritten;
            }
            order = Order::Unspecified;
        }
    }
    order
}

/// For each nonterminal, those that it reaches and that reach it, through the symbols for whose
/// production and index `counts` holds.
fn cycles(bnf: &Bnf, counts: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let reached_from = |start: usize| {
        let (mut reached, mut work) = (BTreeSet::new(), vec![start]);
        while let Some(head) = work.pop() {
            for &production in &bnf.alternatives[head] {
                for (index, &symbol) in bnf.productions[production].body.iter().enumerate() {
                    if let Symbol::Nonterminal(inner) = symbol
                        && counts(production, index)
                        && reached.insert(inner)
                    {
                        work.push(inner);
                    }
                }
            }
        }
        reached
    };
    let reached: Vec<_> = (0..bnf.alternatives.len()).map(reached_from).collect();
    let cycle = |head: usize| {
        reached[head].iter().filter(|&&it| reached[it].contains(&head)).copied().collect()
    };
    (0..reached.len()).map(cycle).collect()
}
