//! The grammar as the data that the support code walks for exact errors, trials and recovery.

pub(super) mod brackets;
pub(super) mod traces;

use crate::emit::descent::calls::{Calls, calls_in};
use crate::emit::on_one_line;
use crate::runtime::Features;
use indexmap::IndexMap;
use ll1_core::marked::{Alternative, Op};
use ll1_core::{NonterminalId, Symbol, TerminalSet};
use ll1_decide::lower::Mark;
use ll1_decide::{Decided, Method};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::HashMap;
use traces::Tracer;

/// The floors of the non-associative operators that the next operator could meet. A nonterminal has
/// one row for each, as they decide which of its alternatives may come next.
type OpenFloors = Vec<usize>;

pub(in crate::emit) struct Table {
    number: usize,
    /// Whether `TRACES` has a row for each of its own.
    pub is_traced: bool,
    rows: IndexMap<(NonterminalId, OpenFloors), usize>,
}

impl Table {
    /// The plain parser's table is added first.
    pub fn path_of_plain() -> TokenStream {
        path(0)
    }

    pub fn path(&self) -> TokenStream {
        path(self.number)
    }

    /// Its first row; the others differ only in what a rule function checks for itself.
    pub fn index_of(&self, id: NonterminalId) -> usize {
        self.rows.iter().find(|(key, _)| key.0 == id).map_or(0, |(_, &index)| index)
    }
}

fn path(number: usize) -> TokenStream {
    let name = format_ident!("TABLE_{number}");
    quote!(__ll1::#name)
}

/// Each product has its own rewritten grammar, but they mostly come out the same.
#[derive(Default)]
pub(in crate::emit) struct Tables {
    texts: Vec<String>,
    sets: HashMap<TerminalSet, usize>,
    set_text: String,
    /// The rows of `TRACES`, which only the table of recovered values has.
    trace_text: String,
}

impl Tables {
    /// The first rows are the entry points, in order.
    pub fn add(
        &mut self,
        decided: &Decided,
        calls: &Calls,
        tracer: Option<&Tracer>,
        features: Features,
    ) -> Table {
        let starts = &decided.lowered.grammar.starts;
        let shortest =
            if features.recovery() { decided.shortest_alternatives() } else { Vec::new() };
        let mut builder = Builder {
            tables: self,
            decided,
            calls,
            tracer,
            features,
            shortest,
            rows: IndexMap::new(),
            order: Vec::new(),
        };
        let mut text = String::new();
        for &start in starts {
            let row = builder.row(start, Vec::new());
            let alternative =
                format!("        alternative(Set::EMPTY, Set::EMPTY, false, &[R({row})]),\n");
            builder.add_traces(|_| vec![format!("Part({row})")]);
            text += &builder.rule("an entry point", &alternative, "Method::OneToken", 0, None);
        }
        let mut written = 0;
        while let Some((id, floors)) = builder.order.get(written).cloned() {
            text += &builder.nonterminal(id, &floors);
            written += 1;
        }
        let rows = builder.rows;
        let number = self.texts.iter().position(|known| *known == text).unwrap_or_else(|| {
            self.texts.push(text);
            self.texts.len() - 1
        });
        Table { number, is_traced: tracer.is_some(), rows }
    }

    pub fn into_text(self) -> String {
        let tables = self.texts.iter().enumerate();
        let tables = tables
            .map(|(number, rows)| format!("\npub static TABLE_{number}: &[Rule] = &[\n{rows}];\n"));
        let traces = match self.trace_text.as_str() {
            "" => String::new(),
            rows => format!(
                "\nstatic TRACES: &[&[&[Trace]]] = {{\n    \
                 use self::Trace::{{Check, End, Finish, Part, Suspend, Token, Whole}};\n    \
                 &[\n{rows}    ]\n}};\n"
            ),
        };
        format!(
            "use self::Symbol::{{Rule as R, Token as T}};\n\n{}{}{traces}\n",
            self.set_text,
            tables.collect::<String>()
        )
    }
}

struct Builder<'a> {
    tables: &'a mut Tables,
    decided: &'a Decided<'a>,
    calls: &'a Calls,
    tracer: Option<&'a Tracer<'a>>,
    features: Features,
    shortest: Vec<usize>,
    rows: IndexMap<(NonterminalId, OpenFloors), usize>,
    order: Vec<(NonterminalId, OpenFloors)>,
}

impl Builder<'_> {
    fn row(&mut self, id: NonterminalId, floors: OpenFloors) -> usize {
        let next = self.decided.lowered.grammar.starts.len() + self.order.len();
        *self.rows.entry((id, floors)).or_insert_with_key(|key| {
            self.order.push(key.clone());
            next
        })
    }

    /// Adds a row to `TRACES`, given the steps of each alternative.
    fn add_traces(&mut self, steps: impl FnOnce(&Tracer) -> Vec<String>) {
        if let Some(tracer) = self.tracer {
            self.tables.trace_text += &format!("        &[&[{}]],\n", steps(tracer).join("], &["));
        }
    }

    /// The name of a constant with these tokens.
    fn set(&mut self, tokens: &TerminalSet) -> String {
        let next = self.tables.sets.len();
        let number = *self.tables.sets.entry(tokens.clone()).or_insert_with(|| {
            let mut words =
                vec![0_u64; crate::emit::declarations::set_words(self.decided.lowered.model)];
            tokens.iter().for_each(|id| words[id.index() / 64] |= 1 << (id.index() % 64));
            let words: Vec<_> = words.iter().map(|word| format!("{word:#x}")).collect();
            self.tables.set_text += &format!("const S{next}: Set = Set([{}]);\n", words.join(", "));
            next
        });
        format!("S{number}")
    }

    fn rule(
        &self,
        name: &str,
        alternatives: &str,
        method: &str,
        shortest: usize,
        open_row: Option<usize>,
    ) -> String {
        let method =
            if self.features.forks() { format!("method: {method}, ") } else { String::new() };
        let shortest = if self.features.recovery() {
            format!("shortest: {shortest}, ")
        } else {
            String::new()
        };
        let open_row = if self.features.nonassoc {
            format!("open_row: {open_row:?}, ")
        } else {
            String::new()
        };
        format!(
            "    // {}\n    Rule {{ {method}{shortest}{open_row}alternatives: &[\n{alternatives}    ] }},\n",
            on_one_line(name)
        )
    }

    fn nonterminal(&mut self, id: NonterminalId, floors: &OpenFloors) -> String {
        let decided = self.decided;
        let (mut alternatives, mut callees) = (String::new(), Vec::new());
        for (index, alternative) in decided.live(id) {
            let (text, rows) = self.alternative(id, index, alternative, floors.clone());
            alternatives += &text;
            callees.push((index, rows));
        }
        self.add_traces(|tracer| {
            callees.iter().map(|(index, rows)| tracer.trace(id, *index, rows)).collect()
        });
        let method = match &decided.decisions[id.index()].method {
            Method::OneToken => "Method::OneToken".to_owned(),
            Method::Backtrack => "Method::Backtrack".to_owned(),
            Method::Lookahead { k, switch } => {
                let mut paths = Vec::new();
                for (sets, taken) in switch.paths() {
                    let sets: Vec<_> = sets.into_iter().map(|set| self.set(set)).collect();
                    let position =
                        decided.live(id).take_while(|&(index, _)| index != taken).count();
                    let is_open =
                        !self.is_chained(&decided.lowered.grammar[id].alternatives[taken], floors);
                    paths.extend(is_open.then(|| format!("(&[{}], {position})", sets.join(", "))));
                }
                format!("Method::Lookahead({k}, &[{}])", paths.join(", "))
            }
        };
        let shortest = self.shortest.get(id.index()).copied().unwrap_or(0);
        let lacks_some = decided.live(id).any(|(_, it)| self.is_chained(it, floors));
        let open_row = lacks_some.then(|| self.row(id, Vec::new()));
        self.rule(decided.plain.nonterminal_name(id), &alternatives, &method, shortest, open_row)
    }

    /// Whether it is a non-associative operator right after one of its own level.
    fn is_chained(&self, alternative: &Alternative, floors: &OpenFloors) -> bool {
        let gate = alternative.selection.gate.map(|gate| self.decided.lowered.gates[gate]);
        gate.is_some_and(|gate| gate.is_nonassoc && floors.contains(&gate.power))
    }

    /// Its text, and the rows that it calls.
    fn alternative(
        &mut self,
        id: NonterminalId,
        index: usize,
        alternative: &Alternative,
        mut floors: OpenFloors,
    ) -> (String, Vec<usize>) {
        let lowered = &self.decided.lowered;
        if self.is_chained(alternative, &floors) {
            return (
                "        alternative(Set::EMPTY, Set::EMPTY, false, &[]),\n".into(),
                Vec::new(),
            );
        }
        if let Some(gate) = alternative.selection.gate {
            floors.retain(|&floor| floor <= lowered.gates[gate].power);
        }
        let mut calls = calls_in(id, index, alternative);
        let (mut body, mut rows) = (Vec::new(), Vec::new());
        for step in &alternative.body.steps {
            match step.op {
                Op::Symbol(Symbol::Terminal(token)) => {
                    body.push(format!("T(Tok::{})", lowered.model.token(token).variant))
                }
                Op::Symbol(Symbol::Nonterminal(callee)) => {
                    let call = calls.next().expect("each nonterminal is a call");
                    let row = self.row(
                        callee,
                        if self.calls.stays_in_loop(&call) { floors.clone() } else { Vec::new() },
                    );
                    rows.push(row);
                    let is_level = self.features.recovery() && self.calls.is_counted(&call);
                    body.push(if is_level {
                        format!("Symbol::Enter, R({row}), Symbol::Leave")
                    } else {
                        format!("R({row})")
                    });
                }
                Op::Marker(marker) => {
                    if let Mark::Suspend(suspension) = lowered.mark(marker) {
                        floors.retain(|&floor| floor < suspension.floor);
                        floors.extend(suspension.is_nonassoc.then_some(suspension.floor));
                    }
                }
            }
        }
        let (mut first, can_be_empty) = self.decided.first(id, index);
        // An empty operand seems to begin with any operator. The next row knows which may come.
        if can_be_empty && !floors.is_empty() && alternative.selection.guard.is_none() {
            first = TerminalSet::new();
        }
        let (first, guide) =
            (self.set(&first), self.set(&self.decided.decisions[id.index()].guides[index]));
        let plain =
            format!("alternative({first}, {guide}, {can_be_empty}, &[{}])", body.join(", "));
        let text = match alternative.selection.guard {
            Some(guard) => {
                format!("        Alternative {{ condition: Some({guard}), ..{plain} }},\n")
            }
            None => format!("        {plain},\n"),
        };
        (text, rows)
    }
}
