//! `ll1 report`.

use crate::console::Console;
use crate::error::{Answer, Result};
use crate::grammar_file::{Content, FileArgs};
use crate::render::html::{self, Report};
use crate::render::sets::Sets;
use crate::verdict::Verdict;
use crate::{files, textbook};
use ll1_codegen::Colour;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  ll1 report expr.bnf -o expr.html")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// The page to write, whole or not at all, or `-` for standard output
    #[arg(short, long, value_name = "OUT.html")]
    output: PathBuf,
}

pub fn run(args: &Args, console: &mut Console) -> Result<Answer> {
    let file = args.file.open(console)?;
    let (diagrams, homes) = match &file.content {
        Content::Textbook(reading) => {
            let diagrams = textbook::diagrams(&reading.grammar);
            let homes = (0..diagrams.len()).collect();
            (diagrams, homes)
        }
        Content::Generator(grammar) => {
            let plain = grammar.rewritten().unwrap_or(grammar.written());
            (grammar.diagrams().to_vec(), plain.rules.clone())
        }
    };
    // The page is for sharing, so it leaves out the folder.
    let title =
        files::name(args.file.path.file_name().map_or(&args.file.path, |name| name.as_ref()));
    let verdict = Verdict::of(&file);
    let report = Report {
        title: &title,
        is_ll1: verdict.is_yes(),
        verdict: &verdict.summary(&title),
        findings: &verdict.diagnostics.render(&title, Colour::Off),
        diagrams: &diagrams,
        sections: &Sets::new(file.effective()).sections(html::WIDTH),
        homes: &homes,
    };
    files::write(&args.output, &report.render(), &args.file.path, console)?;
    Ok(Answer::Yes)
}
