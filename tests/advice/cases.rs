//! One grammar for each kind of advice.

use crate::{accepts, errors_of, first_help, mend_keeping};
use ll1_codegen::inspect::{mend, read};

fn titles(source: &str) -> Vec<(String, bool)> {
    first_help(source).1.into_iter().map(|fix| (fix.title, fix.keeps_language)).collect()
}

#[test]
fn what_is_cheap_and_safe_is_offered_alone() {
    let (help, _) = first_help(r#"pub rule s = "a" "b" | "a" "c";"#);
    assert_eq!(help, "add `#[rewrite]` to rule `s`, or add `#[lookahead(2)]` to rule `s`");
}

#[test]
fn lookahead_goes_on_every_rule_that_then_needs_it() {
    let source = r#"#![rewrite]
        #[lookahead(2)] pub rule body = line*;
        rule line = "%" "say" | loop_;
        rule loop_ = "%" "for" body ("%" "empty" body)? "%" "done";"#;
    let steps = mend_keeping(source, &["% for % say % empty % for % done % done % say"]);
    assert_eq!(
        steps,
        ["add `#[lookahead(2)]` to rule `line` and `#[lookahead(2)]` to rule `loop_`"]
    );
}

#[test]
fn as_much_lookahead_is_offered_as_can_be_asked_for() {
    let source = r#"pub rule s = ("a" { one() }) "b" "c" "d" "e" "f" "x"
        | ("a" { two() }) "b" "c" "d" "e" "f" "y";"#;
    assert!(titles(source).contains(&("add `#[lookahead(7)]` to rule `s`".into(), true)));
}

#[test]
fn a_rewrite_goes_on_every_rule_that_supplies_the_token() {
    let source = r#"pub rule s = "1" a | "2" b;
        rule a = dots "." "x"; rule b = dots "." "y"; rule dots = "."*;"#;
    let steps = mend_keeping(source, &["1 . . x", "2 . y"]);
    assert_eq!(steps, ["add `#[rewrite]` to rule `a` and `#[rewrite]` to rule `b`"]);
}

#[test]
fn backtracking_that_loses_an_input_is_advised_against() {
    let source = r#"pub rule term = value | "[" shape "]" term | value "!";
        rule value = "v" | "[" term "]";
        rule shape = "s" | "[" shape "]";"#;
    let errors = errors_of(source);
    for (error, fixes) in errors.with_fixes() {
        assert_eq!(error.help.as_deref(), Some("add `#[adaptive]` to rule `term`"));
        assert_eq!(
            error.notes.last().unwrap(),
            "`#[backtrack]` would lose inputs here, such as `v !`"
        );
        assert!(fixes.iter().all(|fix| fix.keeps_language));
    }
    assert_eq!(mend_keeping(source, &["v !", "[ v ] !", "[ s ] v"]).len(), 1);
}

#[test]
fn a_preference_is_offered_with_what_it_rules_out() {
    let source = r#"pub rule file = decl*;
        rule decl -> bool = "fn" "f" p:("(" "a" "b" ")")? { p.is_some() } | "(" "a" "b"? ")" { false };"#;
    let (help, fixes) = first_help(source);
    assert!(help.starts_with("add `#[adaptive]` to rule `decl`"), "{help}");
    assert!(help.contains("add `#[prefer]` to the optional part"), "{help}");
    assert!(help.contains("may lose inputs, and does lose `fn f ( a )`"), "{help}");
    let accepted = |index: usize| {
        let grammar = read(&fixes[index].apply(source).unwrap()).unwrap();
        (fixes[index].keeps_language, accepts(&grammar, "fn f ( a )"))
    };
    assert_eq!([accepted(0), accepted(1)], [(true, true), (false, false)]);
}

/// Both examples of the conflict are `if if go else go`, which the preference accepts.
#[test]
fn a_lost_input_is_found_far_from_the_examples() {
    let source = r#"pub rule s = "if" s ("else" s)? | "go" | "try" "(" s "else" "fail" "now" ")";"#;
    let (help, _) = first_help(source);
    assert!(help.contains("does lose `try ( if go else fail now )`"), "{help}");
}

#[test]
fn a_dangling_else_is_offered_a_preference_however_hard_the_other_conflicts_are() {
    let hard = |n| format!("rule h{n} = up \"u\" | down \"d\";\n");
    let source = format!(
        r#"#![rewrite] pub rule s = "0" h0 | "1" h1 | "2" h2 | "3" h3 | cond; {}
        rule up = "<" up up ">" | "."; rule down = "<" down down ">" | ".";
        rule cond = "when" cond ("otherwise" cond)? | "skip";"#,
        (0..4).map(hard).collect::<String>(),
    );
    let errors = errors_of(&source);
    let helps: Vec<_> = errors.iter().map(|error| error.help.as_deref().unwrap()).collect();
    assert!(helps.iter().all(|help| help.starts_with("add `#[adaptive]` to rule")), "{errors}");
    assert!(helps[4].contains("add `#[prefer]` to the optional part"), "{errors}");
    assert!(helps[4].ends_with("may lose inputs, though none was found"), "{errors}");
}

#[test]
fn a_preference_reaches_every_instance_of_a_template() {
    let source =
        r#"pub rule s = cond<"if"> | cond<"unless"> | "go"; rule cond<K> = K s ("else" s)?;"#;
    assert_eq!(titles(source)[1], ("add `#[prefer]` to the optional part".into(), false));
}

#[test]
fn recursion_that_no_rewrite_removes_is_predicted() {
    let steps = mend_keeping(r#"pub rule t = "-"? t "!" | "n";"#, &["n", "- n ! !", "- - n ! !"]);
    assert_eq!(steps, ["add `#[adaptive]` to rule `t`"]);
}

#[test]
fn recursion_gets_the_lookahead_that_its_rewrite_needs() {
    let source = r#"pub rule call = path "." "new"; rule path = path "." "a" | "p";"#;
    let steps = mend_keeping(source, &["p . a . a . new"]);
    assert_eq!(steps, ["add `#[rewrite]` to rule `path` and `#[lookahead(2)]` to rule `path`"]);
}

#[test]
fn a_rewrite_that_would_make_a_whole_cycle_backtrack_is_not_called_safe() {
    let source = r#"pub rule a = b "x" | "n" | "n" "m"; #[backtrack] rule b = a "y" | "k";"#;
    mend_keeping(source, &["n m", "n m y x", "k x y x"]);
}

#[test]
fn lookahead_that_is_too_large_has_a_fix() {
    let words: Vec<_> = (0..12).map(|n| format!("\"w{n}\"")).collect();
    let source = format!(
        r#"#[lookahead(6)] pub rule s = w w w w w "x" | w w w w w "y"; rule w = {};"#,
        words.join(" | ")
    );
    assert_eq!(errors_of(&source).iter().next().unwrap().code, "lookahead-too-large");
    let steps = mend_keeping(&source, &["w0 w1 w2 w3 w4 y"]);
    assert_eq!(steps, ["add `#[rewrite]` to rule `s`"]);
}

#[test]
fn a_preference_that_hides_an_alternative_can_give_way() {
    let source = r#"pub rule s -> u8 = #[prefer] "a" { 1 } | "a" { 2 };"#;
    let steps = mend_keeping(source, &["a"]);
    assert_eq!(steps, ["remove `#[prefer]` from `\"a\"`, and add `#[adaptive]` to rule `s`"]);
}

#[test]
fn no_fix_leaves_more_to_a_preference_without_saying_so() {
    let source = r#"#[lookahead(2)] pub rule s -> u8
        = #[prefer] "a" "b" { 1 } | "a" "c" { 2 } | "d" { 3 } | "x" { 4 } | "x" { 5 };"#;
    mend_keeping(source, &["a b", "a c", "x"]);
}

#[test]
fn a_rewrite_that_gives_two_trees_is_not_offered() {
    let rules = r#"pub rule line = name | value; rule name = "x"; rule value = "x" | "y";"#;
    assert_eq!(mend_keeping(rules, &["x"]), ["add `#[rewrite]` to rule `line`"]);
    assert_eq!(
        mend_keeping(&format!("#![tree] {rules}"), &["x"]),
        ["add `#[adaptive]` to rule `line`"]
    );
    mend_keeping(&format!("#![tree] #![rewrite] {rules}"), &["x", "y"]);
}

#[test]
fn what_has_no_first_derivation_is_left_to_the_user() {
    for (source, by_hand) in [
        (
            r#"pub rule a -> u8 = n:a "x" { n } | n:b { n + 1 } | "y" { 0 }; rule b -> u8 = a;"#,
            "a trip",
        ),
        (r#"pub rule a -> usize = all:("x"?)* { all.len() };"#, "make the item"),
    ] {
        let (help, fixes) = first_help(source);
        assert!(help.starts_with(by_hand) && fixes.is_empty(), "{help}");
        assert!(mend(source).unwrap_err().steps.is_empty());
    }
}
