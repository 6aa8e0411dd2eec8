//! Grammars with more conflicts than anyone would read.

use crate::{errors_of, mend_keeping};
use ll1_codegen::{Diagnostics, Fix};

/// `count` rules whose alternatives begin alike.
fn alike(count: usize) -> String {
    (0..count).map(|n| format!("pub rule r{n} = \"a\" \"b\" | \"a\" \"c\";\n")).collect()
}

/// The message, the help and the fixes of the error that counts the rest.
#[track_caller]
fn summary(errors: &Diagnostics) -> (&str, &str, &[Fix]) {
    assert_eq!(errors.iter().count(), 11, "{errors}");
    let (error, fixes) = errors.with_fixes().find(|(it, _)| it.code == "more-conflicts").unwrap();
    (&error.message, error.help.as_deref().unwrap(), fixes)
}

#[test]
fn ten_conflicts_are_all_shown() {
    assert!(errors_of(&alike(10)).iter().map(|error| error.code).eq(["conflict"; 10]));
}

#[test]
fn the_first_ten_are_explained_and_one_line_settles_all() {
    let source = alike(300);
    let errors = errors_of(&source);
    for (index, error) in errors.iter().take(10).enumerate() {
        let help = error.help.as_deref().unwrap();
        assert!(help.starts_with(&format!("add `#[rewrite]` to rule `r{index}`")), "{help}");
        assert_eq!(error.notes.len(), 3);
    }
    let (message, help, fixes) = summary(&errors);
    assert_eq!(message, "290 more conflicts, in 290 rules, are not shown");
    assert_eq!(help, "add `#![rewrite]` at the top of the grammar to settle all 300");
    assert_eq!(fixes[0].apply(&source).unwrap(), format!("#![rewrite]\n{source}"));
}

#[test]
fn the_line_is_adaptive_if_a_rewrite_leaves_one_conflict() {
    let source = alike(10) + r#"pub rule s = "if" s ("else" s)? | "go";"#;
    let errors = errors_of(&source);
    let (message, help, _) = summary(&errors);
    assert_eq!(message, "1 more conflict is not shown");
    assert_eq!(help, "add `#![adaptive]` at the top of the grammar to settle all 11");
    assert_eq!(mend_keeping(&source, &["a c"]), ["add `#![adaptive]` at the top of the grammar"]);
}

#[test]
fn what_the_line_would_leave_is_among_those_shown() {
    let errors = errors_of(&(alike(20) + r#"pub rule z -> usize = all:("x"?)* { all.len() };"#));
    assert!(summary(&errors).1.contains("to settle all but 1"), "{errors}");
    assert!(errors.iter().any(|error| error.code == "empty-repetition"), "{errors}");
}

#[test]
fn the_macro_is_cut_short_too() {
    let expansion =
        ll1_codegen::expand(format!("mod m {{ {} }}", alike(40)).parse().unwrap()).to_string();
    assert_eq!(expansion.matches("cannot choose on").count(), 10);
    assert!(expansion.contains("30 more conflicts") && expansion.contains("`#![rewrite]`"));
}
