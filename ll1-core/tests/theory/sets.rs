//! Nullable, FIRST, FOLLOW, their rounds, shortest sentences and trees.

use ll1_core::{
    Analysis, Shortest, Symbol, Table, TerminalId, TerminalSet, Tree, notation, rounds,
};

use crate::oracle::{Bound, Languages, Sentences};
use crate::{doubling, grammar, random, rule, spelled};

fn fronts(sentences: &Sentences) -> TerminalSet {
    sentences.iter().filter_map(|sentence| sentence.first().copied()).collect()
}

fn follow(text: &str, name: &str) -> String {
    let grammar = grammar(text);
    spelled(&grammar, Analysis::new(&grammar).follow(rule(&grammar, name)).iter())
}

#[test]
fn follow_goes_round_mutual_recursion() {
    assert_eq!(follow("S -> X ; / X -> a Y | ε / Y -> b X | ε", "Y"), ";");
}

#[test]
fn follow_looks_past_what_can_be_empty() {
    assert_eq!(follow("S -> A B c / A -> a / B -> b | ε", "A"), "c b");
}

#[test]
fn unreachable_rules_add_nothing_to_follow() {
    assert_eq!(follow("S -> A x / A -> a / Lost -> A y", "A"), "x");
}

#[test]
fn the_end_of_input_selects_a_start_that_is_empty_through_another_rule() {
    let grammar = grammar("Top -> Opt / Opt -> k | ε");
    let table = Table::new(&grammar, &Analysis::new(&grammar));
    let cells = ["Top", "Opt"].map(|name| table.cell(rule(&grammar, name), TerminalId::END));
    let tree = Tree::from_leftmost(&grammar, &cells.concat()).unwrap();
    assert_eq!(tree.bracketed(&grammar), "Top(Opt())");
}

#[test]
fn useless_rules_are_listed() {
    let grammar = grammar("S -> a | Loop / Loop -> b Loop / Lost -> c");
    let analysis = Analysis::new(&grammar);
    assert!(analysis.unproductive().eq([rule(&grammar, "Loop")]));
    assert!(analysis.unreachable().eq([rule(&grammar, "Lost")]));
}

#[test]
fn sets_match_their_definitions() {
    for grammar in random::reduced_grammars(1500) {
        let (analysis, text) = (Analysis::new(&grammar), notation::write(&grammar));
        let oracle = Languages::new(&grammar, Bound::CutAt(1));
        for (id, follow) in grammar.nonterminals().zip(oracle.follows()) {
            let first = oracle.of(&[Symbol::Nonterminal(id)]);
            assert_eq!(analysis.is_nullable(id), first.contains(&vec![]), "{text}");
            assert_eq!(analysis.first(id), &fronts(&first), "{text}");
            assert_eq!(analysis.follow(id), &fronts(&follow), "{text}");
        }
        for ((id, _), guide) in grammar.productions().zip(oracle.guides()) {
            assert_eq!(analysis.guide(id), &fronts(&guide), "{text}");
        }
    }
}

#[test]
fn rounds_end_at_the_sets() {
    for grammar in random::grammars(1000) {
        let analysis = Analysis::new(&grammar);
        let first = rounds::first(&grammar).unwrap().pop().unwrap();
        let follow = rounds::follow(&grammar, &analysis).unwrap().pop().unwrap();
        for id in grammar.nonterminals() {
            assert_eq!(&first.sets[id.index()], analysis.first(id));
            assert_eq!(first.has_empty[id.index()], analysis.is_nullable(id));
            assert_eq!(&follow.sets[id.index()], analysis.follow(id));
        }
    }
}

#[test]
fn first_climbs_one_rule_a_round() {
    let grammar = grammar("E -> T + / T -> F * / F -> id");
    let rounds = rounds::first(&grammar).unwrap();
    let sizes = rounds.iter().map(|round| round.sets.iter().map(TerminalSet::len).collect());
    assert_eq!(sizes.collect::<Vec<Vec<_>>>(), [[0, 0, 0], [0, 0, 1], [0, 1, 1], [1, 1, 1]]);
}

#[test]
fn too_many_rounds_are_refused() {
    let chain: String = (0..1500).map(|n| format!("rule{n} -> rule{} / ", n + 1)).collect();
    let error = rounds::first(&grammar(&format!("{chain}rule1500 -> x"))).unwrap_err();
    assert_eq!(error.limit, rounds::MAX_STEPS);
}

#[test]
fn shortest_sentences_are_sentences_and_none_is_shorter() {
    for grammar in random::grammars(600) {
        let (shortest, analysis) = (Shortest::new(&grammar), Analysis::new(&grammar));
        let oracle = Languages::new(&grammar, Bound::DropBeyond(3));
        for id in grammar.nonterminals() {
            let symbols = [Symbol::Nonterminal(id)];
            let (found, all) = (shortest.sentence(&symbols), oracle.of(&symbols));
            assert_eq!(found.is_some(), analysis.is_productive(id));
            let found = found.filter(|sentence| sentence.len() <= 3);
            assert_eq!(found.as_ref().map(Vec::len), all.iter().map(Vec::len).min());
            assert!(found.is_none_or(|sentence| all.contains(&sentence)));
        }
    }
}

#[test]
fn an_exponential_derivation_is_not_written_out() {
    for (last, length) in [("x", usize::MAX), ("ε", 0)] {
        let grammar = grammar(&doubling(last));
        let (shortest, start) =
            (Shortest::new(&grammar), [Symbol::Nonterminal(grammar.starts()[0])]);
        assert_eq!(shortest.length(&start), Some(length));
        assert_eq!(shortest.derivation(&start), None);
    }
}

#[test]
fn a_tree_is_built_only_from_a_whole_derivation() {
    let grammar = grammar("S -> A S | ε / A -> a");
    let ids: Vec<_> = grammar.productions().map(|(id, _)| id).collect();
    let (more, done, a) = (ids[0], ids[1], ids[2]);
    let tree = Tree::from_leftmost(&grammar, &[more, a, done]).unwrap();
    assert!(tree.children(0).eq([1, 3]));
    assert_eq!(Tree::from_reductions(&grammar, &[a, done, more]), Some(tree));
    for wrong in [&[][..], &[more, a], &[more, done, a], &[done, done], &[done, a, more]] {
        assert_eq!(Tree::from_leftmost(&grammar, wrong), None);
        assert_eq!(Tree::from_reductions(&grammar, wrong), None);
    }
}
