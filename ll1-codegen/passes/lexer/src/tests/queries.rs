//! What a built lexer tells the rest of the generator.

use super::fixture::{Tokens, bytes, text};
use crate::tokenize::{Stop, StopKind};
use ll1_core::TerminalId;
use std::ops::RangeInclusive;

fn first_bytes(tokens: Tokens) -> Vec<Option<Vec<RangeInclusive<u8>>>> {
    let lexer = tokens.build();
    tokens.grammar.terminals().map(|(id, _)| lexer.first_bytes(id).map(Vec::from)).collect()
}

#[test]
fn a_token_is_settled_if_no_other_shares_a_first_byte() {
    let tokens = text().literals("- = ==").regex("[0-9]+|é").skip("--.*");
    let expected = [Some(vec![b'-'..=b'-']), None, None, Some(vec![b'0'..=b'9', 0xC3..=0xC3])];
    assert_eq!(first_bytes(tokens), expected);
    assert_eq!(first_bytes(text().literals("é è")), [None, None]);
    assert_eq!(first_bytes(text().literal("a").mode("inner").literal("b")), [None, None]);
}

#[test]
fn a_soft_keyword_has_a_fallback_and_neither_is_settled() {
    let tokens = text().literal("async").soft().regex("async|b");
    assert_eq!(tokens.build().soft_fallback(TerminalId::new(1)), Some(TerminalId::new(2)));
    assert_eq!(tokens.build().soft_fallback(TerminalId::new(2)), None);
    assert_eq!(first_bytes(tokens), [None, None]);
}

#[test]
fn the_first_example_is_the_shortest_and_plainest() {
    let tokens = text().literal("a").regex(r"\w+").regex(r#""[^"]+""#).any_case("If");
    let lexer = tokens.skip(r"\s+").skip("#.*").build();
    let example = |token| lexer.example(TerminalId::new(token), &mut |_| 0);
    assert_eq!([1, 2, 3, 4].map(example), [&b"a"[..], b"b", b"\"a\"", b"if"]);
    assert_eq!(lexer.skipped_example(&mut |_| 0).unwrap(), b" ");
    assert_eq!(text().literal("a").build().skipped_example(&mut |_| 0), None);
}

#[test]
fn an_example_ends_whatever_is_chosen() {
    let lexer = bytes().regex(r"\xFF+;").build();
    let example = lexer.example(TerminalId::new(1), &mut |count| count - 1);
    assert_eq!(example, b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF;");
}

#[test]
fn tokenizing_says_where_and_why_it_stopped() {
    let lexer = text().literal("(").push(1).mode("inner").literal("(").push(1).literal("ab");
    let lexer = lexer.literal("[").scan("long").literal(")").pop().build();
    let stop = |input: &[u8]| lexer.tokenize(input).stop.map(|Stop { kind, range }| (kind, range));
    assert_eq!(stop(b"((ab)ab)"), None);
    assert_eq!(stop(b"()ab"), Some((StopKind::Invalid, 2..3)));
    assert_eq!(stop(b"(a\xFF"), Some((StopKind::Invalid, 1..2)));
    assert_eq!(stop(b"(["), Some((StopKind::NeedsScan(Some(TerminalId::new(4))), 1..2)));
    assert_eq!(stop(&[b'('; 99]), Some((StopKind::TooDeep, 40..41)));
}

#[test]
fn tokenizing_is_linear_when_every_token_starts_a_longer_one() {
    let found = text().literal("x").regex("x+y").build().tokenize(&vec![b'x'; 200_000]);
    assert_eq!((found.tokens.len(), found.stop), (200_000, None));
}

#[test]
fn dead_ends_and_tables_are_only_for_scanners_that_need_them() {
    let has = |it: Tokens, name| it.build().emit(&it.grammar).inner.to_string().contains(name);
    assert!(has(text().literal("x").regex("x+y"), "DeadEnds"));
    assert!(has(text().literal("/").skip(r"/\*([^*]|\*+[^*/])*\*+/"), "DeadEnds"));
    // No second `[` can start among the `=` that the first passed in vain.
    assert!(!has(text().literals("[ =").regex(r"\[=*\["), "DeadEnds"));
    assert!(!has(text().regex(r#""[^"]*""#).regex(r"[0-9]+(\.[0-9]+)?"), "Automaton"));
}

#[test]
fn a_unicode_class_is_one_table_however_many_keywords_it_holds() {
    let tokens = text().literals("if then λ").any_case("ask").regex(r"\p{XID_Continue}+");
    let code = tokens.build().emit(&tokens.grammar).inner.to_string();
    assert_eq!(code.matches("static ").count() - code.matches(": KeywordTable").count(), 1);
    assert!(code.len() < 30_000, "{}", code.len());
}

#[test]
fn long_keywords_never_nest_too_deeply_to_be_printed() {
    for length in [20, 22, 24, 150] {
        let tokens = bytes().any_case(&"q".repeat(length)).regex(r"\w+");
        let code = tokens.build().emit(&tokens.grammar).inner;
        assert!(prettyplease::unparse(&syn::parse2(code).unwrap()).contains("fn token"));
    }
}
