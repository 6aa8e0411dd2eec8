//! `ll1 sample`.

use crate::console::Console;
use crate::error::{Answer, Error, Result};
use crate::grammar_file::{Content, FileArgs, start_named};
use crate::render::count;
use crate::verdict::{Finding, Verdict};
use ll1_codegen::inspect::Inspected;
use ll1_core::parse::Scanner;
use ll1_core::sample::{Random, Sampler};
use ll1_core::{Analysis, Grammar, TerminalId, Tree};
use std::collections::HashSet;
use std::io::Write;

/// The fewest sentences, unless a number is given.
const USUAL_COUNT: usize = 10;

/// Short sentences come up often, so one that was printed is passed over this many times.
const MAX_REPEATS: usize = 4;
const MAX_REMEMBERED: usize = 1000;

const UNSPELLABLE: &str = "attributes can rule a sentence out, and text cannot be made up for \
    `#[scan]` tokens or tokens that run together (`--tokens` prints their names)";

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ll1 sample expr.bnf
  ll1 sample calc.ll1 -n 1000 --seed 7")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// How many sentences [default: as many as use every production, and at least 10]
    #[arg(short = 'n', long = "count", value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The `pub` rule to make sentences of [default: the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// For a .ll1 grammar, print names of tokens instead of made-up text
    #[arg(long)]
    tokens: bool,
}

pub fn run(args: &Args, console: &mut Console) -> Result<Answer> {
    let file = args.file.open(console)?;
    let (grammar, rule) = (file.written(), file.start(args.start.as_deref())?);
    let start = start_named(grammar, rule);
    if !Analysis::new(grammar).is_productive(start) {
        return Err(Error::new(format!("`{rule}` derives no sentence")));
    }
    if let Some(verdict) = file.inspected().map(|_| Verdict::of(&file))
        && verdict.finding == Finding::Faulty
    {
        console.diagnostics(&verdict.diagnostics, &file.source.name);
        return Err(Error::Reported);
    }
    let mut speller = match &file.content {
        Content::Textbook(_) => Speller::Names(grammar, Scanner::new(grammar)),
        Content::Generator(grammar) => {
            Speller::Lexer(Box::new(Writer::new(grammar, rule, args, console)))
        }
    };
    let mut sampler = Sampler::new(grammar, start, args.seed);
    let mut seen = HashSet::new();
    for made in 0.. {
        let is_enough = match args.count {
            Some(count) => made == count,
            None => made >= USUAL_COUNT && !sampler.has_more_to_cover(),
        };
        if is_enough || console.is_closed() {
            break;
        }
        let mut repeats = 0;
        let mut is_welcome = |text: &Vec<u8>| {
            repeats += 1;
            repeats > MAX_REPEATS || seen.len() >= MAX_REMEMBERED || seen.insert(text.clone())
        };
        match sampler.sample(|tree| speller.spell(tree).filter(&mut is_welcome))? {
            Some(text) => console.write_all(&[&text[..], b"\n"].concat())?,
            None if made > 0 && args.count.is_none() => break,
            None => {
                return Err(Error::new(format!("found no sentence that parses; {UNSPELLABLE}")));
            }
        }
    }
    if matches!(&speller, Speller::Lexer(writer) if writer.guessed_condition) {
        console.note("`#[when]` conditions are Rust code, and may reject some of these");
    }
    let unused = count(sampler.unused().count(), "production");
    if sampler.unused().next().is_some() && !console.is_closed() {
        let cause =
            if sampler.has_more_to_cover() { "without `-n` all are used" } else { UNSPELLABLE };
        console.note(&format!("these sentences leave {unused} unused; {cause}"));
    }
    Ok(Answer::Yes)
}

/// Turns a derivation into text, unless `ll1 parse` would not accept that text.
enum Speller<'a> {
    Names(&'a Grammar, Scanner),
    Lexer(Box<Writer<'a>>),
}

impl Speller<'_> {
    fn spell(&mut self, tree: &Tree) -> Option<Vec<u8>> {
        let terminals: Vec<_> = tree.terminals().collect();
        match self {
            Self::Lexer(writer) => writer.spell(&terminals),
            Self::Names(grammar, scanner) => {
                let names: Vec<_> = terminals.iter().map(|&id| grammar.terminal_name(id)).collect();
                let reads_back = |text: &String| {
                    scanner
                        .scan(text)
                        .is_ok_and(|all| all.iter().map(|t| &t.terminal).eq(&terminals))
                };
                // A space may itself be a terminal.
                [" ", "", "\t"]
                    .into_iter()
                    .map(|gap| names.join(gap))
                    .find(reads_back)
                    .map(Vec::from)
            }
        }
    }
}

/// Spells the sentences of a `.ll1` grammar.
struct Writer<'a> {
    grammar: &'a Inspected,
    rule: &'a str,
    as_names: bool,
    random: Random,
    guessed_condition: bool,
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a Inspected, rule: &'a str, args: &Args, console: &mut Console) -> Self {
        let has_outside_lexer = grammar.vocabulary().has_outside_lexer();
        if has_outside_lexer && !args.tokens {
            console.note("the grammar's lexer is Rust code, so these are names of tokens");
        }
        if grammar.interpreter().is_none() {
            console.note("the grammar does not compile, so no parser has checked these");
        }
        let (as_names, random) = (args.tokens || has_outside_lexer, Random::new(args.seed));
        Self { grammar, rule, as_names, random, guessed_condition: false }
    }

    fn spell(&mut self, terminals: &[TerminalId]) -> Option<Vec<u8>> {
        // `#[prefer]`, `#[backtrack]` and `#[nonassoc]` each rule out some derivable sentences.
        if let Some(interpreter) = self.grammar.interpreter() {
            let parsed = interpreter.parse(self.rule, terminals)?;
            parsed.run.outcome.ok()?;
            self.guessed_condition |= parsed.guessed_condition;
        }
        let vocabulary = self.grammar.vocabulary();
        if self.as_names {
            return Some(vocabulary.spell_names(terminals).into());
        }
        vocabulary.spell(terminals, &mut |bound| self.random.below(bound))
    }
}
