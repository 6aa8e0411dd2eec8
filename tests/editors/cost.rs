//! What recovery costs: nothing where it is not asked for, and linear time where it is.

use std::cell::Cell;

const PLAIN: &str = r#"
    #![rewrite]
    skip r"\s+";
    token NUM = r"[0-9]+";
    pub rule program -> Vec<u32> = statement*;
    rule statement -> u32 = value:sum ";" { value };
    rule sum -> u32 = l:sum "+" r:atom { l + r } | atom;
    rule atom -> u32 = n:NUM {? n.parse() } | "(" inner:sum ")" { inner };
"#;

/// Each function outside the support module, from its name to its closing brace.
fn functions(code: &str) -> Vec<String> {
    let own = code.split("mod __ll1 {").next().unwrap();
    let lines: Vec<_> = own.lines().collect();
    let function_at = |(start, line): (usize, &&str)| {
        let text = line.trim_start();
        let close = format!("{}}}", &line[..line.len() - text.len()]);
        let length = lines[start..].iter().position(|line| *line == close)?;
        let is_function = text.starts_with("fn ") || text.starts_with("pub fn ");
        is_function.then(|| lines[start..=start + length].join("\n"))
    };
    lines.iter().enumerate().filter_map(function_at).collect()
}

fn with_each_feature() -> [String; 2] {
    let recovering = PLAIN.replace("rule statement", "#[recover(0)] rule statement");
    [format!("#![tree]{PLAIN}"), recovering].map(|it| ll1_codegen::generate(&it).unwrap())
}

#[test]
fn a_grammar_gets_only_the_code_that_it_asks_for() {
    let plain = ll1_codegen::generate(PLAIN).unwrap();
    let [tree, recovering] = with_each_feature();
    let users = |word| [&plain, &tree, &recovering].map(|code| code.contains(word));
    for word in ["Repairer", "Replay", "Layout", "Race", "BRACKETS", "Symbol::Enter"] {
        assert_eq!(users(word), [false, true, true], "{word}");
    }
    for word in ["NodeKind", "mod cst", "parse_program_tree"] {
        assert_eq!(users(word), [false, true, false], "{word}");
    }
    for word in ["needs_stand_in", "parse_program_recovering"] {
        assert_eq!(users(word), [false, false, true], "{word}");
    }
}

#[test]
fn the_plain_functions_are_the_same_beside_either_feature() {
    let plain = functions(&ll1_codegen::generate(PLAIN).unwrap());
    assert!(plain.len() >= 5, "{plain:#?}");
    for code in with_each_feature() {
        for function in &plain {
            assert!(code.contains(function), "{function}");
        }
    }
}

thread_local! {
    static WORK: Cell<usize> = const { Cell::new(0) };
}

fn counted(work: usize) -> bool {
    WORK.set(WORK.get() + work);
    true
}

fn long_end(_opening: &str, rest: &str) -> Option<usize> {
    let end = rest.find("]]").map(|at| at + 2);
    counted(end.unwrap_or(rest.len()));
    end
}

ll1_macros::grammar! {
    mod counting {
        #![tree]
        use super::{counted, long_end};
        skip " ";
        #[scan(long_end)] token LONG = r"\[\[";

        pub rule strings = LONG*;

        pub rule statements = statement*;
        #[backtrack]
        rule statement = word+ ";" | "a" "b" "c";
        rule word = #[when(counted(1))] "a" | "b";
    }
}

/// Asserts that ten times the input takes at most twelve times the counted work.
#[track_caller]
fn assert_linear(unit: &str, count_errors: fn(&str) -> usize) {
    let [small, large] = [1000, 10_000].map(|count| {
        WORK.set(0);
        assert!(count_errors(&unit.repeat(count)) > 0);
        WORK.get()
    });
    assert!(small > 0 && large <= 12 * small, "{small} became {large}");
}

#[test]
fn openings_that_never_close_are_not_each_scanned_to_the_end() {
    assert_linear("[[ ", |input| counting::parse_strings_tree(input).1.len());
}

#[test]
fn a_trial_that_fails_far_ahead_is_not_made_again_after_each_fault() {
    let faults = |input: &str| {
        counting::parse_statements_tree(&format!("{}{input}", "a b c c a ; ".repeat(101))).1.len()
    };
    assert_linear("a b ", faults);
}
