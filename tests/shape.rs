//! How generated code reads: a function for each rule, with names from the grammar.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

const LUA: &str = include_str!("../examples/lua/lua.ll1");

/// The entry points and the rule functions.
fn head(grammar: &str) -> String {
    let code = ll1_codegen::generate(grammar).unwrap();
    code[..code.find("impl __ll1::Rules {").unwrap()].to_owned()
}

/// The name of each function whose name starts with `rule_`, and its text.
fn rule_functions(code: &str) -> Vec<(&str, &str)> {
    let functions = code.split("    fn rule_").skip(1);
    let texts = functions.map(|rest| rest.split("\n    }\n").next().unwrap());
    texts.map(|text| (text.split('<').next().unwrap(), text)).collect()
}

#[test]
fn rules_that_end_in_each_other_have_a_switch_each() {
    let code = head(r#"pub rule S = "a" A | "c"; rule A = "b" B | "d"; rule B = "e" S | "f";"#);
    let labels = [
        ("S", [r#"// S -> "a" A    { "a" }"#, r#"// S -> "c"    { "c" }"#]),
        ("A", [r#"// A -> "b" B    { "b" }"#, r#"// A -> "d"    { "d" }"#]),
        ("B", [r#"// B -> "e" S    { "e" }"#, r#"// B -> "f"    { "f" }"#]),
    ];
    let functions = rule_functions(&code);
    assert_eq!(functions.len(), labels.len(), "{code}");
    for ((name, text), (rule, labels)) in functions.into_iter().zip(labels) {
        let comments: Vec<_> =
            text.lines().map(str::trim).filter(|it| it.starts_with("//")).collect();
        assert_eq!((name, &comments[..]), (rule, &labels[..]), "{code}");
    }
}

#[test]
fn so_do_rules_of_different_types_with_actions_after_the_call() {
    let code = head(
        r#"
        pub rule sum -> u32 = t:term rest:more { t + rest.unwrap_or(0) };
        rule more -> Option<u32> = "+" s:sum { Some(s) } | () { None };
        rule term -> u32 = "1" rest:("*" t:tail { t })? { rest.unwrap_or(1) } | "(" s:sum ")" { s };
        rule tail -> u32 = t:term { t + 1 };
        "#,
    );
    let names: Vec<_> = rule_functions(&code).into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["sum", "more", "term", "tail"], "{code}");
    assert!(!code.contains("||"), "{code}");
}

#[test]
fn names_come_from_the_grammar() {
    let code = head(LUA);
    for line in [
        "Tok::While => stat_while(p, at),",
        "Ok((StatRest::AfterMember { table, name }, at))",
        "let (label, at) = p.take_value(at, Tok::Name)?;",
        "waiting.push(3, ExpFrame::Or { l: operand });",
    ] {
        assert!(code.contains(line), "{line}");
    }
    // The tree's functions number a second start that they keep beside the first.
    let words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
    let is_numbered = |word: &&str| {
        word.starts_with(char::is_alphabetic)
            && word.contains(|c: char| c.is_ascii_digit())
            && !["u8", "ll1", "start_2", "nodes_2"].contains(word)
    };
    assert_eq!(words.filter(is_numbered).collect::<Vec<_>>(), [""; 0]);
    assert!(!code.contains("||"), "there is a closure");
    assert_eq!(code.matches("clippy::match_same_arms").count(), 1);
}

#[test]
fn rustfmt_leaves_a_parser_as_it_is_whatever_its_settings() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("shape");
    fs::create_dir_all(&folder).unwrap();
    let grammars = [LUA, include_str!("pedantic/outside.ll1"), include_str!("pedantic/bytes.ll1")];
    for (index, grammar) in grammars.into_iter().enumerate() {
        let file = folder.join(format!("parser{index}.rs"));
        fs::write(&file, ll1_codegen::generate(grammar).unwrap()).unwrap();
        for settings in
            ["max_width=100,use_small_heuristics=Default", "max_width=60,hard_tabs=true"]
        {
            let mut rustfmt = Command::new(env::var_os("RUSTFMT").unwrap_or("rustfmt".into()));
            rustfmt.args(["--check", "--edition", "2024", "--config", settings]);
            let output = rustfmt.arg(&file).output().expect("rustfmt is installed");
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
        }
    }
}
