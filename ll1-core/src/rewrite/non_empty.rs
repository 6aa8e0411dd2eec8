//! Splitting a symbol that can be empty into its two cases: left out, or not empty.
//!
//! The usual cure for left recursion behind empty rules is to remove every empty rule first. This
//! does the same only at the places that need it.

use std::collections::{BTreeMap, VecDeque};

use super::Action;
use super::draft::Draft;
use super::restore::Recipe;
use crate::{Analysis, Grammar, NonterminalId, ProductionId, Symbol, TooLarge};

/// Which sentences a nonterminal has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Emptiness {
    Never,
    Sometimes,
    Always,
}

pub(super) struct NonEmpty {
    emptiness: BTreeMap<NonterminalId, Emptiness>,
    /// For a nonterminal that is sometimes empty, the one that derives the rest of its language.
    twins: BTreeMap<NonterminalId, NonterminalId>,
    /// The nonterminals whose twins have no productions yet.
    undefined: VecDeque<NonterminalId>,
}

impl NonEmpty {
    pub(super) fn new(grammar: &Grammar, analysis: &Analysis) -> Self {
        let productive =
            grammar.filtered(|id| analysis.all_productive(&grammar.production(id).body));
        let sets = Analysis::new(&productive);
        let emptiness = grammar.nonterminals().filter(|&id| sets.is_nullable(id)).map(|id| {
            (id, if sets.first(id).is_empty() { Emptiness::Always } else { Emptiness::Sometimes })
        });
        Self { emptiness: emptiness.collect(), twins: BTreeMap::new(), undefined: VecDeque::new() }
    }

    /// Takes note of a new rule of the form `A' -> α A' | ε`.
    pub(super) fn add_repetition(&mut self, id: NonterminalId) {
        self.emptiness.insert(id, Emptiness::Sometimes);
    }

    /// How many of the symbols, from the front, can be empty.
    pub(super) fn nullable_prefix(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().take_while(|&&symbol| self.emptiness(symbol) != Emptiness::Never).count()
    }

    /// The production as an alternative of `head`, for the case that its symbols from `from` up to
    /// `solid` are empty and the one at `solid` is not. `None` if that one always is.
    pub(super) fn case(
        &mut self,
        draft: &mut Draft,
        head: NonterminalId,
        id: ProductionId,
        std::ops::Range { start: from, end: solid }: std::ops::Range<usize>,
    ) -> Result<Option<ProductionId>, TooLarge> {
        let mut body = draft.body(id).to_vec();
        if let Symbol::Nonterminal(whole) = body[solid] {
            match self.emptiness(body[solid]) {
                Emptiness::Never => {}
                Emptiness::Sometimes => body[solid] = Symbol::Nonterminal(self.twin(draft, whole)?),
                Emptiness::Always => return Ok(None),
            }
        }
        body.drain(from..solid);
        draft.add(head, body, id, Recipe::Shortened { whole: id, omitted: from..solid }).map(Some)
    }

    /// All the cases in which the production's symbols from `from` on are not all empty.
    pub(super) fn cases(
        &mut self,
        draft: &mut Draft,
        head: NonterminalId,
        id: ProductionId,
        from: usize,
    ) -> Result<Vec<ProductionId>, TooLarge> {
        let body = draft.body(id);
        let end = body.len().min(from + self.nullable_prefix(&body[from..]) + 1);
        (from..end)
            .filter_map(|solid| self.case(draft, head, id, from..solid).transpose())
            .collect()
    }

    /// Gives productions to the twins that have been used, and to those that these use.
    pub(super) fn define_twins(&mut self, draft: &mut Draft) -> Result<(), TooLarge> {
        while let Some(whole) = self.undefined.pop_front() {
            let twin = self.twins[&whole];
            let mut alternatives = Vec::new();
            for id in draft.alternatives(whole) {
                alternatives.extend(self.cases(draft, twin, id, 0)?);
            }
            draft.replace(twin, alternatives, Action::DefineNonEmpty(whole))?;
        }
        Ok(())
    }

    fn twin(&mut self, draft: &mut Draft, whole: NonterminalId) -> Result<NonterminalId, TooLarge> {
        if let Some(&twin) = self.twins.get(&whole) {
            return Ok(twin);
        }
        let twin = draft.add_helper(whole)?;
        self.twins.insert(whole, twin);
        self.undefined.push_back(whole);
        Ok(twin)
    }

    fn emptiness(&self, symbol: Symbol) -> Emptiness {
        let known = symbol.nonterminal().and_then(|id| self.emptiness.get(&id));
        known.copied().unwrap_or(Emptiness::Never)
    }
}
