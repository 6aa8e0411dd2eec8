//! Which grammars the generator accepts. Nothing here is compiled, so many more can be tried.

use crate::grammar::Grammar;
use crate::invent::{Inventor, is_ll1, mixtures};
use crate::source::{Header, source};
use crate::vocabulary::{PACKED, SOFT};
use crate::{release, settings};
use ll1_codegen::{Diagnostics, Generated, Severity};

const BARE: Header = Header {
    vocabulary: &PACKED,
    rewrites: false,
    is_adaptive: false,
    builds_tree: false,
    recovers: false,
};

fn generate(header: Header, grammars: &[Grammar]) -> Result<Generated, Diagnostics> {
    let source = source(header, grammars);
    let outcome = std::panic::catch_unwind(|| ll1_codegen::generate_with_warnings(&source));
    outcome.unwrap_or_else(|_| panic!("the generator panicked on:\n{source}"))
}

pub fn refusal(header: Header, grammar: &Grammar) -> Option<Diagnostics> {
    generate(header, std::slice::from_ref(grammar)).err()
}

/// The code of a parser. It must come with a warning if its tree can differ from its plain parse.
pub fn code(header: Header, grammars: &[Grammar]) -> Result<String, Diagnostics> {
    let Generated { code, warnings, .. } = generate(header, grammars)?;
    let warns = warnings.iter().any(|it| it.code == "tree-ignores-actions");
    let has_tree_that = |is_so| header.builds_tree && grammars.iter().any(is_so);
    let is_right = if warns {
        has_tree_that(Grammar::reads_context as fn(&_) -> _)
    } else {
        !has_tree_that(Grammar::actions_steer_choices)
    };
    assert!(is_right, "wrong warnings for:\n{}{warnings}", source(header, grammars));
    Ok(code)
}

/// A quick look, which neither explains a conflict nor writes a parser.
pub fn is_decided(header: Header, grammar: &Grammar) -> bool {
    let source = source(header, std::slice::from_ref(grammar));
    let inspected = std::panic::catch_unwind(|| ll1_codegen::inspect::read(&source));
    let inspected = inspected.unwrap_or_else(|_| panic!("the generator panicked on:\n{source}"));
    let is_decided = inspected.is_some_and(|it| it.interpreter().is_some());
    if !is_decided {
        release::assert_refuses(header.plain(), grammar);
    }
    is_decided
}

/// A grammar must not be refused for its tree or its recovery alone, unless a rewrite has hidden an
/// ambiguity that the tree would show, or a `#[prefer]` has left recovery no way to end a rule.
pub fn accepts(header: Header, grammar: &Grammar) -> bool {
    let Err(errors) = code(header, std::slice::from_ref(grammar)) else { return true };
    let mut faults = errors.iter().filter(|it| it.severity == Severity::Error);
    let has_reason = faults.all(|it| match it.code {
        "two-trees" => header.builds_tree,
        code => code == "too-long-to-recover" && it.labels[0].text.contains("no way to end"),
    });
    if (header.builds_tree || header.recovers) && !has_reason {
        let has_plain_parser = refusal(header.plain(), grammar).is_none();
        let source = source(header, std::slice::from_ref(grammar));
        assert!(!has_plain_parser, "only the plain parser compiles:\n{source}{errors}");
    }
    release::assert_refuses(header, grammar);
    false
}

fn inventors(per_seed: u64) -> impl Iterator<Item = Inventor> {
    let seeds = settings::seeds();
    (seeds.start * per_seed..seeds.end * per_seed).map(Inventor::new)
}

#[test]
fn a_grammar_without_attributes_is_accepted_exactly_if_it_is_ll1() {
    let mut counts = [0; 2];
    for mut inventor in inventors(100) {
        let grammar = inventor.ll1_grammar(12);
        let grammar = inventor.changed(&grammar, Inventor::grow);
        let (is_ll1, errors) = (is_ll1(&grammar), refusal(BARE, &grammar));
        assert_eq!(errors.is_none(), is_ll1, "{}{errors:?}", source(BARE, &[grammar]));
        counts[usize::from(is_ll1)] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

#[test]
fn any_regular_expression_over_tokens_can_be_rewritten() {
    let header = Header { rewrites: true, ..BARE };
    for mut inventor in inventors(100) {
        let grammar = inventor.regular_grammar();
        if let Some(errors) = refusal(header, &grammar) {
            panic!("{}{errors}", source(header, &[grammar]));
        }
    }
}

#[test]
fn any_mixture_of_features_gets_a_parser_or_an_error() {
    let mut counts = [0; 2];
    for mut inventor in inventors(100) {
        let mut grammar = inventor.ll1_grammar(8);
        for _ in 0..inventor.dice.between(1, 4) {
            let twist = inventor.dice.pick(mixtures::EVERY_TWIST);
            grammar = inventor.changed(&grammar, twist);
        }
        let [is_bare, builds_tree, recovers] = [5, 2, 2].map(|odds| inventor.dice.one_in(odds));
        let header =
            Header { vocabulary: &SOFT, rewrites: !is_bare, builds_tree, recovers, ..BARE };
        counts[usize::from(accepts(header, &grammar))] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 15), "{counts:?}");
}
