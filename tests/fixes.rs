//! Applying the edits of a fix makes its diagnostic go.

use ll1_codegen::{Diagnostics, decode, generate_with_warnings};
use ll1_core::{Grammar, Symbol, notation};
use std::fs;

fn diagnostics_of(source: &str) -> Diagnostics {
    generate_with_warnings(source).map_or_else(|errors| errors, |generated| generated.warnings)
}

fn count(diagnostics: &Diagnostics, code: &str) -> usize {
    diagnostics.iter().filter(|diagnostic| diagnostic.code == code).count()
}

/// Applies each fix of each diagnostic by itself, and gives the titles.
fn check_every_fix(source: &str) -> Vec<String> {
    let (before, mut titles) = (diagnostics_of(source), Vec::new());
    for (diagnostic, fixes) in before.with_fixes() {
        let help = diagnostic.help.as_deref().unwrap_or_default();
        assert!(!fixes.is_empty() || !help.contains("add `#"), "{source}\n{before}");
        for fix in fixes {
            let mended = fix.apply(source).unwrap();
            let after = diagnostics_of(&mended);
            let report = format!("{}\n{before}\n\nthen:\n{mended}\n{after}", fix.title);
            assert!(count(&after, diagnostic.code) < count(&before, diagnostic.code), "{report}");
            // One fix says that it uncovers a conflict, and a misspelling may hide any fault.
            if fix.title.starts_with("add `#") && !help.contains("uncovers") {
                assert!(after.iter().count() < before.iter().count(), "{report}");
            }
            titles.push(fix.title.clone());
        }
    }
    titles
}

#[test]
fn every_fix_of_the_cases_works() {
    let files = [
        include_str!("../ll1-codegen/tests/front/cases/attributes.txt"),
        include_str!("../ll1-codegen/tests/front/cases/conflicts.txt"),
        include_str!("../ll1-codegen/tests/front/cases/habits.txt"),
        include_str!("../ll1-codegen/tests/front/cases/lexical.txt"),
        include_str!("../ll1-codegen/tests/front/cases/names.txt"),
        include_str!("../ll1-codegen/tests/front/cases/recursion.txt"),
        include_str!("../ll1-codegen/tests/front/cases/syntax.txt"),
    ];
    let cases = files.iter().flat_map(|file| file.split("=== ").skip(1));
    let titles: Vec<_> =
        cases.flat_map(|case| check_every_fix(case.split_once('\n').unwrap().1)).collect();
    for kind in [
        "#[rewrite]",
        "#[lookahead(",
        "#[backtrack]",
        "#[prefer]",
        "#[left(",
        "write `",
        "`;`",
        "raw",
    ] {
        assert!(titles.iter().any(|title| title.contains(kind)), "{kind} in {titles:?}");
    }
}

/// Rule for rule, with numbers for names.
fn transcribed(grammar: &Grammar) -> String {
    let item = |symbol: &Symbol| match symbol {
        Symbol::Terminal(id) => format!("\"t{}\" ", id.index()),
        Symbol::Nonterminal(id) => format!("r{} ", id.index()),
    };
    let alternative = |&id| match &grammar.production(id).body[..] {
        [] => "()".to_owned(),
        body => body.iter().map(item).collect(),
    };
    let rule = |head| {
        let alternatives: Vec<_> = grammar.alternatives(head).iter().map(alternative).collect();
        let visibility = if grammar.starts().contains(&head) { "pub " } else { "" };
        format!("{visibility}rule r{} = {};\n", head.index(), alternatives.join("| "))
    };
    grammar.nonterminals().map(rule).collect()
}

#[test]
fn every_fix_of_the_textbook_grammars_works() {
    let mut applied = 0;
    for entry in fs::read_dir("tests/textbook").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "bnf") {
            let reading = notation::read(&decode(&fs::read(path).unwrap()).unwrap()).unwrap();
            applied += check_every_fix(&transcribed(&reading.grammar)).len();
        }
    }
    assert!(applied > 30, "{applied}");
}

#[track_caller]
fn assert_mended(source: &str, expected: &str) {
    let diagnostics = diagnostics_of(source);
    let (_, fixes) = diagnostics.with_fixes().next().unwrap();
    let mended: Vec<_> = fixes.iter().map(|fix| fix.apply(source).unwrap()).collect();
    assert!(mended.iter().any(|text| text == expected), "{mended:?}\n{diagnostics}");
    assert!(!diagnostics_of(expected).has_errors());
}

#[test]
fn an_attribute_goes_after_docs_and_replaces_the_one_that_it_excludes() {
    assert_mended(
        "/// Doc.\npub rule a = a \"x\" | \"y\";",
        "/// Doc.\n#[rewrite] pub rule a = a \"x\" | \"y\";",
    );
    assert_mended(
        r#"#[lookahead(1)] pub rule a = "x" "y" | "x" "z";"#,
        r#"#[lookahead(2)] pub rule a = "x" "y" | "x" "z";"#,
    );
}

#[test]
fn a_preference_goes_before_the_whole_item() {
    assert_mended(
        r#"pub rule s = "if" s _e:$("else" s)? | "x";"#,
        r#"pub rule s = "if" s _e:#[prefer] $("else" s)? | "x";"#,
    );
    assert_mended(
        r#"pub rule s = "if" s t<("else" s)?> | "x"; rule t<X> = X;"#,
        r#"pub rule s = "if" s t<#[prefer] ("else" s)?> | "x"; rule t<X> = X;"#,
    );
}

#[test]
fn only_a_fix_that_cannot_lose_inputs_says_so() {
    let keeps = |source| -> Vec<_> {
        let diagnostics = diagnostics_of(source);
        diagnostics.with_fixes().next().unwrap().1.iter().map(|it| it.keeps_language).collect()
    };
    assert_eq!(keeps(r#"pub rule a = a "x" | "y";"#), [true]);
    // `#[adaptive]`, and then `#[prefer]`.
    assert_eq!(keeps(r#"pub rule s = "if" s ("else" s)? | "x";"#), [true, false]);
    assert_eq!(keeps(r#"pub rule a = iten; rule item = "x";"#), [false]);
}

#[test]
fn edits_that_do_not_fit_the_text_are_refused() {
    let diagnostics = diagnostics_of(r#"pub rule a = iten; rule item = "x";"#);
    assert_eq!(diagnostics.with_fixes().next().unwrap().1[0].apply("short"), None);
}
