//! Attributes that compile, but do not do what they seem to.

use crate::{accepts, errors_of};
use ll1_codegen::inspect::{mend, read};
use ll1_codegen::{generate, generate_with_warnings};
use ll1_core::sample::Random;

/// The text that each warning with this code points at.
#[track_caller]
fn warned<'s>(source: &'s str, code: &str) -> Vec<&'s str> {
    let warnings = generate_with_warnings(source).unwrap().warnings;
    let own = warnings.iter().filter(|it| it.code == code);
    own.map(|it| &source[it.labels[0].place.clone()]).collect()
}

/// The text after the first fix of the first warning, which must then have none.
#[track_caller]
fn heeded(source: &str) -> String {
    let warnings = generate_with_warnings(source).unwrap().warnings;
    let fix = &warnings.with_fixes().next().unwrap().1[0];
    let text = fix.apply(source).unwrap();
    assert!(fix.keeps_language && generate_with_warnings(&text).unwrap().warnings.is_empty());
    text
}

fn tried(alternatives: &str) -> String {
    format!(
        r#"pub rule line = step ";"; #[backtrack] rule step = {alternatives};
        pub rule nest = "(" nest ")" | "x"; pub rule either = "x" | "y";"#
    )
}

#[test]
fn an_alternative_that_an_earlier_one_hides_is_dead() {
    for (alternatives, dead) in [
        (r#""x" | "x" "(" ")""#, r#""x" "(" ")""#),
        (r#"nest | "y" | nest "!""#, r#"nest "!""#),
        (r#""x" | "y" | either "!""#, r#"either "!""#),
        (r#"either | "y" "!""#, r#""y" "!""#),
        (r#""x" "y"? | "x" "!""#, r#""x" "!""#),
        (r#""x" "y"* | "x""#, r#""x""#),
        (r#""x"+ "!" | "x" "x"* "!" "!""#, r#""x" "x"* "!" "!""#),
    ] {
        assert_eq!(warned(&tried(alternatives), "dead-alternative"), [dead]);
    }
    let mended = read(&heeded(&tried(r#""x" | "x" "(" ")""#))).unwrap();
    assert!(accepts(&mended, "x ;") && accepts(&mended, "x ( ) ;"));
}

#[test]
fn one_that_some_input_reaches_is_not() {
    for alternatives in [
        r#""x" "(" ")" | "x""#,
        r#""x" | either "!""#,
        r#""x" ("y" "y")? | "x" "y" "!""#,
        r#"#[when(peek!(1, ";"))] "x" | "x" "!""#,
    ] {
        assert_eq!(warned(&tried(alternatives), "dead-alternative"), [""; 0], "{alternatives}");
    }
    let template = r#"pub rule s = t<"x"> ";" | "!" t<"y">; #[backtrack] rule t<A> = A | "x" "z";"#;
    assert_eq!(warned(template, "dead-alternative"), [""; 0]);
}

/// Each alternative ends in an empty rule of its own, so a tree shows which one was taken.
#[test]
fn no_input_takes_an_alternative_that_is_called_dead() {
    const ITEMS: [&str; 9] =
        ["\"a\"", "\"b\"", "\"a\"?", "\"b\"*", "\"a\"+", "pair", "pair?", "any", "(\"a\" | pair)"];
    let mut warnings = 0;
    for seed in 0..150 {
        let mut random = Random::new(seed);
        let mut alternative = |number| {
            let items: Vec<_> = (0..=random.below(3)).map(|_| ITEMS[random.below(9)]).collect();
            format!("{} took{number}", items.join(" "))
        };
        let source = format!(
            r#"pub rule s = step any* ";"; #[backtrack] rule step = {} | {} | {};
            rule pair = "a" "b"; rule any = "a" | "b";
            rule took0 = (); rule took1 = (); rule took2 = ();"#,
            alternative(0),
            alternative(1),
            alternative(2)
        );
        let grammar = read(&source).unwrap();
        let (written, Some(interpreter)) = (&grammar.written().grammar, grammar.interpreter())
        else {
            continue;
        };
        let token = |name| written.terminals().find(|&id| written.terminal_name(id) == name);
        let [a, b, end] = ["a", "b", ";"].map(|name| token(name).unwrap());
        let dead = warned(&source, "dead-alternative");
        let marks: Vec<_> = dead.iter().filter_map(|it| Some(&it[it.find("took")?..])).collect();
        warnings += marks.len();
        // The bits after a number's first are an input.
        for number in (1_u32..128).filter(|_| !marks.is_empty()) {
            let letters = (0..number.ilog2()).map(|bit| if number >> bit & 1 == 1 { a } else { b });
            let input: Vec<_> = letters.chain([end]).collect();
            if let Some((names, tree)) = interpreter.parse("s", &input).unwrap().as_written {
                let tree = tree.bracketed(&names);
                assert!(!marks.iter().any(|mark| tree.contains(mark)), "{tree} in\n{source}");
            }
        }
    }
    assert!(warnings > 30, "{warnings}");
}

#[test]
fn a_preference_that_settles_nothing_is_idle() {
    for source in [
        r#"pub rule s = #[prefer] "a" | "b";"#,
        r#"pub rule s = "a" #[prefer] "b"* "c";"#,
        r#"pub rule s = #[prefer] "a"+ "b" | "c";"#,
        r#"#[rewrite] pub rule s = #[prefer] "a" "b" | "a" "c";"#,
        r#"#[lookahead(2)] pub rule s = #[prefer] "a" "b" | "a" "c";"#,
        r#"#[backtrack] pub rule s = "a" "b" | #[prefer] "a" "c";"#,
    ] {
        assert_eq!(warned(source, "idle-prefer"), ["#[prefer]"], "{source}");
        assert!(!heeded(source).contains("prefer"));
    }
}

#[test]
fn one_that_settles_anything_is_not() {
    for source in [
        r#"pub rule s = "if" s #[prefer] ("else" s)? | "x";"#,
        r#"#![adaptive] pub rule s = "if" s #[prefer] ("else" s)? | "x";"#,
        r#"#[rewrite] pub rule s = #[prefer] "if" s "else" s | "if" s | "x";"#,
        r#"#[lookahead(2)] pub rule s = "if" s #[prefer] ("else" s)? | "x";"#,
        r#"pub rule s = #[prefer] "a"+ "b" | ("a" | "d") "c";"#,
        r#"pub rule s = t<"a"> ("a" | "b") | "!" t<"c">; rule t<X> = "x" #[prefer] X?;"#,
    ] {
        assert_eq!(warned(source, "idle-prefer"), [""; 0], "{source}");
    }
}

/// Only the last bracket tells `brief` from `full`, and each list before it can end in many ways.
fn bloating(heading: &str) -> String {
    let options: Vec<_> =
        (0..12).map(|n| format!(r#""[" "o{n}" ":" ("0" | "1" | "2") "]""#)).collect();
    format!(
        r#"{heading}
        pub rule record = brief | full;
        rule brief = "key" cells "[" "end" "]";
        rule full = "key" options? cells options? "[" "more" "]" options?;
        rule cells = ("[" "cell" options? "]")+;
        rule options = option+;
        rule option = {};"#,
        options.join(" | ")
    )
}

#[test]
fn a_rewrite_that_blows_up_is_warned_of_and_not_advised() {
    let source = bloating("#![rewrite]");
    assert_eq!(warned(&source, "large-rewrite"), ["record"]);
    let size = |source: &str| generate(source).unwrap().len();
    let large = size(&source);
    assert!(size(&heeded(&source)) * 3 < large);
    assert!(size(&bloating("#![adaptive]")) * 3 < large);
    let mended = mend(&bloating("")).unwrap();
    assert!(mended.warnings.is_empty() && size(&mended.text) * 3 < large, "{}", mended.text);
}

#[test]
fn many_rules_that_begin_alike_are_no_blow_up() {
    let names: Vec<_> = (0..400).map(|n| format!("make{n}")).collect();
    let rules: String =
        names.iter().map(|it| format!(r#"rule {it} = "make" "a" "{it}" "b";"#)).collect();
    let source = format!("#![rewrite] pub rule s = {}; {rules}", names.join(" | "));
    assert_eq!(warned(&source, "large-rewrite"), [""; 0]);
}

#[test]
fn a_rewrite_that_gives_up_names_its_limit() {
    let source = r#"#![rewrite] pub rule s = a "!" | b "?";
        rule a = "(" a ")" | "x"; rule b = "(" b ")" | "x";"#;
    let errors = errors_of(source).to_string();
    assert!(errors.contains("the rewrite of rule `s` gave up, as the limit of "), "{errors}");
}
