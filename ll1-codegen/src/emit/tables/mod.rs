//! The grammar as the constants that the walker reads for exact errors, trials and recovery.

pub(super) mod brackets;
mod traces;
mod written;

use super::descent::open_ends::OpenEnds;
use super::guide_sets::GuideSets;
use super::{Module, on_one_line};
use crate::runtime::Features;
use ll1_core::TerminalSet;
use ll1_core::marked::UndoPrograms;
use ll1_decide::Plan;
use ll1_decide::predict::Next;
use ll1_decide::table::{Entry, Item, Predictor, Row, RowMethod, Table};

impl Module<'_> {
    /// `TABLE`, and what recovery and the tree need beside it.
    pub fn tables(&self, plan: &Plan, table: &Table, undo: Option<&UndoPrograms>) -> String {
        let (features, decided) = (self.features.get(), &plan.decided);
        let mut printer = Printer {
            plan,
            features,
            shortest: features.recovery().then(|| decided.shortest_alternatives()),
            undo,
            sets: &mut self.sets.borrow_mut(),
        };
        let rows: String =
            table.rows.iter().enumerate().map(|(number, row)| printer.row(number, row)).collect();
        let mut text = "use self::Symbol::{Rule as R, Token as T};\n\n".to_owned();
        text += &printer.sets.declarations();
        text += &format!("\npub static TABLE: &[Rule<'static>] = &[\n{rows}];\n\n");
        if features.has("checks") {
            text += &traces::all(decided, table, &OpenEnds::new(decided));
        }
        if let Some(undo) = undo {
            text += &self.written(plan, undo);
        }
        text
    }
}

struct Printer<'a> {
    plan: &'a Plan<'a>,
    features: Features,
    /// By nonterminal, where there is recovery.
    shortest: Option<Vec<usize>>,
    undo: Option<&'a UndoPrograms>,
    sets: &'a mut GuideSets,
}

impl Printer<'_> {
    fn set(&mut self, tokens: &TerminalSet) -> String {
        self.sets.name(tokens)
    }

    fn row(&mut self, number: usize, row: &Row) -> String {
        let mut fields = String::new();
        if self.features.forks() {
            fields += &format!("method: {}, ", self.method(number, row));
        }
        if let Some(shortest) = &self.shortest {
            fields +=
                &format!("shortest: {}, ", row.nonterminal.map_or(0, |id| shortest[id.index()]));
        }
        if self.features.nonassoc {
            fields += &format!("open_row: {:?}, ", row.open_row);
        }
        if self.features.adaptive {
            fields += &format!("commits: {}, ", row.commits);
        }
        let plain = &self.plan.decided.plain;
        let name =
            on_one_line(row.nonterminal.map_or("an entry point", |id| plain.nonterminal_name(id)));
        let alternatives: Vec<_> = row.alternatives.iter().map(|it| self.entry(row, it)).collect();
        match &alternatives[..] {
            [only] => format!("    Rule {{ {fields}alternatives: &[{only}] }}, // {name}\n"),
            all => {
                let lines: String = all.iter().map(|it| format!("        {it},\n")).collect();
                format!("    Rule {{ {fields}alternatives: &[ // {name}\n{lines}    ] }},\n")
            }
        }
    }

    fn predictor(&mut self, number: usize, row: &Row, predictor: &Predictor) -> String {
        let mut states = String::new();
        for edges in &predictor.automaton.states {
            let edges = edges.iter().map(|(tokens, next)| match next {
                Next::Take(position) => format!("({}, Next::Take({position}))", self.set(tokens)),
                Next::State(state) => format!("({}, Next::State({state}))", self.set(tokens)),
                Next::Search => format!("({}, Next::Search)", self.set(tokens)),
            });
            states += &format!("        &[{}],\n", Vec::from_iter(edges).join(", "));
        }
        let states = if states.is_empty() { states } else { format!("\n{states}    ") };
        let plain = format!("predictor({number}, {:?}, &[{states}])", row.rule);
        match predictor {
            Predictor { is_tried: true, .. } => {
                format!("Predictor {{ is_tried: true, ..{plain} }}")
            }
            Predictor { recursive, .. } if !recursive.is_empty() && self.features.recovery() => {
                format!("Predictor {{ recursive: &{recursive:?}, ..{plain} }}")
            }
            _ => plain,
        }
    }

    fn method(&mut self, number: usize, row: &Row) -> String {
        match &row.method {
            RowMethod::Adaptive(predictor) => {
                format!("Method::Adaptive(&{})", self.predictor(number, row, predictor))
            }
            RowMethod::OneToken => "Method::OneToken".to_owned(),
            RowMethod::Backtrack => "Method::Backtrack".to_owned(),
            RowMethod::Lookahead(k, paths) => {
                let paths = paths.iter().map(|(sets, taken)| {
                    let sets: Vec<_> = sets.iter().map(|set| self.set(set)).collect();
                    format!("(&[{}], {taken})", sets.join(", "))
                });
                format!("Method::Lookahead({k}, &[{}])", Vec::from_iter(paths).join(", "))
            }
        }
    }

    fn entry(&mut self, row: &Row, entry: &Entry) -> String {
        let item = |&item: &Item| match item {
            Item::Token(id) => format!("T(Tok::{})", self.plan.values.model.token(id).variant),
            Item::Call { row, is_level: false } => format!("R({row})"),
            Item::Call { row, .. } => format!("Symbol::Enter, R({row}), Symbol::Leave"),
        };
        let body = entry.body.iter().map(item).collect::<Vec<_>>().join(", ");
        let (first, guide) = (self.set(&entry.first), self.set(&entry.guide));
        let mut text = format!("alternative({first}, {guide}, {}, &[{body}])", entry.can_be_empty);
        if let Some(condition) = entry.condition {
            text += &format!(".when({condition})");
        }
        if let Some((undo, id)) = self.undo.zip(row.nonterminal) {
            let program = &undo.alternatives[id.index()][entry.index];
            text += &format!(".undone_by({})", written::program(program));
        }
        text
    }
}
