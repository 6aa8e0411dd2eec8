//! One module for each command, with its arguments.

mod analyze;
mod check;
mod fix;
mod from_regex;
mod generate;
mod parse;
mod report;
mod rewrite;
mod sample;

use crate::console::Console;
use crate::error::{Answer, Result};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Say whether the grammar is LL(1), and explain every conflict
    Check(check::Args),
    /// Add the attributes that make a .ll1 grammar compile and lose no input, in place
    Fix(fix::Args),
    /// Show nullable, FIRST, FOLLOW, the guide sets (also known as SELECT or PREDICT sets) and the
    /// table
    #[command(alias = "analyse")]
    Analyze(analyze::Args),
    /// Remove left recursion and factor out common prefixes
    Rewrite(rewrite::Args),
    /// Run the grammar on an input, without compiling it
    Parse(parse::Args),
    /// Write the parser in Rust
    Generate(generate::Args),
    /// Make up sentences that use every production
    Sample(sample::Args),
    /// Give the LL(1) grammar of a regular expression, from its minimal automaton
    FromRegex(from_regex::Args),
    /// Write one offline HTML page with railroad diagrams, sets, table and conflicts
    Report(report::Args),
}

impl Command {
    pub fn run(&self, console: &mut Console) -> Result<Answer> {
        match self {
            Self::Check(args) => check::run(args, console),
            Self::Fix(args) => fix::run(args, console),
            Self::Analyze(args) => analyze::run(args, console),
            Self::Rewrite(args) => rewrite::run(args, console),
            Self::Parse(args) => parse::run(args, console),
            Self::Generate(args) => generate::run(args, console),
            Self::Sample(args) => sample::run(args, console),
            Self::FromRegex(args) => from_regex::run(args, console),
            Self::Report(args) => report::run(args, console),
        }
    }
}
