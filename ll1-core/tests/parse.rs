//! The parsers, the sampler and the automata against languages that are listed by brute force.

use ll1_core::parse::{self, Failure, Run};
use ll1_core::regular::{Dfa, State};
use ll1_core::sample::Sampler;
use ll1_core::{Analysis, Grammar, LeftRecursion, NonterminalId, Origin, Symbol, Table};
use ll1_core::{TerminalId, Tree, notation};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::collections::BTreeSet;

type Sentence = Vec<TerminalId>;

const START: NonterminalId = NonterminalId::new(0);
const LONGEST: usize = 5;

/// Three nonterminals over two terminals.
fn grammars() -> impl Strategy<Value = Grammar> {
    let bodies = prop::collection::vec(prop::collection::vec(0..7_usize, 0..4), 1..3);
    prop::collection::vec(bodies, 3).prop_map(|rules| {
        let mut grammar = Grammar::new();
        let terminals = ["a", "b"].map(|name| Symbol::Terminal(grammar.add_terminal(name)));
        let heads = ["S", "A", "B"].map(|name| grammar.add_nonterminal(name));
        let symbol = |&pick: &usize| {
            heads.get(pick).map_or(terminals[pick % 2], |&id| Symbol::Nonterminal(id))
        };
        for (&head, bodies) in heads.iter().zip(rules) {
            for body in bodies {
                grammar.add_production(head, body.iter().map(symbol).collect(), Origin::new(0));
            }
        }
        grammar.add_start(START);
        grammar
    })
}

/// Every sentence of up to `LONGEST` terminals, by concatenating until nothing is new.
fn language(grammar: &Grammar) -> BTreeSet<Sentence> {
    let mut known = vec![BTreeSet::<Sentence>::new(); grammar.nonterminals().len()];
    loop {
        let before = known.clone();
        for (_, production) in grammar.productions() {
            let mut made = BTreeSet::from([Vec::new()]);
            for &symbol in &production.body {
                let endings = match symbol {
                    Symbol::Terminal(id) => BTreeSet::from([vec![id]]),
                    Symbol::Nonterminal(id) => known[id.index()].clone(),
                };
                let pairs = made.iter().flat_map(|a| endings.iter().map(move |b| [&a[..], b]));
                let short = pairs.filter(|[a, b]| a.len() + b.len() <= LONGEST);
                made = short.map(|pair| pair.concat()).collect();
            }
            known[production.head.index()].extend(made);
        }
        if known == before {
            return known.swap_remove(0);
        }
    }
}

fn all_inputs() -> impl Iterator<Item = Sentence> {
    let spell =
        |length, bits: usize| (0..length).map(move |i| TerminalId::new(1 + (bits >> i & 1)));
    (0..=LONGEST).flat_map(move |n| (0..1 << n).map(move |bits| spell(n, bits).collect()))
}

fn sentence(run: &Run) -> Option<Sentence> {
    assert!(!matches!(run.outcome, Err(Failure::TooLarge(_))));
    run.outcome.as_ref().ok().map(|tree| tree.terminals().collect())
}

fn automata() -> impl Strategy<Value = Dfa> {
    let next = prop::collection::vec(prop::option::weighted(0.8, 0..3_usize), 2);
    let state = (any::<bool>(), next).prop_map(|(is_accepting, next)| State { is_accepting, next });
    prop::collection::vec(state, 3).prop_map(|states| Dfa { states })
}

fn accepted_from(dfa: &Dfa, start: usize) -> BTreeSet<Sentence> {
    let step = |state: usize, id: &TerminalId| dfa.states[state].next[id.index() - 1];
    let end = |input: &Sentence| input.iter().try_fold(start, step);
    all_inputs().filter(|input| end(input).is_some_and(|s| dfa.states[s].is_accepting)).collect()
}

proptest! {
    #![proptest_config(Config {
        cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn both_parsers_accept_exactly_the_language(grammar in grammars()) {
        let analysis = Analysis::new(&grammar);
        prop_assume!(LeftRecursion::new(&grammar, &analysis).is_empty());
        let is_ll1 = !Table::new(&grammar, &analysis).has_conflicts();
        let language = language(&grammar);
        for input in all_inputs() {
            let expected = language.get(&input).cloned();
            let searched = parse::with_backtracking(&grammar, START, &input, 50_000);
            // An ambiguous grammar can have millions of ways to fail.
            prop_assume!(is_ll1 || !matches!(searched.outcome, Err(Failure::TooLarge(_))));
            let predicted = parse::with_table(&grammar, &analysis, START, &input);
            prop_assert_eq!(&sentence(&searched), &expected);
            if is_ll1 {
                // The same tree, or the same position and expected set.
                prop_assert_eq!(searched.outcome, predicted.outcome);
            } else if let Some(sentence) = sentence(&predicted) {
                prop_assert_eq!(Some(sentence), expected);
            }
        }
    }

    #[test]
    fn samples_are_sentences_and_cover_every_production(grammar in grammars(), seed: u64) {
        let analysis = Analysis::new(&grammar);
        prop_assume!(analysis.unproductive().count() == 0);
        let language = language(&grammar);
        let (mut sampler, mut used) = (Sampler::new(&grammar, START, seed), BTreeSet::new());
        for _ in grammar.productions() {
            let tree: Tree = sampler.sample(|tree| Some(tree.clone())).unwrap().unwrap();
            let sentence: Sentence = tree.terminals().collect();
            prop_assert!(sentence.len() > LONGEST || language.contains(&sentence));
            used.extend(tree.leftmost());
        }
        let reachable = grammar.productions().filter(|(_, p)| analysis.is_reachable(p.head));
        prop_assert_eq!(used, reachable.map(|(id, _)| id).collect());
        prop_assert!(!sampler.has_more_to_cover());
    }

    #[test]
    fn a_minimal_automaton_keeps_its_language_and_has_no_twin_states(dfa in automata()) {
        let expected = accepted_from(&dfa, 0);
        let minimal = dfa.minimal();
        prop_assert_eq!(minimal.is_none(), expected.is_empty());
        if let Some(minimal) = minimal {
            let futures = (0..minimal.states.len()).map(|state| accepted_from(&minimal, state));
            let futures: BTreeSet<_> = futures.filter(|future| !future.is_empty()).collect();
            prop_assert_eq!(futures.len(), minimal.states.len());
            let grammar = minimal.to_grammar(&[vec!["a".into()], vec!["b".into()]]);
            prop_assert_eq!(language(&grammar), expected);
            prop_assert!(!Table::new(&grammar, &Analysis::new(&grammar)).has_conflicts());
        }
    }
}

#[test]
fn long_input_needs_no_stack() {
    let grammar = notation::read("S -> a S | ε").unwrap().grammar;
    let input = vec![TerminalId::new(1); 100_000];
    let predicted = parse::with_table(&grammar, &Analysis::new(&grammar), START, &input);
    assert_eq!(sentence(&predicted).as_ref(), Some(&input));
    assert_eq!(
        parse::with_backtracking(&grammar, START, &input, 1_000_000).outcome,
        predicted.outcome
    );
}

#[test]
fn left_recursion_ends_at_the_step_limit() {
    let grammar = notation::read("S -> S a | a").unwrap().grammar;
    let input = [TerminalId::new(1)];
    let predicted = parse::with_table(&grammar, &Analysis::new(&grammar), START, &input);
    for run in [predicted, parse::with_backtracking(&grammar, START, &input, 1000)] {
        assert!(matches!(run.outcome, Err(Failure::TooLarge(_))));
    }
}

#[test]
fn the_sampler_gives_up_on_what_is_refused_or_huge() {
    let grammar = notation::read("S -> a S | b | c").unwrap().grammar;
    let mut sampler = Sampler::new(&grammar, START, 0);
    while sampler.has_more_to_cover() {
        let without_c = |tree: &Tree| tree.terminals().all(|id| id.index() != 3).then_some(());
        assert_eq!(sampler.sample(without_c), Ok(Some(())));
    }
    assert_eq!(sampler.unused().map(|id| id.index()).collect::<Vec<_>>(), [2]);

    let doubling: String = (0..40).map(|i| format!("A{i} -> A{0} A{0}\n", i + 1)).collect();
    let grammar = notation::read(&(doubling + "A40 -> a")).unwrap().grammar;
    assert!(Sampler::new(&grammar, START, 0).sample(|_| Some(())).is_err());
}
