//! A parser's moves, as a stack / input / action table or as a leftmost derivation. Both are
//! written line by line, and show only the symbols near the parser, so that they stay linear.

use super::text::{padding, rule};
use ll1_core::notation::Spelling;
use ll1_core::parse::{Failure, Machine, Run, Step};
use ll1_core::{Grammar, NonterminalId, Symbol, TerminalId, Tree};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

const TRACE_SYMBOLS: usize = 24;
const DERIVATION_SYMBOLS: usize = 40;

pub struct Trace<'a> {
    pub grammar: &'a Grammar,
    pub start: NonterminalId,
    pub input: &'a [TerminalId],
    pub run: &'a Run,
}

impl Trace<'_> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let spelling = Spelling::new(self.grammar);
        let header = ["Step", "Stack", "Input", "Action"].map(String::from);
        let mut widths = header.each_ref().map(|title| title.width());
        for row in self.rows(&spelling) {
            widths = std::array::from_fn(|column| widths[column].max(row[column].width()));
        }
        let line = |[number, stack, input, action]: [String; 4]| {
            let right = |text: &str, column: usize| padding(text, widths[column]) + text;
            format!(
                "{} │ {} │ {} │ {action}",
                right(&number, 0),
                right(&stack, 1),
                right(&input, 2)
            )
        };
        writeln!(out, "{}\n{}", line(header), rule(&widths))?;
        self.rows(&spelling).try_for_each(|row| writeln!(out, "{}", line(row)))
    }

    fn rows(&self, spelling: &Spelling) -> impl Iterator<Item = [String; 4]> {
        let mut machine = Machine::new(self.grammar, self.start);
        // For each move that stands, the step that made it.
        let mut numbers = Vec::new();
        let steps = self.run.steps.iter().copied().map(Some).chain([None]);
        (1_usize..).zip(steps).map(move |(number, step)| {
            let stack = machine.stack().iter().rev().map(|&symbol| spelling.symbol(symbol));
            let input = self.input[machine.position()..].iter().map(|&id| spelling.terminal(id));
            let ended = |names: Vec<&str>| [names, vec!["$"]].concat().join(" ");
            let (stack, input) = (first(stack, TRACE_SYMBOLS), first(input, TRACE_SYMBOLS));
            let action = match (step, &self.run.outcome) {
                (Some(Step::Expand(id)), _) => spelling.production(self.grammar.production(id)),
                (Some(Step::Match(id)), _) => format!("match {}", spelling.terminal(id)),
                (Some(Step::Retreat { keep }), _) => {
                    format!("backtrack to step {}", numbers.get(keep).unwrap_or(&number))
                }
                (None, Ok(_)) => "accept".into(),
                (None, Err(Failure::Rejected { .. })) => "reject".into(),
                (None, Err(Failure::TooLarge(_))) => "give up".into(),
            };
            if let Some(step) = step {
                machine.apply(step);
                numbers.resize(machine.mark(), number);
            }
            [number.to_string(), ended(stack), ended(input), action]
        })
    }
}

/// One sentential form a line.
pub fn derivation(grammar: &Grammar, tree: &Tree, out: &mut dyn Write) -> io::Result<()> {
    let spelling = Spelling::new(grammar);
    let root = tree.nodes()[0].symbol;
    let (mut done, mut pending) = (Vec::new(), vec![root]);
    writeln!(out, "   {}", spelling.symbol(root))?;
    for node in tree.nodes() {
        pending.pop();
        let Some(id) = node.production else {
            done.push(node.symbol);
            continue;
        };
        pending.extend(grammar.production(id).body.iter().rev());
        let name = |&symbol: &Symbol| spelling.symbol(symbol);
        let mut form = first(done.iter().rev().map(name), DERIVATION_SYMBOLS);
        form.reverse();
        form.extend(first(pending.iter().rev().map(name), DERIVATION_SYMBOLS));
        writeln!(out, "=> {}", if form.is_empty() { "ε".into() } else { form.join(" ") })?;
    }
    Ok(())
}

/// The first `most` names, and `…` if there are more.
fn first<'n>(mut names: impl Iterator<Item = &'n str>, most: usize) -> Vec<&'n str> {
    let mut shown: Vec<_> = names.by_ref().take(most).collect();
    shown.extend(names.next().map(|_| "…"));
    shown
}
