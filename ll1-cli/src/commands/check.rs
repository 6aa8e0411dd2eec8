//! `ll1 check`.

use crate::console::Console;
use crate::error::{Answer, Result};
use crate::grammar_file::{Content, FileArgs, GrammarFile, Source};
use crate::render::{choices, json};
use crate::textbook;
use crate::verdict::{Finding, MAX_LOOKAHEAD, Verdict};
use ll1_codegen::inspect;
use serde_json::json;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ll1 check expr.bnf
  ll1 check calc.ll1 --choices
  ll1 check calc.ll1 --format json")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// List each choice that one token does not settle, what settles it, and any ambiguity found
    #[arg(long)]
    choices: bool,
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
    let (source, verdict, listed) = match source.read(console) {
        Ok(content) => {
            let file = GrammarFile { source, content };
            let verdict = Verdict::of(&file);
            let listed = args.choices.then(|| match &file.content {
                Content::Textbook(reading) => Some(textbook::choices::all(reading)),
                Content::Generator(_) => inspect::choices(&file.source.text),
            });
            (file.source, verdict, listed.flatten())
        }
        Err(diagnostics) => (source, Verdict::faulty(diagnostics), None),
    };
    match args.format {
        Format::Json => {
            let mut report = to_json(&verdict, &source);
            if args.choices {
                report["choices"] = listed.map(|it| choices::json(&it, &source.text)).into();
            }
            console.print_json(&report)?;
        }
        Format::Text => {
            console.diagnostics(&verdict.diagnostics, &source.name);
            if let Some(listed) = listed {
                console.print(&choices::text(&listed, &source.name, &source.text))?;
            }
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
