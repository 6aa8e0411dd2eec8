//! Finds the grammar's brackets, which recovery skips over in pairs.

use indexmap::{IndexMap, IndexSet};
use ll1_core::graph::Components;
use ll1_core::{Symbol, TerminalId};
use ll1_decide::lower::Lowered;

/// Pairs of tokens that stand round recursion, where the first never comes without the second.
pub(in crate::emit) fn pairs(written: &Lowered) -> IndexSet<(TerminalId, TerminalId)> {
    let plain = written.grammar.plain();
    let mut uses = vec![Vec::new(); plain.nonterminals().len()];
    // For each token, the tokens that come after it in every production that has it.
    let mut always_after: IndexMap<TerminalId, IndexSet<TerminalId>> = IndexMap::new();
    for (_, production) in plain.productions() {
        let mut after = IndexSet::new();
        for &symbol in production.body.iter().rev() {
            match symbol {
                Symbol::Nonterminal(id) => uses[production.head.index()].push(id.index()),
                Symbol::Terminal(id) => {
                    always_after
                        .entry(id)
                        .or_insert_with(|| after.clone())
                        .retain(|it| after.contains(it));
                    after.insert(id);
                }
            }
        }
    }
    let cycles = Components::new(&uses);
    let mut pairs = IndexSet::new();
    for (_, production) in plain.productions() {
        let (mut open, mut enclosing) = (Vec::new(), 0);
        for &symbol in &production.body {
            match symbol {
                Symbol::Nonterminal(id)
                    if cycles.of[id.index()] == cycles.of[production.head.index()] =>
                {
                    enclosing = open.len()
                }
                Symbol::Nonterminal(_) => {}
                Symbol::Terminal(id) => {
                    match open[..enclosing].iter().rposition(|it| always_after[it].contains(&id)) {
                        Some(opener) => {
                            pairs.insert((open[opener], id));
                            open.truncate(opener);
                            enclosing = opener;
                        }
                        None => open.push(id),
                    }
                }
            }
        }
    }
    pairs
}
