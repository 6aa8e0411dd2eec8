//! Strong LL(k): telling alternatives apart by their next `k` tokens.
//!
//! Whole FIRSTₖ and FOLLOWₖ sets grow like the `k`th power of the number of terminals, so they are
//! never built. [`Lookahead::next`] extends one prefix by one token, and a caller goes deeper only
//! where alternatives still collide.

mod recogniser;

use crate::limit::Budget;
use crate::{Analysis, Grammar, NonterminalId, ProductionId, TerminalId, TerminalSet};
use recogniser::{Recogniser, StateId};
use std::collections::BTreeMap;
use std::collections::HashMap;

pub use crate::TooLarge;

/// The most steps that one [`Lookahead`] spends on the productions of one nonterminal.
pub const MAX_STEPS: usize = 500_000;

/// The strong LL(k) sets of a grammar, worked out as they are asked for and then remembered.
///
/// ```
/// use ll1_core::lookahead::Lookahead;
/// use ll1_core::{Analysis, notation};
///
/// let grammar = notation::read("S -> a c | a S b")?.grammar;
/// let analysis = Analysis::new(&grammar);
/// let mut lookahead = Lookahead::new(&grammar, &analysis);
///
/// let nested = grammar.alternatives(grammar.starts()[0])[1];
/// let a = lookahead.next(nested, &[])?.iter().next().unwrap();
/// assert!(lookahead.next(nested, &[a])?.iter().eq([a]));
/// assert_eq!(lookahead.least_k_of_grammar(4)?, Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Lookahead<'a> {
    grammar: &'a Grammar,
    recogniser: Recogniser<'a>,
    roots: BTreeMap<ProductionId, StateId>,
    successors: HashMap<(StateId, TerminalId), StateId>,
    /// One for each nonterminal, so that no answer depends on what was asked about the others.
    budgets: Vec<Budget>,
}

impl<'a> Lookahead<'a> {
    /// Prepares for questions about any grammar, left-recursive or not.
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let budget = Budget::new(MAX_STEPS, "steps of lookahead for one rule");
        Self {
            grammar,
            recogniser: Recogniser::new(grammar, analysis),
            roots: BTreeMap::new(),
            successors: HashMap::new(),
            budgets: vec![budget; grammar.nonterminals().len()],
        }
    }

    /// The terminals `t` such that `prefix` and then `t` begins a string of the production's body
    /// followed by anything that can follow its head. For the empty prefix this is the guide set.
    /// Nothing comes after [`TerminalId::END`].
    ///
    /// # Errors
    ///
    /// Once the calls for this production's head have taken [`MAX_STEPS`] in all. Every call takes
    /// at least one, so a search that calls this in a loop is bounded too.
    pub fn next(
        &mut self,
        production: ProductionId,
        prefix: &[TerminalId],
    ) -> Result<TerminalSet, TooLarge> {
        let budget = &mut self.budgets[self.grammar.production(production).head.index()];
        budget.spend(1 + prefix.len())?;
        let recogniser = &mut self.recogniser;
        let mut state =
            *self.roots.entry(production).or_insert_with(|| recogniser.start(production));
        for &token in prefix {
            if token == TerminalId::END || !recogniser.expected(state).contains(token) {
                return Ok(TerminalSet::new());
            }
            state = match self.successors.get(&(state, token)) {
                Some(&known) => known,
                None => {
                    let successor = recogniser.read(state, token, budget)?;
                    self.successors.insert((state, token), successor);
                    successor
                }
            };
        }
        Ok(recogniser.expected(state).clone())
    }

    /// The least number of tokens, from 1 to `bound`, that always tells the given alternatives of
    /// one nonterminal apart; `None` if `bound` tokens do not.
    ///
    /// # Errors
    ///
    /// As for [`Lookahead::next`].
    pub fn least_k_among(
        &mut self,
        alternatives: &[ProductionId],
        bound: usize,
    ) -> Result<Option<usize>, TooLarge> {
        let mut least = 1;
        // Depth first: when no `k` will do, one long collision says so at once.
        let mut collisions = vec![(Vec::new(), alternatives.to_vec())];
        while let Some((prefix, rivals)) = collisions.pop() {
            if prefix.len() >= bound || prefix.last() == Some(&TerminalId::END) {
                return Ok(None);
            }
            least = least.max(prefix.len() + 1);
            let (mut seen, mut shared) = (TerminalSet::new(), TerminalSet::new());
            let mut sets = Vec::new();
            for id in rivals {
                let next = self.next(id, &prefix)?;
                shared.union_with(&seen.intersection(&next));
                seen.union_with(&next);
                sets.push((id, next));
            }
            for token in shared.iter() {
                let left = sets.iter().filter(|(_, next)| next.contains(token)).map(|&(id, _)| id);
                collisions.push(([&prefix[..], &[token]].concat(), left.collect()));
            }
        }
        Ok(Some(least))
    }

    /// The least `k`, from 1 to `bound`, for which the nonterminal has no strong LL(k) conflict.
    ///
    /// # Errors
    ///
    /// As for [`Lookahead::next`].
    pub fn least_k(
        &mut self,
        head: NonterminalId,
        bound: usize,
    ) -> Result<Option<usize>, TooLarge> {
        self.least_k_among(self.grammar.alternatives(head), bound)
    }

    /// The least `k`, from 1 to `bound`, for which the whole grammar is strong LL(k).
    ///
    /// # Errors
    ///
    /// As for [`Lookahead::next`].
    pub fn least_k_of_grammar(&mut self, bound: usize) -> Result<Option<usize>, TooLarge> {
        let mut least = 1;
        for head in self.grammar.nonterminals() {
            let Some(k) = self.least_k(head, bound)? else { return Ok(None) };
            least = least.max(k);
        }
        Ok(Some(least))
    }
}
