//! Samples are sentences, and cover the grammar.

use crate::oracle::replay;
use crate::{doubling, grammar, random};
use ll1_core::sample::Sampler;
use ll1_core::{NonterminalId, Tree};
use std::collections::BTreeSet;

const START: NonterminalId = NonterminalId::new(0);

#[test]
fn each_sample_uses_a_new_production_until_all_are_used() {
    for (seed, grammar) in (0..).zip(random::reduced_grammars(2000)) {
        let (mut sampler, mut used) = (Sampler::new(&grammar, START, seed), BTreeSet::new());
        while sampler.has_more_to_cover() {
            let tree = sampler.sample(|tree| Some(tree.clone())).unwrap().unwrap();
            let (sentence, productions) = replay(&grammar, &tree);
            assert!(tree.terminals().eq(sentence));
            let before = used.len();
            used.extend(productions.into_iter().map(|(id, _)| id));
            assert!(used.len() > before, "{grammar:?}");
        }
        assert_eq!(used.len(), grammar.productions().len(), "{grammar:?}");
    }
}

#[test]
fn a_production_that_is_always_refused_is_left_out() {
    let grammar = grammar("S -> a S | b | c");
    let mut sampler = Sampler::new(&grammar, START, 0);
    while sampler.has_more_to_cover() {
        let without_c = |tree: &Tree| tree.terminals().all(|id| id.index() != 3).then_some(());
        assert_eq!(sampler.sample(without_c), Ok(Some(())));
    }
    assert_eq!(sampler.unused().map(|id| id.index()).collect::<Vec<_>>(), [2]);
}

#[test]
fn empty_and_huge_languages_give_no_sample() {
    assert_eq!(Sampler::new(&grammar("S -> a S"), START, 0).sample(|_| Some(())), Ok(None));
    assert!(Sampler::new(&grammar(&doubling("a")), START, 0).sample(|_| Some(())).is_err());
}
