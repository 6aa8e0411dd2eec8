//! Every textbook grammar through the commands, and the commands through each other.

use crate::{in_crate, ll1, ll1_with, textbook_grammars, wide_grammar};
use serde_json::Value;
use std::fs;
use unicode_width::UnicodeWidthStr;

#[test]
fn analysis_and_verdict_are_the_known_ones() {
    for (name, known) in textbook_grammars() {
        let found: Value = ll1(&["analyze", &name, "--format", "json"]).yes().parse().unwrap();
        for (key, value) in known.as_object().unwrap() {
            assert_eq!(&found[key], value, "{key} of {name}");
        }
        assert_eq!(ll1(&["check", &name]).status, i32::from(known["ll1"] == false), "{name}");
    }
}

#[test]
fn a_rewrite_reads_back_and_parses_the_samples_of_the_original() {
    for (name, _) in textbook_grammars() {
        let rewritten = ll1(&["rewrite", &name, "--steps"]);
        let checked = ll1_with(&rewritten.out, &["check", "-"]);
        assert!(!checked.err.contains("left-recursive"), "{name}");
        assert_eq!(checked.status, i32::from(rewritten.err.contains("not LL(1)")), "{name}");
        let method = if checked.status == 0 { "table" } else { "backtrack" };
        let samples = ll1(&["sample", &name, "-n", "4"]).yes();
        for sample in samples.lines().filter(|line| checked.status == 0 || line.len() < 14) {
            ll1_with(&rewritten.out, &["parse", "-", sample, "--method", method]).yes();
        }
    }
}

#[test]
fn a_regular_grammar_is_ll1_and_has_the_language_of_its_pattern() {
    let cases = [
        ("(a|b)*abb", &["abb", "babb"][..], &["", "abba"][..]),
        (r"-?\d+(\.\d+)?", &["-12.50", "7"], &["1.", "--1"]),
        (r#""([^"\\]|\\.)*""#, &[r#""a b\"|'""#, "\"\""], &["\"", "a"]),
        ("a b|(?i)s|", &["a b", "S", ""], &["ab", "a  b"]),
    ];
    for (pattern, sentences, others) in cases {
        let grammar = ll1(&["from-regex", pattern]).yes();
        assert_eq!(ll1_with(&grammar, &["check", "-"]).err, "");
        for (inputs, status) in [(sentences, 0), (others, 1)] {
            for input in inputs {
                assert_eq!(ll1_with(&grammar, &["parse", "-", input]).status, status, "{input}");
            }
        }
    }
}

#[test]
fn check_on_a_rust_grammar_gives_the_diagnostics_of_a_build() {
    let conflict = fs::read_to_string(in_crate("tests/grammars/conflict.ll1")).unwrap();
    let cases = [
        (conflict.as_str(), 1),
        ("pub rule a = a \"x\" | \"y\";", 1),
        ("pub rule a = b;", 2),
        ("pub rule a = A; token A = r\"x*\";", 2),
        ("pub rule a -> u8 = \"x\" { 1 + };", 2),
    ];
    for (source, status) in cases {
        let expected = ll1_codegen::generate(source).unwrap_err().with_file_name("<stdin>");
        for command in ["check", "generate"] {
            ll1_with(source, &[command, "-"]).fails(status, &expected.to_string());
        }
        let json: Value = ll1_with(source, &["check", "-", "--format=json"]).out.parse().unwrap();
        assert_eq!(json["diagnostics"][0]["message"], expected.iter().next().unwrap().message);
    }
}

#[test]
fn a_hundred_terminals_fit_the_page_and_line_up() {
    let text = ll1_with(wide_grammar().replace("open", "開"), &["analyze", "-"]).yes();
    assert!(text.lines().all(|line| line.width() <= 100));
    let bars = |line: &str| -> Vec<_> {
        line.match_indices(['│', '┼']).map(|(at, _)| line[..at].width()).collect()
    };
    for table in text.split("\n\n").filter(|block| block.contains('┼')) {
        assert!(table.lines().all(|line| bars(line) == bars(table.lines().next().unwrap())));
    }
}

#[test]
fn a_report_is_one_inert_page_whose_links_all_lead_somewhere() {
    for name in ["awkward.bnf", "kaleidoscope.bnf", "attributes.ll1", "calc.ll1", "conflict.ll1"] {
        let page = ll1(&["report", name, "-o", "-"]).yes();
        assert!(!page.contains("script>") && !page.contains("src="));
        for link in page.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
            let target = link.replace("&#x23;", "#").replace("&#x2D;", "-");
            assert!(page.contains(&format!("id=\"{}\"", target.strip_prefix('#').unwrap())));
        }
        assert_eq!(ll1(&["report", name, "-o", "-"]).out, page);
    }
}

#[test]
fn a_rewrite_quotes_a_capital_that_heads_no_rule_only_if_the_exercise_did() {
    let rewrite = |grammar: &str| ll1_with(grammar, &["rewrite", "-"]).yes();
    let bare = "E -> T E'\nE' -> + T E' | ε\n";
    assert_eq!(rewrite("E -> E + T | T"), bare);
    assert_eq!(rewrite("E→E+T|T"), bare);
    assert_eq!(rewrite(bare), bare);
    assert_eq!(rewrite("E -> E + 'T' | 'T'"), bare.replace('T', "'T'"));
    assert_eq!(rewrite("E -> 'E' T"), "E -> 'E' T\n");
    assert!(!ll1_with("E -> E + T | T", &["rewrite", "-", "--steps"]).yes().contains("'T'"));
}

#[test]
fn a_rejection_has_the_words_and_place_of_the_generated_parser() {
    let grammar = r##"#![shebang("#!")] skip r"\s+"; token NUM "number" = r"[0-9]+";
        token HEX "number" = r"0x[0-9]+"; token ID = r"[a-z]+";
        pub rule list = (NUM | HEX | ID | "(" list ")") "!"?;"##;
    let parse = |input| ll1_with(grammar, &["parse", "-", input]);
    parse(")").fails(1, "expected `(`, number or ID, found `)`");
    parse("1 1").fails(1, "expected `!` or end of input, found `1`");
    parse("(\n ").fails(1, "<input>:2:2");
    parse("#!/bin/list").fails(1, "<input>:1:12");
    ll1_with(grammar, &["parse", "-", ")", "--tokens"]).fails(1, "`NUM`, `HEX`, `ID` or `(`");
}
