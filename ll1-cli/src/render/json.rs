//! Results for programs.

use crate::diagnostics::Label;
use ll1_codegen::Diagnostics;
use ll1_core::notation::Spelling;
use ll1_core::rounds::{self, Round};
use ll1_core::{Analysis, Grammar, LeftRecursion, NonterminalId, Symbol, Table};
use ll1_core::{TerminalSet, TooLarge};
use serde_json::{Map, Value, json};
use std::collections::HashMap;

/// The sets and the table. `has_rounds` adds the rounds of the two fixed points.
pub fn analysis(grammar: &Grammar, has_rounds: bool) -> Result<Value, TooLarge> {
    let (names, analysis) = (Names::new(grammar), Analysis::new(grammar));
    let (table, recursion) =
        (Table::new(grammar, &analysis), LeftRecursion::new(grammar, &analysis));
    let productions = grammar.productions().map(|(id, production)| {
        json!({
            "head": names.of(Symbol::Nonterminal(production.head)),
            "body": production.body.iter().map(|&symbol| names.of(symbol)).collect::<Value>(),
            "guide": names.set(analysis.guide(id), false),
        })
    });
    let row = |head| {
        let cells = table.row(head).map(|(terminal, ids)| {
            let indices: Value = ids.iter().map(|id| id.index()).collect();
            (names.of(Symbol::Terminal(terminal)), indices)
        });
        cells.collect()
    };
    let terminals = grammar.terminals().skip(1).map(|id| names.of(Symbol::Terminal(id)));
    let mut value = json!({
        "start": grammar.starts().first().map(|&id| names.of(Symbol::Nonterminal(id))),
        "ll1": !table.has_conflicts() && recursion.is_empty(),
        "terminals": terminals.collect::<Value>(),
        "nonterminals": names.those(|_| true),
        "nullable": names.those(|id| analysis.is_nullable(id)),
        "left_recursive": names.those(|id| recursion.contains(id)),
        "unreachable": names.those(|id| !analysis.is_reachable(id)),
        "unproductive": names.those(|id| !analysis.is_productive(id)),
        "first": names.each(|id| names.set(analysis.first(id), analysis.is_nullable(id))),
        "follow": names.each(|id| names.set(analysis.follow(id), false)),
        "productions": productions.collect::<Value>(),
        "table": names.each(row),
    });
    if has_rounds {
        let round =
            |r: &Round| names.each(|id| names.set(&r.sets[id.index()], r.has_empty[id.index()]));
        value["first_rounds"] = rounds::first(grammar)?.iter().map(round).collect();
        value["follow_rounds"] = rounds::follow(grammar, &analysis)?.iter().map(round).collect();
    }
    Ok(value)
}

/// Symbols under their own names, but quoted as in the notation where two would share one.
struct Names<'g> {
    grammar: &'g Grammar,
    spelling: Spelling,
    bearers: HashMap<&'g str, usize>,
}

impl<'g> Names<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let mut bearers = HashMap::from([("ε", 1)]);
        let terminals = grammar.terminals().map(Symbol::Terminal);
        for symbol in terminals.chain(grammar.nonterminals().map(Symbol::Nonterminal)) {
            *bearers.entry(grammar.symbol_name(symbol)).or_default() += 1;
        }
        Self { grammar, spelling: Spelling::new(grammar), bearers }
    }

    fn of(&self, symbol: Symbol) -> &str {
        let name = self.grammar.symbol_name(symbol);
        if self.bearers[name] == 1 { name } else { self.spelling.symbol(symbol) }
    }

    fn set(&self, set: &TerminalSet, has_empty: bool) -> Value {
        let terminals = set.iter().map(|id| self.of(Symbol::Terminal(id)));
        sorted(terminals.chain(has_empty.then_some("ε")))
    }

    fn those(&self, is_wanted: impl Fn(NonterminalId) -> bool) -> Value {
        let ids = self.grammar.nonterminals().filter(|&id| is_wanted(id));
        ids.map(|id| self.of(Symbol::Nonterminal(id))).collect()
    }

    fn each(&self, value: impl Fn(NonterminalId) -> Value) -> Value {
        let entry = |id| (self.of(Symbol::Nonterminal(id)).to_owned(), value(id));
        self.grammar.nonterminals().map(entry).collect::<Map<_, _>>().into()
    }
}

fn sorted<'n>(names: impl Iterator<Item = &'n str>) -> Value {
    let mut names: Vec<_> = names.collect();
    names.sort_unstable();
    names.into()
}

/// Diagnostics with their places in `source`: lines and columns from 1, columns in characters.
pub fn diagnostics(diagnostics: &Diagnostics, source: &str) -> Value {
    let lines = Lines::new(source);
    let label = |label: &Label| {
        let bytes = &label.place;
        json!({ "start": lines.json(bytes.start), "end": lines.json(bytes.end), "text": label.text })
    };
    let entries = diagnostics.iter().map(|diagnostic| {
        json!({
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "code": diagnostic.code,
            "message": diagnostic.message,
            "labels": diagnostic.labels.iter().map(label).collect::<Value>(),
            "notes": diagnostic.notes,
            "help": diagnostic.help,
        })
    });
    entries.collect()
}

/// Finds the line and column of many offsets in one text.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        Self { text, starts: std::iter::once(0).chain(breaks).collect() }
    }

    /// Both count from 1, and columns in characters.
    pub fn locate(&self, offset: usize) -> (usize, usize) {
        let line = self.starts.partition_point(|&start| start <= offset);
        (line, 1 + self.text[self.starts[line - 1]..offset].chars().count())
    }

    pub fn json(&self, offset: usize) -> Value {
        let (line, column) = self.locate(offset);
        json!({ "line": line, "column": column })
    }
}
