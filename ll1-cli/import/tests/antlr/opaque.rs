//! The parser rules as a `.ll1` grammar.

use crate::parser_rules;
use ll1_import::MAX_NESTING;

/// What follows the fixed heading, on one line. The generator must be able to read it.
fn written(files: &[&str]) -> String {
    let text = parser_rules(files).unwrap().with_opaque_tokens();
    let is_read = ll1_codegen::inspect::read(&text).is_some();
    assert!(is_read, "{}", ll1_codegen::generate(&text).unwrap_err());
    let rest = text.strip_prefix("#![adaptive]\n#![tree]\n\nskip r\"\\s+\";").unwrap();
    rest.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn of_rules(rules: &str) -> String {
    written(&[&format!("grammar G; {rules}")])
}

#[test]
fn target_code_and_labels_are_left_out() {
    assert_eq!(
        of_rules("e[int p] : <assoc=right> l=e[1] '^' e {go();} # Up | {a}? ({b}?)? # None ;"),
        r#"pub rule e = e "^" e | ();"#
    );
}

#[test]
fn a_literal_is_the_token_whose_rule_is_only_that_literal() {
    let lexer = "PLUS : '+' {n++;} ; SIGN : '-' | '!' ; fragment F : 'f' ; MANY : 'm'+ ;";
    assert_eq!(
        of_rules(&format!("s : '+' PLUS '\\u002B' '-' 'f' 'm' 'PLUS' ; {lexer}")),
        r#"token PLUS = "PLUS"; pub rule s = PLUS PLUS PLUS "-" "f" "m" "'PLUS'";"#
    );
}

#[test]
fn awkward_literals_stay_distinct_tokens() {
    let grammar = r#"grammar G; s : ' ' '\n' '\\a;' '"' '\'' '\' \'' 'é' '\uD800' 'a' 'A' A ;"#;
    let rules = parser_rules(&[grammar]).unwrap();
    let input: Vec<_> = rules.tokens.iter().map(|token| token.opaque_text()).collect();
    let inspected = ll1_codegen::inspect::read(&rules.with_opaque_tokens()).unwrap();
    let tokens = inspected.vocabulary().tokenize(input.join(" ").as_bytes()).unwrap();
    let kinds = std::collections::BTreeSet::from_iter(tokens.iter().map(|it| it.terminal));
    assert_eq!((tokens.len(), kinds.len()), (11, 11));
}

#[test]
fn a_wildcard_is_any_token_that_reaches_the_parser() {
    let lexer = "A : 'a' ; B : 'b' -> type(A) ; C : 'c' -> skip ; D : 'd' -> channel(HIDDEN) ;
        E : 'e' -> more ; fragment F : 'f' ;";
    assert_eq!(
        of_rules(&format!("tokens {{ T }} token_set1 : .*? ~'a'+? ~(A | EOF)?? 'x' ; {lexer}")),
        "token A = \"A\"; token T = \"T\"; \
         pub rule token_set1 = #[lazy] token_set2* #[lazy] token_set3+ #[lazy] token_set3? \"x\"; \
         #[hidden] rule token_set2 = A | T | \"x\"; #[hidden] rule token_set3 = T | \"x\";"
    );
}

#[test]
fn eof_is_a_token_only_if_it_does_more_than_end_a_start_rule() {
    assert_eq!(of_rules("s : t EOF | EOF ; t : ;"), "pub rule s = t | (); rule t = ();");
    assert_eq!(
        of_rules("s : t* EOF ; t : 'x' (';' | EOF) ;"),
        r#"token EOF = "EOF"; pub rule s = t* EOF; rule t = "x" (";" | EOF);"#
    );
}

#[test]
fn every_rule_is_reached_from_a_start_rule() {
    let grammar = "grammar G; part : A ; main : part file ; file : A EOF ; own : A own? ;
        ring : A other ; other : ring | A ;";
    let rules = parser_rules(&[grammar]).unwrap().rules;
    let starts = rules.iter().filter(|rule| rule.is_start).map(|rule| &rule.name);
    assert_eq!(Vec::from_iter(starts), ["main", "file", "own", "ring"]);
}

#[test]
fn the_first_file_with_a_rule_wins_and_the_vocabulary_has_its_imports() {
    let files = [
        "parser grammar G; options { tokenVocab = L; } import P, Q; s : p q '+' ; p : A ;",
        "parser grammar P; import R, G; p : B ;",
        "parser grammar Q; q : B ;",
        "parser grammar R; q : '-' ;",
        "lexer grammar L; import M; A : 'a' ; PLUS : '+' ;",
        "lexer grammar M; PLUS : '-' ; MINUS : '-' ;",
    ];
    assert_eq!(
        written(&files),
        "token A = \"A\"; token PLUS = \"PLUS\"; token MINUS = \"MINUS\"; \
         pub rule s = p q PLUS; rule p = A; rule q = MINUS;"
    );
}

#[test]
fn names_may_be_keywords_of_rust_and_of_ll1() {
    let names = "mut rule pub token skip type use context self crate super fn r b i true";
    let rules: String = names.split(' ').map(|name| format!("{name} : '{name}' Self ;")).collect();
    let text = parser_rules(&[&format!("grammar G; s : {names} 'x' mut (mut) ; {rules}")]).unwrap();
    ll1_codegen::generate(&text.with_opaque_tokens()).unwrap();
}

#[test]
fn the_deepest_nesting_that_is_read_can_be_written() {
    let (open, close) = ("(A ".repeat(MAX_NESTING), ")*?".repeat(MAX_NESTING));
    assert_eq!(of_rules(&format!("s : {open}{close} ;")).matches("#[lazy]").count(), MAX_NESTING);
}
