//! The table parser and the backtracking parser against languages listed by brute force.

use crate::oracle::{Bound, Languages, Sentence};
use crate::{grammar, random};
use ll1_core::parse::{Failure, Run, with_backtracking, with_table};
use ll1_core::{Analysis, LeftRecursion, NonterminalId, Table, TerminalId};

const START: NonterminalId = NonterminalId::new(0);
const LONGEST: usize = 4;

fn sentence(run: &Run) -> Option<Sentence> {
    run.outcome.as_ref().ok().map(|tree| tree.terminals().collect())
}

fn gave_up(run: &Run) -> bool {
    matches!(run.outcome, Err(Failure::TooLarge(_)))
}

#[test]
fn both_parsers_accept_exactly_the_language() {
    let (mut ll1_sentences, mut other_sentences) = (0, 0);
    for grammar in random::grammars(1200) {
        let analysis = Analysis::new(&grammar);
        if !LeftRecursion::new(&grammar, &analysis).is_empty() {
            continue;
        }
        let is_ll1 = !Table::new(&grammar, &analysis).has_conflicts();
        let languages = Languages::new(&grammar, Bound::DropBeyond(LONGEST));
        for input in random::all_inputs(3, LONGEST) {
            let searched = with_backtracking(&grammar, START, &input, 50_000);
            if gave_up(&searched) && !is_ll1 {
                // An ambiguous grammar can have millions of ways to fail.
                break;
            }
            let expected = languages.of_start().get(&input).cloned();
            let predicted = with_table(&grammar, &analysis, START, &input);
            assert_eq!(sentence(&searched), expected, "{grammar:?}");
            if is_ll1 {
                // The same tree, or the same position and expected set.
                assert_eq!(searched.outcome, predicted.outcome, "{grammar:?}");
                ll1_sentences += usize::from(expected.is_some());
            } else {
                assert!(predicted.outcome.is_err() || sentence(&predicted) == expected);
                other_sentences += usize::from(expected.is_some());
            }
        }
    }
    assert!(ll1_sentences > 300 && other_sentences > 300, "{ll1_sentences} {other_sentences}");
}

#[test]
fn long_input_needs_no_stack() {
    let grammar = grammar("S -> a S | ε");
    let input = vec![TerminalId::new(1); 100_000];
    let predicted = with_table(&grammar, &Analysis::new(&grammar), START, &input);
    assert_eq!(sentence(&predicted).as_ref(), Some(&input));
    assert_eq!(with_backtracking(&grammar, START, &input, 1_000_000).outcome, predicted.outcome);
}

#[test]
fn left_recursion_ends_at_the_step_limit() {
    let (grammar, input) = (grammar("S -> S a | a"), [TerminalId::new(1)]);
    assert!(gave_up(&with_table(&grammar, &Analysis::new(&grammar), START, &input)));
    assert!(gave_up(&with_backtracking(&grammar, START, &input, 1000)));
}
