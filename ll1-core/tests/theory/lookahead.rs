//! Strong LL(k) sets.

use ll1_core::lookahead::{Lookahead, MAX_STEPS};
use ll1_core::{Analysis, ProductionId, TerminalId, notation};

use crate::oracle::{Bound, Languages, Sentences};
use crate::{grammar, random};

/// Every string of `k` tokens, or fewer that reach the end of input.
fn whole_set(lookahead: &mut Lookahead, id: ProductionId, k: usize) -> Sentences {
    let (mut set, mut prefixes) = (Sentences::new(), vec![vec![]]);
    while let Some(prefix) = prefixes.pop() {
        let next = lookahead.next(id, &prefix).unwrap();
        if prefix.len() == k || next.is_empty() {
            set.insert(prefix);
        } else {
            prefixes.extend(next.iter().map(|token| [&prefix[..], &[token]].concat()));
        }
    }
    set
}

#[test]
fn sets_match_their_definition() {
    for grammar in random::reduced_grammars(500) {
        let analysis = Analysis::new(&grammar);
        let mut lookahead = Lookahead::new(&grammar, &analysis);
        let guides = Languages::new(&grammar, Bound::CutAt(3)).guides();
        for ((id, _), guide) in grammar.productions().zip(guides) {
            assert_eq!(whole_set(&mut lookahead, id, 3), guide, "{}", notation::write(&grammar));
        }
    }
}

#[test]
fn the_least_k_is_the_first_with_disjoint_sets() {
    for grammar in random::reduced_grammars(400) {
        let expected = (1..=3).find(|&k| {
            let guides = Languages::new(&grammar, Bound::CutAt(k)).guides();
            grammar.productions().all(|(id, production)| {
                let mut earlier = grammar.alternatives(production.head).iter().filter(|&&p| p < id);
                earlier.all(|other| guides[other.index()].is_disjoint(&guides[id.index()]))
            })
        });
        let analysis = Analysis::new(&grammar);
        let found = Lookahead::new(&grammar, &analysis).least_k_of_grammar(3);
        assert_eq!(found, Ok(expected), "{}", notation::write(&grammar));
    }
}

#[test]
fn nothing_follows_the_end_or_a_wrong_prefix() {
    let grammar = grammar("S -> a");
    let analysis = Analysis::new(&grammar);
    let mut lookahead = Lookahead::new(&grammar, &analysis);
    let (only, a) = (ProductionId::new(0), TerminalId::new(1));
    assert!(lookahead.next(only, &[a]).unwrap().iter().eq([TerminalId::END]));
    assert!(lookahead.next(only, &[a, TerminalId::END]).unwrap().is_empty());
    assert!(lookahead.next(only, &[a, a]).unwrap().is_empty());
}

#[test]
fn an_exponential_trie_is_refused_and_other_rules_are_not() {
    let tokens: Vec<_> = (0..30).map(|n| format!("t{n}")).collect();
    let (six, any) = ("Any ".repeat(6), tokens.join(" | "));
    let grammar = grammar(&format!("Top -> {six} x | {six} y / Any -> {any}"));
    let analysis = Analysis::new(&grammar);
    let mut lookahead = Lookahead::new(&grammar, &analysis);
    let answers: Vec<_> = grammar.nonterminals().map(|id| lookahead.least_k(id, 7)).collect();
    assert_eq!(answers[0].unwrap_err().limit, MAX_STEPS);
    assert_eq!(answers[1], Ok(Some(1)));
}
