//! Seeded damage and token soup, against the laws.

use crate::languages::{JSON, LUA, json, lua};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

ll1_macros::grammar! {
    #[allow(deprecated, reason = "its tree cannot follow the condition on `types`")]
    mod mixed {
        #![tree]
        #![rewrite]
        #![max_depth(5)]
        context types: &mut Vec<String>;

        skip r"\s+";
        #[scan(|_, rest| rest.find("*/").map(|at| at + 2))] skip r"/\*";
        token NUM = r"[0-9]+";
        token ID = r"[a-z]+";
        #[soft] token TYPE = "type";
        #[push(text)] token OPEN = "`";
        mode text { token CHUNK = r"[^`{]+"; #[push(default)] token HOLE = "{"; #[pop] token CLOSE = "`"; }
        #[pop] token FILLED = "}";

        pub rule program -> Vec<&'input str> = ($statement)*;

        #[recover(())]
        rule statement
            = "def" TYPE name:ID ";" { types.push(name.to_owned()) }
            | #[when(types.iter().any(|it| it == peek!(0)))] ID "*" ID ";"
            | "if" value "then" statement #[prefer] ("else" statement)?
            | "do" statement* "end"
            | simple ";";

        #[backtrack]
        rule simple = list "=" value | value;
        rule list = "[" item ** "," "]";
        #[lookahead(2)]
        rule item = ID ":" value | value;

        rule value
            = #[nonassoc(1)] value "<" value
            | #[left(2)] value "*" value
            | #[right(3)] value "^" value
            | #[prefix(4)] "!" value
            | n:NUM {? n.parse::<u8>().map(drop) }
            | ID
            | list
            | OPEN (CHUNK | HOLE value FILLED)* CLOSE;
    }
}

const MIXED: &str = "def type t ;\nt * x ;\ndo\n  [ a : 1 , [ b ] ] = ! c ^ 2 < 3 ;\n  \
                     if type then\n    ` s { [ 1 ] } ` ; /* c */\n  else\n    u * 4 ;\nend\n[ x ] ;\n";

/// Runs `check` on copies of `text` in which a few runs of words have changed, and on random words.
fn for_damaged(text: &'static str, strays: &[&'static str], cases: u32, check: impl Fn(&str)) {
    let words: Vec<_> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    let word = select([&words[..], strays].concat());
    let edit = (any::<Index>(), 0..4_usize, prop::collection::vec(word.clone(), 0..3));
    let damaged = prop::collection::vec(edit, 0..5).prop_map(move |edits| {
        let mut words = words.clone();
        for (place, removed, inserted) in edits {
            let at = place.index(words.len());
            words.splice(at..words.len().min(at + removed), inserted);
        }
        words.concat()
    });
    let soup = prop::collection::vec(word, 0..24).prop_map(|words| words.concat());
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&prop_oneof![damaged, soup], |input| {
        check(&input);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn json_trees_obey_the_laws() {
    for_damaged(JSON, &["\u{feff}", "\\", "\r\n", "tru", "€"], 500, |input| {
        let parsed = json::parse_document_tree(input);
        for error in check_tree!(json, input, parsed, json::parse_document(input)) {
            assert_eq!(error, error.clone().locate(input));
        }
    });
}

#[test]
fn lua_trees_obey_the_laws() {
    for_damaged(LUA, &["--[[", "[=[", "\0", "€"], 60, |input| {
        let input = input.as_bytes();
        check_tree!(lua, input, lua::parse_chunk_tree(input), lua::parse_chunk(input));
    });
}

#[test]
fn every_feature_at_once_obeys_the_laws() {
    mixed::parse_program(MIXED, &mut Vec::new()).unwrap();
    for_damaged(MIXED, &["?", "/*", "300 ", "[ [ [ ", "do do do "], 500, |input| {
        let plain = mixed::parse_program(input, &mut Vec::new());
        let (statements, errors) = mixed::parse_program_recovering(input, &mut Vec::new());
        assert_eq!(errors.first(), plain.as_ref().err(), "{input}");
        assert!(plain.is_err() || statements == plain.clone().ok(), "{input}");

        // Without actions, no name becomes a type.
        let mut types = Vec::new();
        let parsed = mixed::parse_program_tree(input, &mut types);
        let plain = mixed::parse_program(input, &mut types);
        if types.is_empty() {
            check_tree!(mixed, input, parsed, plain);
        }
    });
}

#[test]
fn nesting_past_the_limit_is_an_error() {
    for (depth, errors) in [(250, 0), (300, 1), (20_000, 1)] {
        let input = "[".repeat(depth) + &"]".repeat(depth);
        let parsed = json::parse_document_tree(&input);
        let found = check_tree!(json, &*input, parsed, json::parse_document(&input));
        assert_eq!(found.len(), errors);
        assert!(found.iter().all(|error| error.to_string().contains("nested")));
    }
    for (open, close) in [("(", ")"), ("{", "}"), ("function() return ", " end")] {
        let input = format!("x = {}1{} y = 2", open.repeat(2000), close.repeat(2000));
        let input = input.as_bytes();
        let errors = check_tree!(lua, input, lua::parse_chunk_tree(input), lua::parse_chunk(input));
        assert_eq!(errors[0].kind(), &lua::ParseErrorKind::TooDeep);
    }
}
