//! `ll1 rewrite`.

use crate::console::Console;
use crate::error::{Answer, Error, Result};
use crate::grammar_file::{Content, FileArgs};
use crate::textbook::is_ll1;
use ll1_core::notation::Spelling;
use ll1_core::rewrite::{Options, Rewritten, rewrite};
use ll1_core::{Grammar, ProductionId};

#[derive(clap::Args)]
#[command(after_help = "\
Without a flag, both rewrites are applied. The result is in textbook notation.

Examples:
  ll1 rewrite expr.bnf --steps
  ll1 rewrite expr.bnf --left-recursion | ll1 check -")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// Remove left recursion: direct, indirect, or behind symbols that can be empty
    #[arg(long)]
    left_recursion: bool,
    /// Factor out the prefixes that alternatives share
    #[arg(long)]
    left_factor: bool,
    /// Show each step first, as comments
    #[arg(long)]
    steps: bool,
}

pub fn run(args: &Args, console: &mut Console) -> Result<Answer> {
    let file = args.file.open(console)?;
    let options = match (args.left_recursion, args.left_factor) {
        (false, false) => Options::BOTH,
        (left_recursion, left_factor) => Options { left_recursion, left_factor },
    };
    let rewritten = rewrite(file.written(), options).map_err(Error::new)?;
    let bare = match &file.content {
        Content::Textbook(reading) => &reading.doubtful[..],
        Content::Generator(_) => &[],
    };
    let spell = |grammar| Spelling::new(grammar).with_bare_capitals(bare);
    if args.steps {
        console.print(&steps(&rewritten, &spell(rewritten.history())))?;
    }
    console.print(&spell(rewritten.grammar()).grammar(rewritten.grammar()))?;
    if file.inspected().is_some() {
        console.note("actions, attributes and token patterns are left out");
    }
    console.note(match (rewritten.steps(), is_ll1(rewritten.grammar())) {
        ([], true) => "there was nothing to rewrite; the grammar is LL(1)",
        ([], false) => {
            "there was nothing to rewrite; the grammar is not LL(1), and `ll1 check` says why"
        }
        (_, true) => "the grammar is now LL(1)",
        (_, false) => "the grammar is still not LL(1); `ll1 check` on it says why",
    });
    Ok(Answer::Yes)
}

fn steps(rewritten: &Rewritten, spelling: &Spelling) -> String {
    let history = rewritten.history();
    let mut text = String::new();
    for (number, step) in (1..).zip(rewritten.steps()) {
        text += &format!("// Step {number}: {}\n", step.describe(history));
        for (title, productions) in [("before:", &step.before), ("after:", &step.after)] {
            for (index, rule) in rules(history, spelling, productions).iter().enumerate() {
                text += &format!("//   {:7} {rule}\n", if index == 0 { title } else { "" });
            }
        }
        text.push('\n');
    }
    text
}

/// The productions, with those of one head on one line.
fn rules(grammar: &Grammar, spelling: &Spelling, productions: &[ProductionId]) -> Vec<String> {
    let head = |&id: &ProductionId| grammar.production(id).head;
    let rules = productions.chunk_by(|a, b| head(a) == head(b)).map(|ids| {
        let bodies: Vec<_> =
            ids.iter().map(|&id| spelling.symbols(&grammar.production(id).body)).collect();
        format!("{} -> {}", spelling.nonterminal(head(&ids[0])), bodies.join(" | "))
    });
    rules.collect()
}
