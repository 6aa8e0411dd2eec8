//! The table, its conflicts and left recursion.

use std::collections::BTreeSet;

use ll1_core::{Analysis, ConflictKind, LeftRecursion, Symbol, Table, conflicts, notation};

use crate::{grammar, oracle, random, rule, spelled};

#[test]
fn conflicts_have_their_kind_and_all_shared_tokens() {
    for (text, kind, tokens) in [
        ("S -> a b | A / A -> a | c", ConflictKind::FirstFirst, "a"),
        ("S -> A a / A -> a | b | ε", ConflictKind::FirstFollow, "a"),
        ("S -> A | A2 x / A2 -> y A / A -> B | ε / B -> b | ε", ConflictKind::BothEmpty, "$ x"),
    ] {
        let grammar = grammar(text);
        let analysis = Analysis::new(&grammar);
        let found =
            conflicts(&grammar, &analysis).map(|c| (c.kind, spelled(&grammar, c.tokens.iter())));
        assert_eq!(found.collect::<Vec<_>>(), [(kind, tokens.to_owned())], "{text}");
    }
}

#[test]
fn conflicts_are_the_pairs_in_the_cells_of_the_table() {
    for grammar in random::grammars(1000) {
        let analysis = Analysis::new(&grammar);
        let table = Table::new(&grammar, &analysis);
        let mut pairs = BTreeSet::new();
        for head in grammar.nonterminals() {
            for token in grammar.terminals() {
                let mut cell = grammar.alternatives(head).to_vec();
                cell.retain(|&id| analysis.guide(id).contains(token));
                assert_eq!(table.cell(head, token), cell);
                for (index, &later) in cell.iter().enumerate() {
                    pairs.extend(cell[..index].iter().map(|&earlier| ([earlier, later], token)));
                }
            }
        }
        let mut found = BTreeSet::new();
        for conflict in conflicts(&grammar, &analysis) {
            found.extend(conflict.tokens.iter().map(|token| (conflict.productions, token)));
        }
        assert_eq!(found, pairs);
        assert_eq!(table.has_conflicts(), !pairs.is_empty());
    }
}

#[test]
fn a_cycle_is_shortest_and_knows_its_kind() {
    for (text, length, hidden) in [
        ("R -> Long | R x | y / Long -> R z", 1, false),
        ("R -> Group ! / Group -> R | ε", 2, false),
        ("R -> Opt R x | y / Opt -> o | ε", 1, true),
    ] {
        let grammar = grammar(text);
        let recursion = LeftRecursion::new(&grammar, &Analysis::new(&grammar));
        let cycle = recursion.cycle(rule(&grammar, "R")).unwrap();
        assert_eq!((cycle.steps.len(), cycle.is_hidden()), (length, hidden), "{text}");
        assert_eq!(cycle.is_direct(), length == 1);
        assert_eq!(recursion.groups().len(), 1);
    }
}

#[test]
fn left_recursion_matches_its_definition_and_cycles_close() {
    for grammar in random::grammars(1000) {
        let analysis = Analysis::new(&grammar);
        let recursion = LeftRecursion::new(&grammar, &analysis);
        for id in grammar.nonterminals() {
            let expected = oracle::is_left_recursive(&grammar, id);
            assert_eq!(recursion.contains(id), expected, "{}", notation::write(&grammar));
            assert_eq!(recursion.groups().concat().contains(&id), expected);
            assert_eq!(recursion.cycle(id).is_some(), expected);
            let mut at = Symbol::Nonterminal(id);
            for step in recursion.cycle(id).into_iter().flat_map(|cycle| cycle.steps) {
                let production = grammar.production(step.production);
                assert_eq!(Symbol::Nonterminal(production.head), at);
                assert!(analysis.all_nullable(&production.body[..step.position]));
                at = production.body[step.position];
            }
            assert_eq!(at, Symbol::Nonterminal(id));
        }
    }
}
