//! `ll1 parse` says what the generated parser would, in the cases that are easy to get wrong.

use crate::ll1_with;

fn parse(grammar: &str, input: &str) -> crate::Outcome {
    ll1_with(grammar, &["parse", "-", input])
}

#[test]
fn a_preference_that_the_rewrite_makes_needless_loses_no_input() {
    let grammar = r#"#![rewrite] pub rule all = #[prefer] name+ "=" | value+ ";";
        rule name = "x"; rule value = "x" | "y";"#;
    assert_eq!(parse(grammar, "x;").yes(), "all\n├─ value\n│  └─ x\n└─ ;\n");
    assert!(parse(grammar, "xx=").yes().contains("name"));
}

#[test]
fn lookahead_on_a_soft_keyword_stops_where_the_parser_does() {
    let grammar = r#"token N = r"[a-z]+"; #[soft] token ELSE = "else";
        #[lookahead(2)] pub rule items = item*; rule item = "<" N ">" | "{" items "<" ELSE ">";"#;
    parse(grammar, "<else>").fails(1, "expected N, found `else`\n --> <input>:1:2");
}

#[test]
fn a_condition_that_only_looks_at_tokens_is_not_guessed() {
    let grammar = r#"skip " "; token N = r"[a-z]+";
        pub rule s = #[when(peek!(0) == "int" && !peek!(1, "!"))] ty N | N N? "!"; rule ty = N;"#;
    let declaration = parse(grammar, "int a");
    assert!(declaration.err.is_empty() && declaration.yes().contains("ty"));
    parse(grammar, "real a").fails(1, "expected `!`, found end of input");
    parse(grammar, "int a !").fails(1, "expected end of input, found `!`");
}

#[test]
fn a_fault_of_syntax_comes_before_later_text_that_is_no_token() {
    let grammar = r#"pub rule s = "a" "b" "c";"#;
    parse(grammar, "aa?").fails(1, "expected `b`, found `a`");
    parse(grammar, "ab?").fails(1, "`?` is no token");
}

#[test]
fn the_depth_limit_holds() {
    let grammar = r#"#![max_depth(3)] pub rule group = "(" group? ")";"#;
    parse(grammar, "((()))").yes();
    parse(grammar, "(((())))").fails(1, "nested too deeply\n --> <input>:1:5");
}
