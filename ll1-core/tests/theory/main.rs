//! The algorithms of `ll1-core` on worked examples, and against naive oracles on random grammars.

mod conflicts;
mod explain;
mod history;
mod lookahead;
mod oracle;
mod parse;
mod random;
mod regular;
mod rewrite;
mod sample;
mod sets;

use ll1_core::{Grammar, NonterminalId, TerminalId, notation};

/// Reads textbook notation, with ` / ` between rules.
fn grammar(text: &str) -> Grammar {
    notation::read(&text.replace(" / ", "\n")).unwrap().grammar
}

fn rule(grammar: &Grammar, name: &str) -> NonterminalId {
    grammar.nonterminals().find(|&id| grammar.nonterminal_name(id) == name).unwrap()
}

fn spelled(grammar: &Grammar, terminals: impl IntoIterator<Item = TerminalId>) -> String {
    terminals.into_iter().map(|id| grammar.terminal_name(id)).collect::<Vec<_>>().join(" ")
}

/// `A0 -> A1 A1`, and so on down to `last`, which the shortest sentence has 2⁸⁰ times.
fn doubling(last: &str) -> String {
    let rules: String = (0..80).map(|n| format!("A{n} -> A{0} A{0} / ", n + 1)).collect();
    format!("{rules}A80 -> {last}")
}
