//! The least that recovery must make up to finish each nonterminal.

use super::Decided;
use ll1_core::marked::Role;
use ll1_core::{Grammar, Origin, Shortest, Symbol};
use ll1_model::Diagnostic;

/// The longest that a rule's shortest input may be, in a grammar that recovers.
const MAX_MADE_UP_TOKENS: usize = 10_000;

impl Decided<'_> {
    /// Without the alternatives that are never taken. An origin is a position among the rest.
    fn live_grammar(&self) -> Grammar {
        let mut live = Grammar::new();
        self.plain.terminals().skip(1).for_each(|_| _ = live.add_terminal(""));
        self.plain.nonterminals().for_each(|_| _ = live.add_nonterminal(""));
        for id in self.plain.nonterminals() {
            for (position, (_, alternative)) in self.live(id).enumerate() {
                live.add_production(
                    id,
                    alternative.body.symbols().collect(),
                    Origin::new(position),
                );
            }
        }
        live
    }

    /// For each nonterminal, which of its live alternatives has the shortest input.
    pub fn shortest_alternatives(&self) -> Vec<usize> {
        let live = self.live_grammar();
        let shortest = Shortest::new(&live);
        let position =
            |id| shortest.production(id).map_or(0, |it| live.production(it).origin.index());
        live.nonterminals().map(position).collect()
    }

    /// An error if recovery could have to make up more than is reasonable.
    pub fn check_completions(&self) -> Option<Diagnostic> {
        let (live, grammar) = (self.live_grammar(), &self.lowered.grammar);
        let shortest = Shortest::new(&live);
        let in_use = grammar.ids().filter(|&id| !grammar[id].alternatives.is_empty());
        let length = |id| shortest.length(&[Symbol::Nonterminal(id)]).unwrap_or(usize::MAX);
        let too_long = in_use.filter(|&id| length(id) > MAX_MADE_UP_TOKENS);
        let id = too_long.min_by_key(|&id| (grammar[id].role != Role::Rule, length(id)))?;
        let rule = self.lowered.rule_of(id);
        let message = format!("rule `{}` is too long to recover from", rule.name);
        let label = match shortest.production(id) {
            Some(_) => format!("its shortest input has more than {MAX_MADE_UP_TOKENS} tokens"),
            None => "after some inputs, a `#[prefer]` leaves it no way to end".to_owned(),
        };
        let note =
            "`#[recover]` and `#![tree]` make up the shortest input of a rule that is missing";
        Some(Diagnostic::error("too-long-to-recover", message).label(rule.place, label).note(note))
    }
}
