//! The help of an error can be trusted: a fix that keeps the language comes first, and one that may
//! not says so.

mod cases;
mod floods;
mod random;
mod warnings;

use ll1_codegen::inspect::{self, Inspected};
use ll1_codegen::{Diagnostics, Fix, generate};

#[track_caller]
fn errors_of(source: &str) -> Diagnostics {
    generate(source).map(drop).expect_err(source)
}

/// The help and the fixes of a grammar's first error.
#[track_caller]
fn first_help(source: &str) -> (String, Vec<Fix>) {
    let errors = errors_of(source);
    let (error, fixes) = errors.with_fixes().find(|(it, _)| it.is_error()).unwrap();
    (error.help.clone().unwrap(), fixes.to_vec())
}

/// Whether the first `pub` rule accepts the input, which has a space between two tokens.
fn accepts(grammar: &Inspected, input: &str) -> bool {
    accepts_as(grammar, 0, input)
}

fn accepts_as(grammar: &Inspected, public_rule: usize, input: &str) -> bool {
    let written = &grammar.written().grammar;
    let start = written.nonterminal_name(written.starts()[public_rule]);
    let terminal = |word| written.terminals().find(|&id| written.terminal_name(id) == word);
    let terminals: Option<Vec<_>> = input.split_whitespace().map(terminal).collect();
    let interpreter = grammar.interpreter().expect("it has no conflict");
    terminals.is_some_and(|it| interpreter.parse(start, &it).unwrap().run.outcome.is_ok())
}

/// Mends the grammar, sees that it then accepts the inputs, and gives the steps.
#[track_caller]
fn mend_keeping(source: &str, inputs: &[&str]) -> Vec<String> {
    let mended = inspect::mend(source).unwrap();
    let grammar = inspect::read(&mended.text).unwrap();
    for input in inputs {
        assert!(accepts(&grammar, input), "`{input}` in\n{}", mended.text);
    }
    mended.steps
}
