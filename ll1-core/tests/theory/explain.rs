//! Explanations of conflicts.

use ll1_core::explain::{Explainer, Explanation};
use ll1_core::{Analysis, Conflict, Grammar, Symbol, TerminalId, conflicts, notation};

use crate::{doubling, grammar, oracle, random, spelled};

fn all_conflicts(grammar: &Grammar) -> Vec<Conflict> {
    conflicts(grammar, &Analysis::new(grammar)).collect()
}

/// The first conflict as `prefix . token: example | example`, and its ambiguous input.
fn first_conflict(text: &str) -> (String, Option<String>) {
    let grammar = grammar(text);
    let (mut explainer, conflict) = (Explainer::new(&grammar), &all_conflicts(&grammar)[0]);
    let Explanation { prefix, token, examples, .. } = explainer.explain(conflict).unwrap();
    let [one, other] = examples.map(|tree| spelled(&grammar, tree.terminals()));
    let (prefix, token) = (spelled(&grammar, prefix), grammar.terminal_name(token));
    let ambiguity = explainer.ambiguity(conflict).map(|found| spelled(&grammar, found.sentence));
    (format!("{prefix} . {token}: {one} | {other}"), ambiguity)
}

#[test]
fn the_prefix_is_one_after_which_the_token_can_follow() {
    let found = first_conflict("S -> A x | p q A a / A -> a | ε");
    assert_eq!(found, ("p q . a: p q a a | p q a".into(), None));
}

#[test]
fn classic_ambiguities_are_found() {
    for (text, sentence) in [
        ("S -> i S e S | i S | a", "i i a e a"),
        ("S -> i S Else | a / Else -> e S | ε", "i i a e a"),
        ("E -> E + E | n", "n + n + n"),
        ("S -> A | B / A -> a | ε / B -> b | ε", ""),
    ] {
        assert_eq!(first_conflict(text).1.as_deref(), Some(sentence), "{text}");
    }
}

#[test]
fn unbounded_lookahead_is_not_called_ambiguous() {
    let found = first_conflict("A -> a B | a C / B -> a B | b / C -> a C | c");
    assert_eq!(found, (" . a: a b | a c".into(), None));
}

#[test]
fn a_conflict_under_thirteen_precedence_levels_is_proved_ambiguous() {
    let levels: String = (0..13)
        .map(|n| format!("e{n} -> e{0} t{n} / t{n} -> op{n} e{0} t{n} | ε / ", n + 1))
        .collect();
    let (_, ambiguity) = first_conflict(&format!("{levels}e13 -> n | ( e0 ) | - e12"));
    assert_eq!(ambiguity.as_deref(), Some("- n op12 n"));
    let (_, ambiguity) = first_conflict(&format!("{levels}e13 -> if e0 else e0 | if e0 | n"));
    assert!(ambiguity.is_some());
}

#[test]
fn hundreds_of_conflicts_are_all_explained() {
    let operators: String = (0..30).map(|n| format!("Expr op{n} Expr | ")).collect();
    let grammar = grammar(&format!("Expr -> {operators}n"));
    let (mut explainer, conflicts) = (Explainer::new(&grammar), all_conflicts(&grammar));
    assert_eq!(conflicts.len(), 465);
    assert!(explainer.ambiguity(&conflicts[0]).is_some());
    for conflict in &conflicts {
        assert!(explainer.explain(conflict).is_some());
        assert!(explainer.ambiguity(conflict).is_none_or(|found| found.sentence.len() == 5));
    }
}

#[test]
fn a_conflict_that_no_short_input_reaches_has_no_explanation() {
    let far = format!("S -> A0 B / B -> b | b c / {}", doubling("x"));
    for text in ["S -> a / Lost -> b | b c", "S -> b | b Loop / Loop -> c Loop", &far] {
        let grammar = grammar(text);
        assert_eq!(Explainer::new(&grammar).explain(&all_conflicts(&grammar)[0]), None);
    }
}

fn check_follow_chain(grammar: &Grammar, conflict: &Conflict, explanation: &Explanation) {
    let Some(chain) = &explanation.follow_chain else { return };
    let (analysis, at_end) = (Analysis::new(grammar), explanation.token == TerminalId::END);
    let mut head = conflict.head;
    for (index, at) in chain.iter().enumerate() {
        let production = grammar.production(at.production);
        let rest = &production.body[at.position + 1..];
        assert_eq!(production.body[at.position], Symbol::Nonterminal(head));
        if at_end || index + 1 < chain.len() {
            assert!(analysis.all_nullable(rest));
        } else {
            assert!(analysis.first_of(rest).contains(explanation.token));
        }
        head = production.head;
    }
    assert!(if at_end { head == grammar.starts()[0] } else { !chain.is_empty() });
}

#[test]
fn every_conflict_of_a_reduced_grammar_has_true_examples() {
    for grammar in random::reduced_grammars(1500) {
        let (mut explainer, text) = (Explainer::new(&grammar), notation::write(&grammar));
        for conflict in all_conflicts(&grammar) {
            let explanation = explainer.explain(&conflict).expect(&text);
            let Explanation { prefix, token, examples, .. } = &explanation;
            assert!(conflict.tokens.contains(*token), "{text}");
            for (tree, side) in examples.iter().zip(conflict.productions) {
                let (mut sentence, applied) = oracle::replay(&grammar, tree);
                sentence.push(TerminalId::END);
                assert!(sentence.starts_with(&[&prefix[..], &[*token]].concat()), "{text}");
                assert!(applied.contains(&(side, prefix.len())), "{text}");
            }
            check_follow_chain(&grammar, &conflict, &explanation);
        }
    }
}

#[test]
fn ambiguity_is_claimed_only_with_two_derivations_and_found_in_small_grammars() {
    let (mut ambiguous, mut missed) = (0, 0);
    for grammar in random::grammars(300) {
        let mut explainer = Explainer::new(&grammar);
        let found = all_conflicts(&grammar).iter().find_map(|c| explainer.ambiguity(c));
        if let Some(found) = &found {
            assert_ne!(found.trees[0], found.trees[1]);
            for tree in &found.trees {
                assert_eq!(oracle::replay(&grammar, tree).0, found.sentence);
            }
        }
        let mut sentences = oracle::Sentences::new();
        if !oracle::trees(&grammar, 40).iter().all(|t| sentences.insert(t.terminals().collect())) {
            ambiguous += 1;
            missed += usize::from(found.is_none());
        }
    }
    assert!(ambiguous > 50 && missed == 0, "{missed} of {ambiguous}");
}
