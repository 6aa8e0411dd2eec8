//! What is refused, where, and in what words.

use super::fixture::{Tokens, bytes, text};
use ll1_model::Diagnostic;

/// Each fault's code, with the number of the pattern that it points at.
fn faults(tokens: Tokens) -> Vec<(&'static str, usize)> {
    let locate = |fault: &Diagnostic| (fault.code, fault.labels[0].place.range().unwrap().start);
    tokens.try_build().err().unwrap_or_default().iter().map(locate).collect()
}

fn only_fault(tokens: Tokens, code: &str) -> Diagnostic {
    let mut faults = tokens.try_build().err().expect("it should be refused");
    assert_eq!(faults.iter().map(|fault| fault.code).collect::<Vec<_>>(), [code]);
    faults.remove(0)
}

#[test]
fn a_bad_pattern_is_located_by_character() {
    let fault = only_fault(text().regex("é[z-a]"), "bad-pattern");
    assert!(fault.message.contains("invalid character class range"), "{}", fault.message);
    assert_eq!(fault.labels[0].text, "`z-a`, at character 3 of `é[z-a]`");
    only_fault(text().regex(r"\p{Nonsense}"), "bad-pattern");
    only_fault(text().regex(r"(a)\1"), "bad-pattern");
    only_fault(text().regex(&format!("{}a{}", "(".repeat(5000), ")".repeat(5000))), "bad-pattern");
}

#[test]
fn mixing_bytes_and_text_says_how_to_switch() {
    let help = |tokens| only_fault(tokens, "bad-pattern").help.unwrap();
    assert!(help(text().regex(r"(?-u:\xFF)")).contains("#![bytes]"));
    assert!(help(bytes().regex(r"\p{Greek}")).contains("(?u:"));
}

#[test]
fn nothing_may_match_the_empty_string() {
    for pattern in ["z*", "", "a|", "(a?b?)+", "a{0}", r"a?|[^\s\S]"] {
        only_fault(text().regex(pattern), "empty-match");
    }
    only_fault(text().skip(r"\s*"), "empty-match");
    only_fault(text().literal(""), "empty-literal");
}

#[test]
fn assertions_are_refused_with_a_way_out() {
    for pattern in ["a(?=b)", "a(?!b)", "(?<=a)b", "^a", "a$", r"if\b", r"\b", r"(a\z)+"] {
        assert!(only_fault(text().regex(pattern), "look-around").help.is_some());
    }
}

/// The pattern suggested for `lazy` must match all of `first` and stop there.
fn check_greedy_form(lazy: &str, first: &str, rest: &str) -> String {
    let help = only_fault(text().regex(lazy), "lazy-repetition").help.unwrap();
    let greedy = help.split('`').nth(1).unwrap();
    let found = text().regex(greedy).build().tokenize(format!("{first}{rest}").as_bytes());
    assert_eq!(found.tokens[0].range, 0..first.len(), "{greedy}");
    greedy.into()
}

#[test]
fn lazy_repetition_is_refused_with_a_pattern_that_works() {
    let comment = check_greedy_form(r"/\*.*?\*/", "/*a*/", " b /*c*/");
    assert_eq!(comment, r"/\*([^\*]|\*+[^\*/])*\*+/");
    check_greedy_form(r"(?s)/\*.*?\*/", "/***/", "*/");
    check_greedy_form(r"/\*(.|\n)*?\*/", "/* *\n/ **/", "*/");
    check_greedy_form(r"<!--[\s\S]*?-->", "<!-- - -- -> --->", "-->");
    check_greedy_form(r#"""".*?""""#, r#"""" " "" """"#, r#"""""#);
    assert_eq!(check_greedy_form("'(.*?)'", "'a'", "b'"), "'[^']*'");
    for pattern in ["a+?", "(?U)a+", "a.*?end", "ab??"] {
        let help = only_fault(text().regex(pattern), "lazy-repetition").help.unwrap();
        assert!(help.contains("block comment"), "{help}");
    }
}

#[test]
fn a_tie_shows_a_shortest_common_text() {
    let fault = only_fault(text().regex("[a-z]{2,}").regex("[0-9a-f]+"), "token-tie");
    assert_eq!(fault.message, "token `T1` and token `T2` both match `aa`");
    let fault = only_fault(text().skip(r"\s+").regex(r"\n"), "token-tie");
    assert_eq!(fault.message, r"a `skip` and token `T1` both match `\n`");
    let fault = only_fault(bytes().regex(r"[\xFE\xFF]").regex(r"\xFF+"), "token-tie");
    assert!(fault.message.ends_with(r"`\xff`"), "{}", fault.message);
    only_fault(text().any_case("if").any_case("IF"), "token-tie");
    only_fault(text().skip("#+").skip("#").scan("rest_of_line"), "token-tie");
}

#[test]
fn ties_that_have_a_winner_are_allowed() {
    assert_eq!(faults(text().regex("[a-z]+").regex("[0-9a-f]+").priority(1)), []);
    assert_eq!(faults(text().regex("[a-zA-Z]+").priority(9).any_case("if").literal("IF")), []);
    assert_eq!(faults(text().skip(r"\s+").skip(" ")), []);
    assert_eq!(faults(text().regex("a|b").regex("b|c").literal("b")), []);
    assert_eq!(faults(text().regex("a+").mode("inner").regex("a+")), []);
}

#[test]
fn a_token_that_never_wins_names_what_beats_it() {
    let fault = only_fault(text().regex("[a-z]+").priority(1).regex("if|in"), "never-matched");
    assert_eq!(fault.message, "token `T2` can never be matched");
    assert_eq!(fault.labels[1].text, "token `T1` takes `if`");
    only_fault(text().literals("+ -").regex("[+-]"), "never-matched");
    only_fault(text().regex(r"a[^\s\S]"), "never-matched");
}

#[test]
fn an_automaton_past_the_limits_blames_its_largest_pattern() {
    for large in ["(a|b)*a(a|b){20}", r"\w{100000}", "((a{100}){100}){100}", "(a?){4000}b"] {
        let tokens = text().literals("if then").regex(large).priority(1).regex(r"\w+");
        assert_eq!(faults(tokens), [("lexer-too-large", 3)], "{large}");
    }
    assert_eq!(faults(bytes().regex(r"(?u:\w{1000})")), [("lexer-too-large", 1)]);
}

#[test]
fn a_soft_keyword_is_a_literal_that_a_plain_token_also_matches() {
    let refused = [("bad-soft-keyword", 2)];
    assert_eq!(faults(text().regex("[a-z]+").regex("[0-9]").soft()), refused);
    assert_eq!(faults(text().regex("[a-z]+").literal("A").soft()), refused);
    assert_eq!(faults(text().skip("[a-z]+").literal("a").soft()), refused);
    assert_eq!(faults(text().regex("[a-z]+").scan("more").literal("a").soft()), refused);
    assert_eq!(faults(text().regex("[a-z]+").literal("a").soft().pop()), refused);
}

#[test]
fn patterns_behind_a_soft_keyword_are_checked_too() {
    let keyword = || text().literal("b").soft();
    assert_eq!(faults(keyword().regex("a|b").regex("b|c")), [("token-tie", 3)]);
    assert_eq!(faults(keyword().regex("a|b").priority(1).regex("b")), [("never-matched", 3)]);
}

#[test]
fn all_faults_come_in_one_run_and_none_follows_from_another() {
    let tokens = text().regex("(").regex("a*").regex("b+").regex("b").mode("inner").literal("");
    let all = [("bad-pattern", 1), ("empty-match", 2), ("token-tie", 4), ("empty-literal", 5)];
    assert_eq!(faults(tokens), all);
    assert_eq!(faults(text().regex("[a-z").literal("async").soft()), [("bad-pattern", 1)]);
    let settled_by_broken = text().regex("b(").priority(1).regex("a|b").regex("b|c");
    assert_eq!(faults(settled_by_broken), [("bad-pattern", 1)]);
}
