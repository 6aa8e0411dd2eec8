//! `ll1 parse`.

use crate::console::Console;
use crate::error::{Answer, Error, Result};
use crate::files;
use crate::grammar_file::{FileArgs, GrammarFile, start_named};
use crate::input::{Input, InputArgs, Limit};
use crate::render::trace::{self, Trace};
use crate::render::tree::{self, Picture};
use crate::verdict::Verdict;
use ll1_codegen::inspect::Interpreter;
use ll1_core::parse::{self, Failure, Run};
use ll1_core::rewrite::{Options, rewrite};
use ll1_core::{Analysis, Grammar, LeftRecursion, NonterminalId, Table, TerminalId, Tree};
use std::io::Write;

#[derive(clap::Args)]
#[command(after_help = "\
For a .bnf grammar, spaces between terminals are optional: the longest one is taken each time.

Examples:
  ll1 parse expr-ll1.bnf 'id+id*id'
  ll1 parse expr.bnf 'id+id*id' --rewrite
  ll1 parse if.bnf 'if if go else go' --prefer-first --show dot | dot -Tsvg > tree.svg
  ll1 parse json.ll1 --input-file data.json")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    #[command(flatten)]
    input: InputArgs,
    /// What to print [default: tree for a .ll1 grammar and with --rewrite, or else trace]
    #[arg(long, value_enum)]
    show: Option<Show>,
    /// Which parser to run
    #[arg(long, value_enum, default_value_t = Method::Table)]
    method: Method,
    /// Run a table that has conflicts, taking the first production of each cell
    #[arg(long)]
    prefer_first: bool,
    /// Rewrite the grammar first, and show the result in the given and the rewritten grammar
    #[arg(long)]
    rewrite: bool,
    /// The `pub` rule to parse [default: the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// When backtracking gives up, counting moves and symbols pushed
    #[arg(long, value_name = "N", default_value_t = 1_000_000)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=100_000_000))]
    max_steps: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Show {
    /// Stack, input and action for each step
    Trace,
    /// The leftmost derivation
    Derivation,
    /// The derivation tree, as text
    Tree,
    /// The derivation tree, for Graphviz
    Dot,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Method {
    /// The non-recursive LL(1) parser
    Table,
    /// Recursive descent with full backtracking, for any grammar without left recursion
    Backtrack,
}

/// A run, and the grammar that it was made in.
struct Attempt {
    grammar: Grammar,
    start: NonterminalId,
    run: Run,
    /// The tree in the given grammar, if the run was made in another.
    given: Option<(Grammar, Tree)>,
    limit: Option<Limit>,
    notes: Vec<&'static str>,
}

pub fn run(args: &Args, console: &mut Console) -> Result<Answer> {
    if files::is_standard(&args.file.path) && args.input.path().is_some_and(files::is_standard) {
        return Err(Error::new("the grammar and the input cannot both be standard input"));
    }
    let file = args.file.open(console)?;
    let rule = file.start(args.start.as_deref())?;
    let input = args.input.read(&file, console)?;
    let terminals = input.terminals();
    let interpreter = file.inspected().and_then(|grammar| grammar.interpreter());
    let attempt = match (interpreter.filter(|_| args.method == Method::Table), input.fault()) {
        (Some(interpreter), _) => Some(with_attributes(interpreter, rule, &input)),
        (None, None) => Some(without_attributes(&file, rule, &terminals, args, console)?),
        (None, Some(_)) => None,
    };
    // As in a generated parser, a fault of syntax comes before later text that is no token.
    let attempt = match (attempt, input.fault()) {
        (Some(attempt), fault) if fault.is_none_or(|(at, _)| attempt.fails_before(at)) => attempt,
        (_, fault) => {
            fault.map(|(_, fault)| input.report_lexing(fault, &file, console)).transpose()?;
            return Ok(Answer::No);
        }
    };
    attempt.notes.iter().for_each(|note| console.note(note));
    let wants_tree = args.rewrite || file.inspected().is_some();
    match args.show.unwrap_or(if wants_tree { Show::Tree } else { Show::Trace }) {
        // A million steps of a search that failed help nobody.
        _ if matches!(attempt.run.outcome, Err(Failure::TooLarge(_))) => {}
        Show::Trace => {
            let Attempt { grammar, start, run, .. } = &attempt;
            Trace { grammar, start: *start, input: &terminals, run }.write(console)?;
        }
        show => show_trees(&attempt.trees(args.rewrite), show, &input, console)?,
    }
    if let Some(limit) = &attempt.limit {
        input.report_limit(limit, console);
        return Ok(Answer::No);
    }
    match &attempt.run.outcome {
        Ok(_) => Ok(Answer::Yes),
        Err(Failure::Rejected { position, expected }) => {
            input.report_rejection(*position, expected, &attempt.grammar, &file, console);
            Ok(Answer::No)
        }
        Err(Failure::TooLarge(limit)) if args.method == Method::Backtrack => {
            Err(Error::new(format!("gave up: {limit}; `--max-steps` raises it")))
        }
        Err(Failure::TooLarge(limit)) => Err((*limit).into()),
    }
}

fn with_attributes(interpreter: &Interpreter, rule: &str, input: &Input) -> Attempt {
    let (parsed, limit) = input.interpret(interpreter, rule).expect("it is a start symbol");
    let mut notes = Vec::new();
    if parsed.guessed_condition {
        notes.push("`#[when]` is Rust code, and was taken to hold if its alternative matches");
    }
    if parsed.run.outcome.is_ok() && parsed.as_written.is_none() {
        notes.push("this grammar may be ambiguous, so the tree is that of its rewritten shape");
    }
    let (grammar, given) = (interpreter.grammar().clone(), parsed.as_written);
    Attempt { grammar, start: parsed.start, run: parsed.run, given, limit, notes }
}

fn without_attributes(
    file: &GrammarFile,
    rule: &str,
    input: &[TerminalId],
    args: &Args,
    console: &mut Console,
) -> Result<Attempt> {
    if file.inspected().is_some() {
        if !args.rewrite && !args.prefer_first && args.method == Method::Table {
            console.diagnostics(&Verdict::of(file).diagnostics, &file.source.name);
            return Err(Error::new(format!(
                "the grammar does not compile; {WAYS_ROUND_CONFLICTS}"
            )));
        }
        console.note("this runs the plain productions, without the grammar's attributes");
    }
    let rewritten = args.rewrite.then(|| rewrite(file.written(), Options::BOTH));
    let rewritten = rewritten.transpose().map_err(Error::new)?;
    let grammar = rewritten.as_ref().map_or(file.written(), |rewritten| rewritten.grammar());
    let (analysis, start) = (Analysis::new(grammar), start_named(grammar, rule));
    refuse_unfit(grammar, &analysis, args)?;
    let run = match args.method {
        Method::Table => parse::with_table(grammar, &analysis, start, input),
        Method::Backtrack => {
            parse::with_backtracking(grammar, start, input, args.max_steps as usize)
        }
    };
    let given = match (&rewritten, &run.outcome) {
        (Some(rewritten), Ok(tree)) => {
            Some((file.written().clone(), rewritten.original_tree(tree)?))
        }
        _ => None,
    };
    Ok(Attempt { grammar: grammar.clone(), start, run, given, limit: None, notes: Vec::new() })
}

const WAYS_ROUND_CONFLICTS: &str = "try `--rewrite`, `--prefer-first` or `--method backtrack`";

/// Rules that the start symbols cannot reach do not matter.
fn refuse_unfit(grammar: &Grammar, analysis: &Analysis, args: &Args) -> Result<()> {
    let (recursion, table) = (LeftRecursion::new(grammar, analysis), Table::new(grammar, analysis));
    let in_use = || grammar.nonterminals().filter(|&id| analysis.is_reachable(id));
    if let Some(id) = in_use().find(|&id| recursion.contains(id)) {
        let name = grammar.nonterminal_name(id);
        return Err(Error::new(format!(
            "the grammar is not LL(1): `{name}` is left-recursive, so a top-down parser would \
             never end; try `--rewrite`"
        )));
    }
    let has_conflict = |&id: &NonterminalId| table.row(id).any(|(_, cell)| cell.len() > 1);
    match in_use().find(has_conflict) {
        Some(id) if args.method == Method::Table && !args.prefer_first => {
            let (which, ways) = if args.rewrite {
                ("rewritten grammar", "try `--prefer-first` or `--method backtrack`")
            } else {
                ("grammar", WAYS_ROUND_CONFLICTS)
            };
            let name = grammar.nonterminal_name(id);
            Err(Error::new(format!(
                "the {which} is not LL(1): `{name}` has a conflict, which `ll1 check` \
                 explains; {ways}"
            )))
        }
        _ => Ok(()),
    }
}

type TitledTree<'a> = (&'static str, &'a Grammar, &'a Tree);

impl Attempt {
    fn fails_before(&self, token: usize) -> bool {
        matches!(self.run.outcome, Err(Failure::Rejected { position, .. }) if position < token)
    }

    /// None for a rejected input.
    fn trees(&self, wants_both: bool) -> Vec<TitledTree<'_>> {
        let Ok(tree) = &self.run.outcome else { return Vec::new() };
        let given =
            self.given.iter().map(|(grammar, tree)| ("In the given grammar", grammar, tree));
        let made = ("In the rewritten grammar", &self.grammar, tree);
        given.chain([made]).take(if wants_both { 2 } else { 1 }).collect()
    }
}

fn show_trees(
    trees: &[TitledTree],
    show: Show,
    input: &Input,
    console: &mut Console,
) -> Result<()> {
    let texts = input.texts();
    let picture =
        |&(title, grammar, tree): &TitledTree| (title, Picture::new(grammar, tree, &texts));
    if show == Show::Dot && !trees.is_empty() {
        return Ok(tree::write_dot(&trees.iter().map(picture).collect::<Vec<_>>(), console)?);
    }
    for (index, &(title, grammar, tree)) in trees.iter().enumerate() {
        if trees.len() > 1 {
            writeln!(console, "{}{title}:", if index > 0 { "\n" } else { "" })?;
        }
        match show {
            Show::Derivation => trace::derivation(grammar, tree, console)?,
            _ => Picture::new(grammar, tree, &texts).write_text(console)?,
        }
    }
    Ok(())
}
