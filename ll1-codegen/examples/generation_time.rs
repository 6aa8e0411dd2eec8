//! Prints how the time to generate a parser grows with its grammar:
//! `cargo run --release -p ll1-codegen --example generation_time`.
//!
//! Given a number, it prints a grammar with that many rules instead, to be timed in `grammar!`.

use std::time::{Duration, Instant};

const RULES_PER_SECTION: usize = 10;

/// A small language whose every rule has actions, and half of them need the rewrite: for direct
/// and indirect left recursion, a prefix behind rules, and a trailing separator.
const SECTION: &str = r#"
rule block@ -> usize = "begin@" all:statement@* "end" { all.into_iter().sum() };
rule statement@ -> usize = assignment@ | n:call@ ";" { n } | NEXT;
rule assignment@ -> usize = to:place@ "=" from:sum@ ";" { to + from };
rule place@ -> usize = call@ | field@ | name:NAME { name.len() };
rule call@ -> usize = f:place@ "(" all:arguments@? ")" { f + all.unwrap_or(0) };
rule field@ -> usize = of:place@ "." name:NAME { of + name.len() };
rule arguments@ -> usize = first:sum@ rest:("," n:sum@ { n })* ","? { first + rest.len() };
rule sum@ -> usize = a:sum@ "+" b:product@ { a + b } | a:sum@ "-" b:product@ { a - b } | product@;
rule product@ -> usize = a:product@ "*" b:atom@ { a * b } | atom@;
rule atom@ -> usize = n:NUMBER {? n.parse() } | "[" n:sum@ "]" { n } | place@;
"#;

/// The sections nest in a ring, so that the whole grammar is one recursive cycle.
fn grammar(rules: usize) -> String {
    let sections = (rules / RULES_PER_SECTION).max(1);
    let section = |index: usize| {
        let next = format!("block{}", (index + 1) % sections);
        SECTION.replace('@', &index.to_string()).replace("NEXT", &next)
    };
    let rules: String = (0..sections).map(section).collect();
    format!(
        "#![rewrite]\nskip r\"\\s+\";\ntoken NAME = r\"[a-z][a-z0-9]*\";\n\
         token NUMBER = r\"[0-9]+\";\npub {}",
        rules.trim_start()
    )
}

fn time_to_generate(source: &str) -> Duration {
    let start = Instant::now();
    if let Err(errors) = ll1_codegen::generate(source) {
        panic!("{errors}");
    }
    start.elapsed()
}

fn main() {
    if let Some(rules) = std::env::args().nth(1) {
        return print!("{}", grammar(rules.parse().expect("a number of rules")));
    }
    for rules in [200, 2_000] {
        let source = grammar(rules);
        let best = (0..3).map(|_| time_to_generate(&source)).min().unwrap_or_default();
        println!("{rules:>5} rules: {best:.2?}");
    }
}
