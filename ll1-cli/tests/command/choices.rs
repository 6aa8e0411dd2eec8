//! `ll1 check --choices` says what settles each choice that one token does not.

use crate::ll1_with;
use serde_json::{Value, json};

fn choices(notation: &str, grammar: &str) -> Value {
    let arguments = ["check", "-", "--choices", "--format", "json", "--notation", notation];
    ll1_with(grammar, &arguments).out.parse::<Value>().unwrap()["choices"].take()
}

/// Each means of each choice, with its number of tokens.
fn means(grammar: &str) -> Vec<String> {
    let words = |it: &Value| match it["max_tokens"].as_u64() {
        Some(count) => format!("{} {count}", it["kind"].as_str().unwrap()),
        None => it["kind"].as_str().unwrap().to_owned(),
    };
    let listed = choices("ll1", grammar);
    let all = listed.as_array().unwrap().iter().flat_map(|it| it["settled_by"].as_array().unwrap());
    all.map(words).collect()
}

#[test]
fn each_means_has_its_name() {
    let two_ways = r#"pub rule s = "a" "b" | "a" "c";"#;
    let dangling = |prefer| format!(r#"pub rule s = "if" s {prefer} ("else" s)? | "x";"#);
    assert_eq!(means(r#"pub rule s = "a" | "b";"#), [""; 0]);
    assert_eq!(means(two_ways), ["unsettled"]);
    assert_eq!(means(&format!("#[rewrite] {two_ways}")), ["rewrite"]);
    assert_eq!(means(&format!("#[lookahead(5)] {two_ways}")), ["lookahead 2"]);
    assert_eq!(means(&format!("#[backtrack] {two_ways}")), ["backtrack"]);
    assert_eq!(means(&format!("#[adaptive] {two_ways}")), ["automaton 2"]);
    assert_eq!(means(&dangling("#[prefer]")), ["prefer"]);
    assert_eq!(means(&format!("#[adaptive] {}", dangling(""))), ["order"]);
    assert_eq!(means(r#"pub rule s = #[when(peek!(1, "b"))] "a" "b" | "a";"#), ["when"]);
    assert_eq!(means(r#"pub rule e = #[left(1)] e "+" e | "n";"#), ["precedence"]);
    assert_eq!(means(r#"#[adaptive] pub rule s = "a"+ "b" | "a"+ "c";"#), ["automaton"]);
    let nested = r#"#[adaptive] pub rule s = n "b" | n "c"; rule n = "(" n ")" | "x";"#;
    assert_eq!(means(nested).last().unwrap(), "search");
}

#[test]
fn a_choice_has_its_place_its_tokens_and_its_ambiguity() {
    let listed =
        choices("ll1", "#![adaptive]\npub rule s = \"é\" (a | b);\nrule a = (); rule b = ();");
    let expected = json!([{
        "rule": "s",
        "start": { "line": 2, "column": 19 },
        "end": { "line": 2, "column": 20 },
        "tokens": [null],
        "settled_by": [{ "kind": "order", "max_tokens": null }],
        "ambiguity": "`é` has two derivations, `é a[]` and `é b[]`",
        "ambiguity_searched": true,
    }]);
    assert_eq!(listed, expected);
}

#[test]
fn the_instances_of_a_template_are_one_choice() {
    let grammar = r#"pub rule s = t<"a"> | t<"b">; #[adaptive] rule t<X> = X "x" | X "y";"#;
    let listed = choices("ll1", grammar);
    assert_eq!(listed.as_array().unwrap().len(), 1);
    assert_eq!((&listed[0]["rule"], &listed[0]["tokens"]), (&json!("t"), &json!(["a", "b"])));
}

#[test]
fn a_textbook_grammar_has_only_conflicts_and_an_unreadable_one_has_no_list() {
    let listed = choices("bnf", "S -> if S E | go\nE -> else S | ε");
    assert_eq!((&listed[0]["rule"], &listed[0]["tokens"]), (&json!("E"), &json!(["else"])));
    assert_eq!(listed[0]["settled_by"][0]["kind"], "unsettled");
    assert!(listed[0]["ambiguity"].as_str().unwrap().starts_with("`if if go else go` has two"));
    assert_eq!(choices("ll1", "pub rule s = "), Value::Null);
}
