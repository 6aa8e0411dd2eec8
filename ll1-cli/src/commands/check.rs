//! `ll1 check`.

use crate::console::Console;
use crate::error::{Answer, Result};
use crate::grammar_file::{FileArgs, GrammarFile, Source};
use crate::render::json;
use crate::verdict::{Finding, MAX_LOOKAHEAD, Verdict};
use serde_json::json;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ll1 check expr.bnf
  ll1 check calc.ll1 --format json")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// With `json`, the diagnostics go to standard output too, for editors
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn run(args: &Args, console: &mut Console) -> Result<Answer> {
    let source = args.file.source()?;
    let (source, verdict) = match source.read(console) {
        Ok(content) => {
            let file = GrammarFile { source, content };
            let verdict = Verdict::of(&file);
            (file.source, verdict)
        }
        Err(diagnostics) => (source, Verdict::faulty(diagnostics)),
    };
    match args.format {
        Format::Json => console.print_json(&to_json(&verdict, &source))?,
        Format::Text => {
            console.diagnostics(&verdict.diagnostics, &source.name);
            if verdict.finding != Finding::Faulty {
                console.print(&(verdict.summary(&source.name) + "\n"))?;
            }
        }
    }
    verdict.answer()
}

fn to_json(verdict: &Verdict, source: &Source) -> serde_json::Value {
    json!({
        "file": source.name,
        "ll1": verdict.is_yes(),
        "summary": verdict.summary(&source.name),
        "least_k": match verdict.finding {
            Finding::Ll1 => Some(1),
            Finding::Conflicts(k) => k,
            _ => None,
        },
        "max_k": MAX_LOOKAHEAD,
        "diagnostics": json::diagnostics(&verdict.diagnostics, &source.text),
    })
}
