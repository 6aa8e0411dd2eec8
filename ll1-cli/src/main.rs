//! The `ll1` command: a workbench for LL(1) grammars.
//!
//! Each module of `commands` reads a `grammar_file`, calls `ll1-core` or `ll1-codegen`, and hands
//! the result to `render`.

mod commands;
mod console;
mod diagnostics;
mod error;
mod files;
mod grammar_file;
mod input;
mod regex;
mod render;
mod textbook;
mod verdict;

use clap::Parser;
use console::Console;
use error::{Answer, Error};
use std::process::ExitCode;

/// A workbench for LL(1) grammars, in textbook notation (.bnf) or with Rust actions (.ll1)
#[derive(Parser)]
#[command(
    name = "ll1",
    version,
    term_width = 100,
    after_help = "\
Examples:
  ll1 check expr.bnf
  ll1 rewrite expr.bnf | ll1 analyze -
  ll1 parse expr.bnf 'id + id * id' --rewrite
  ll1 generate calc.ll1 -o src/calc.rs

Exit status: 0 for yes; 1 for no (not LL(1), input rejected); 2 for a file or call that cannot
be used."
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let mut console = Console::new();
    let outcome = command.run(&mut console);
    match console.finish().and(outcome) {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(error) => {
            if let Error::Message(message) = error {
                console.error(&message);
            }
            ExitCode::from(2)
        }
    }
}
