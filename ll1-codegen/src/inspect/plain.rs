//! A lowered grammar as a textbook would have it.

use ll1_core::{Grammar, NonterminalId, Symbol};
use ll1_decide::lower::Lowered;
use ll1_model::{self as model, Token};

/// Plain productions. Groups, repetitions and operator loops are further nonterminals, named after
/// their rule with primes. A literal is named by its text.
#[derive(Clone, Debug)]
pub struct Plain {
    /// The productions, with the `pub` rules as start symbols.
    pub grammar: Grammar,
    /// For each nonterminal, the index of the rule that it is, or is a part of.
    pub rules: Vec<usize>,
}

impl Plain {
    /// Leaves out the nonterminals that a rewrite has emptied, and puts each part after its rule.
    pub(super) fn new(lowered: &Lowered) -> Self {
        let source = lowered.grammar.plain();
        let mut is_kept = vec![false; source.nonterminals().len()];
        let bodies = source.productions().flat_map(|(_, production)| &production.body);
        let used = bodies.filter_map(|symbol| symbol.nonterminal());
        let heads = source.productions().map(|(_, production)| production.head);
        for id in used.chain(heads).chain(source.starts().iter().copied()) {
            is_kept[id.index()] = true;
        }
        let mut kept: Vec<_> = source.nonterminals().filter(|id| is_kept[id.index()]).collect();
        let rule = |&id: &NonterminalId| lowered.grammar[id].owner.index();
        kept.sort_by_key(rule);
        let grammar = relabelled(lowered.model, &source, &kept);
        Self { grammar, rules: kept.iter().map(rule).collect() }
    }
}

/// The `kept` nonterminals of `source` in that order, over terminals named by [`terminal_name`].
pub(super) fn relabelled(
    model: &model::Grammar,
    source: &Grammar,
    kept: &[NonterminalId],
) -> Grammar {
    let mut grammar = Grammar::new();
    for token in &model.tokens {
        grammar.add_terminal(terminal_name(token));
    }
    let mut new_ids: Vec<_> = source.nonterminals().collect();
    for &id in kept {
        new_ids[id.index()] = grammar.add_nonterminal(source.nonterminal_name(id));
    }
    let renumber = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(id) => Symbol::Nonterminal(new_ids[id.index()]),
        Symbol::Terminal(_) => symbol,
    };
    for &id in kept.iter().flat_map(|&head| source.alternatives(head)) {
        let production = source.production(id);
        let body = production.body.iter().map(renumber).collect();
        grammar.add_production(new_ids[production.head.index()], body, production.origin);
    }
    for start in source.starts() {
        grammar.add_start(new_ids[start.index()]);
    }
    grammar
}

/// `+` for `"+"`, and `NUM` for `NUM`.
pub(super) fn terminal_name(token: &Token) -> &str {
    if token.is_literal && token.written.contains('"') { &token.display } else { &token.written }
}
