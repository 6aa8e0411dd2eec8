//! `ll1 analyze`.

use crate::console::Console;
use crate::error::{Answer, Result};
use crate::grammar_file::FileArgs;
use crate::render::sets::Sets;
use crate::render::{json, latex, markdown, text};
use crate::textbook::is_ll1;
use ll1_core::TooLarge;

#[derive(clap::Args)]
#[command(after_help = "\
The guide set of A -> α, also known as its SELECT or PREDICT set, is FIRST(α) without ε, plus
FOLLOW(A) if α can be empty.

Examples:
  ll1 analyze expr.bnf --steps
  ll1 analyze expr.bnf --format latex > expr.tex")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// `latex` is a whole document
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also show the rounds in which FIRST and FOLLOW reach their fixed points
    #[arg(long)]
    steps: bool,
    /// The columns that text and Markdown tables may take
    #[arg(long, default_value_t = 100, value_parser = clap::value_parser!(u16).range(20..))]
    width: u16,
    /// For a .ll1 grammar, analyse the rules before `#[rewrite]`
    #[arg(long)]
    as_written: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Markdown,
    Latex,
}

pub fn run(args: &Args, console: &mut Console) -> Result<Answer> {
    let file = args.file.open(console)?;
    let grammar = if args.as_written { file.written() } else { file.effective() };
    let sections = |width| -> std::result::Result<_, TooLarge> {
        let sets = Sets::new(grammar);
        let mut sections = if args.steps { sets.rounds()? } else { Vec::new() };
        sections.extend(sets.sections(width));
        Ok(sections)
    };
    let width = args.width.into();
    match args.format {
        Format::Json => console.print_json(&json::analysis(grammar, args.steps)?)?,
        Format::Text => console.print(&text::render(&sections(width)?, width, console.colour()))?,
        Format::Markdown => console.print(&markdown::render(&sections(width)?))?,
        Format::Latex => console.print(&latex::render(&sections(latex::WIDTH)?))?,
    }
    if grammar != file.written() {
        console.note("these are the rules after `#[rewrite]`; `--as-written` shows them before");
    }
    if file.inspected().is_some_and(|it| !it.has_conflicts()) && !is_ll1(grammar) {
        console.note("the grammar's attributes settle the conflicts in this table");
    }
    Ok(Answer::Yes)
}
