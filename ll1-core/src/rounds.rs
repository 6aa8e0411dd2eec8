//! FIRST and FOLLOW worked out as on paper: go through the productions in order, using what is
//! known so far, until a round adds nothing. [`Analysis`] reaches the same sets faster.
//!
//! ```
//! use ll1_core::{notation, rounds};
//!
//! let grammar = notation::read("S -> A b \n A -> a | ε")?.grammar;
//! let first_of_s: Vec<_> = rounds::first(&grammar)?.iter().map(|r| r.sets[0].len()).collect();
//! assert_eq!(first_of_s, [0, 0, 2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use crate::limit::Budget;
use crate::{Analysis, Grammar, Production, Symbol, TerminalId, TerminalSet, TooLarge};

/// The most steps that all rounds may take: one for each symbol read and each set recorded.
pub const MAX_STEPS: usize = 2_000_000;

/// What is known after one round. Both lists are indexed by nonterminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Round {
    /// The FIRST or FOLLOW sets so far.
    pub sets: Vec<TerminalSet>,
    /// Whether the set also holds ε; never so for FOLLOW.
    pub has_empty: Vec<bool>,
}

/// The rounds of FIRST: entry 0 is the empty sets before any round, and the last entry is the last
/// round that added anything.
///
/// # Errors
///
/// If they take more than [`MAX_STEPS`].
pub fn first(grammar: &Grammar) -> Result<Vec<Round>, TooLarge> {
    until_stable(grammar, blank(grammar), |round, production| {
        let head = production.head.index();
        for symbol in &production.body {
            match symbol {
                Symbol::Terminal(id) => {
                    round.sets[head].insert(*id);
                    return;
                }
                Symbol::Nonterminal(id) => {
                    let first = round.sets[id.index()].clone();
                    round.sets[head].union_with(&first);
                    if !round.has_empty[id.index()] {
                        return;
                    }
                }
            }
        }
        round.has_empty[head] = true;
    })
}

/// The rounds of FOLLOW: entry 0 has only the end of input after each start symbol, and the last
/// entry is the last round that added anything.
///
/// # Errors
///
/// If they take more than [`MAX_STEPS`].
pub fn follow(grammar: &Grammar, analysis: &Analysis) -> Result<Vec<Round>, TooLarge> {
    let mut initial = blank(grammar);
    for start in grammar.starts() {
        initial.sets[start.index()].insert(TerminalId::END);
    }
    until_stable(grammar, initial, |round, production| {
        if !analysis.is_reachable(production.head) {
            return;
        }
        let mut after = round.sets[production.head.index()].clone();
        for &symbol in production.body.iter().rev() {
            if let Symbol::Nonterminal(id) = symbol {
                round.sets[id.index()].union_with(&after);
            }
            if !analysis.all_nullable(&[symbol]) {
                after = TerminalSet::new();
            }
            after.union_with(&analysis.first_of(&[symbol]));
        }
    })
}

fn blank(grammar: &Grammar) -> Round {
    let count = grammar.nonterminals().len();
    Round { sets: vec![TerminalSet::new(); count], has_empty: vec![false; count] }
}

fn until_stable(
    grammar: &Grammar,
    mut round: Round,
    apply: impl Fn(&mut Round, &Production),
) -> Result<Vec<Round>, TooLarge> {
    let mut budget = Budget::new(MAX_STEPS, "steps for the rounds of a fixed point");
    let mut rounds = Vec::new();
    while rounds.last() != Some(&round) {
        budget.spend(round.sets.len())?;
        rounds.push(round.clone());
        for (_, production) in grammar.productions() {
            budget.spend(1 + production.body.len())?;
            apply(&mut round, production);
        }
    }
    Ok(rounds)
}
