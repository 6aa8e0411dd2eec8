//! Where the next token has had a say in whether an action runs. If that token cannot stand there,
//! it may have cut short what the action saw, so the syntax error comes before the action's own.

use ll1_core::Symbol;
use ll1_core::graph::reachable;
use ll1_decide::Decided;

/// For each nonterminal, whether it can end without a token after its last choice.
pub(in crate::emit) struct OpenEnds(Vec<bool>);

impl OpenEnds {
    pub fn new(decided: &Decided) -> Self {
        let grammar = &decided.lowered.grammar;
        let (mut ended_by, mut empty) = (vec![Vec::new(); grammar.ids().len()], Vec::new());
        for id in grammar.ids() {
            for (_, alternative) in decided.live(id) {
                match alternative.body.symbols().last() {
                    None => empty.push(id.index()),
                    Some(Symbol::Nonterminal(last)) => ended_by[last.index()].push(id.index()),
                    Some(Symbol::Terminal(_)) => {}
                }
            }
        }
        Self(reachable(&ended_by, empty))
    }

    /// For an action after this symbol, or before its alternative's first.
    pub fn is_open_after(&self, symbol: Option<Symbol>) -> bool {
        match symbol {
            None => true,
            Some(Symbol::Nonterminal(id)) => self.0[id.index()],
            Some(Symbol::Terminal(_)) => false,
        }
    }
}
