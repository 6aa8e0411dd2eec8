//! What the command does for a grammar in textbook notation that the generator does for its own.

pub mod choices;
pub mod findings;
pub mod translate;

// It is copied into generated parsers, and compiled here only to be checked.
#[cfg(test)]
#[allow(dead_code)]
mod derivation;

use ll1_codegen::inspect::{Diagram, Shape};
use ll1_core::{Analysis, Grammar, LeftRecursion, Symbol, Table};

/// Whether the grammar has neither conflicts nor left recursion.
pub fn is_ll1(grammar: &Grammar) -> bool {
    let analysis = Analysis::new(grammar);
    !Table::new(grammar, &analysis).has_conflicts()
        && LeftRecursion::new(grammar, &analysis).is_empty()
}

/// One diagram for each nonterminal, with its alternatives as they are written.
pub fn diagrams(grammar: &Grammar) -> Vec<Diagram> {
    let item = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(id) => Shape::Token(grammar.terminal_name(id).into()),
        Symbol::Nonterminal(id) => Shape::Rule(id.index()),
    };
    let sequence =
        |&id: &_| Shape::Sequence(grammar.production(id).body.iter().map(item).collect());
    let diagram = |head| Diagram {
        name: grammar.nonterminal_name(head).into(),
        shape: Shape::Choice(grammar.alternatives(head).iter().map(sequence).collect()),
    };
    grammar.nonterminals().map(diagram).collect()
}
