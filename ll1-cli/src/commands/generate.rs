//! `ll1 generate`.

use crate::console::Console;
use crate::error::{Answer, Error, Result};
use crate::files;
use crate::grammar_file::{Content, FileArgs, GrammarFile};
use crate::textbook::translate;
use crate::verdict::Verdict;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
The output is the contents of a Rust module. For a .bnf grammar, its parser builds the
derivation tree.

Examples:
  ll1 generate calc.ll1 -o src/calc.rs
  ll1 rewrite expr.bnf | ll1 generate - -o src/expr.rs")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// The file to write, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "OUT", default_value = "-", hide_default_value = true)]
    output: PathBuf,
}

pub fn run(args: &Args, console: &mut Console) -> Result<Answer> {
    let file = args.file.open(console)?;
    let code = match &file.content {
        Content::Textbook(reading) => {
            let verdict = Verdict::of(&file);
            if !verdict.is_yes() {
                return refuse(&file, &verdict, console);
            }
            console.diagnostics(&verdict.diagnostics, &file.source.name);
            let code = ll1_codegen::generate(&translate::to_source(&reading.grammar));
            // Only a limit of the generator can be left, and its place would be in the translation.
            let code = code.map_err(|faults| {
                let errors = faults.iter().filter(|fault| fault.is_error());
                Error::new(errors.map(|fault| &*fault.message).collect::<Vec<_>>().join("; "))
            });
            code? + &translate::tree_type()
        }
        Content::Generator(_) => match ll1_codegen::generate_with_warnings(&file.source.text) {
            Ok(generated) => {
                console.diagnostics(&generated.warnings, &file.source.name);
                generated.code
            }
            Err(_) => return refuse(&file, &Verdict::of(&file), console),
        },
    };
    files::write(&args.output, &code, &args.file.path, console)?;
    Ok(Answer::Yes)
}

fn refuse(file: &GrammarFile, verdict: &Verdict, console: &mut Console) -> Result<Answer> {
    console.diagnostics(&verdict.diagnostics, &file.source.name);
    console.error(&verdict.summary(&file.source.name));
    verdict.answer()
}
