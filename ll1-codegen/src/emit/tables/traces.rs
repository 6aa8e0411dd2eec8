//! Each alternative of the table as `runtime/recovery/first_error.rs` needs it: where its fallible
//! actions run, and how much of the input they can depend on.

use crate::emit::descent::open_ends::OpenEnds;
use ll1_core::NonterminalId;
use ll1_core::graph::{Components, reachable};
use ll1_core::marked::{Op, Sequence};
use ll1_decide::Decided;
use ll1_decide::lower::{ActionMark, Mark};
use ll1_decide::table::{Entry, Item, Row, Table};

/// The constant `TRACES`, with a row for each of the table's.
pub(super) fn all(decided: &Decided, table: &Table, open_ends: &OpenEnds) -> String {
    let tracer = Tracer::new(decided, open_ends);
    let line = |row: &Row| {
        let traces: Vec<_> = row.alternatives.iter().map(|it| tracer.trace(row, it)).collect();
        format!("        &[&[{}]],\n", traces.join("], &["))
    };
    format!(
        "static TRACES: &[&[&[Trace]]] = {{\n    use self::Trace::*;\n    &[\n{}    ]\n}};\n\n",
        table.rows.iter().map(line).collect::<String>()
    )
}

struct Tracer<'a> {
    decided: &'a Decided<'a>,
    open_ends: &'a OpenEnds,
    loops: Components,
    /// For each nonterminal, whether an action in it or below it may use a context.
    uses_context: Vec<bool>,
    /// For each rule, whether it sets operators aside.
    has_operators: Vec<bool>,
}

impl<'a> Tracer<'a> {
    fn new(decided: &'a Decided<'a>, open_ends: &'a OpenEnds) -> Self {
        let (grammar, contexts) = (&decided.lowered.grammar, &decided.lowered.model.contexts);
        let names_context =
            |mark: &ActionMark| contexts.iter().any(|it| it.is_named_in(&mark.action.code));
        let count = grammar.ids().len();
        let (mut callers, mut has_operators) = (vec![Vec::new(); count], vec![false; count]);
        let mut users = Vec::new();
        for id in grammar.ids() {
            for (_, alternative) in decided.live(id) {
                let callees = alternative.body.symbols().filter_map(|it| it.nonterminal());
                callees.for_each(|callee| callers[callee.index()].push(id.index()));
                let uses = has_action(decided, &alternative.body, &names_context);
                users.extend(uses.then_some(id.index()));
                has_operators[grammar[id].owner.index()] |= alternative.selection.pinned;
            }
        }
        let (loops, uses_context) = (decided.loops(), reachable(&callers, users));
        Self { decided, open_ends, loops, uses_context, has_operators }
    }

    fn trace(&self, row: &Row, entry: &Entry) -> String {
        let mut rows = entry.body.iter().filter_map(|item| match item {
            Item::Call { row, .. } => Some(row),
            Item::Token(_) => None,
        });
        let Some(id) = row.nonterminal else {
            return rows.map(|it| format!("Part({it})")).collect();
        };
        let lowered = &self.decided.lowered;
        let alternative = &lowered.grammar[id].alternatives[entry.index];
        // An operator that binds less tightly finishes those set aside, as the rule's end does.
        let mut steps = Vec::from_iter(alternative.selection.gate.map(|_| "Finish".to_owned()));
        let (mut previous, last_call) = (None, alternative.body.last_call());
        for (number, step) in alternative.body.steps.iter().enumerate() {
            let is_after_token = steps.last().is_some_and(|it| it == "Token");
            steps.extend(match (step.op, step.callee()) {
                (Op::Symbol(_), None) => Some("Token".to_owned()),
                (Op::Symbol(_), Some(callee)) => rows.next().map(|row| {
                    let is_whole = self.is_whole(id, callee, last_call == Some((number, callee)));
                    format!("{}({row})", if is_whole { "Whole" } else { "Part" })
                }),
                (Op::Marker(marker), _) => match lowered.mark(marker) {
                    Mark::End if !is_after_token => Some("End".to_owned()),
                    Mark::Action(mark) if is_check(mark) => {
                        Some(format!("Check({})", self.open_ends.is_open_after(previous)))
                    }
                    Mark::Suspend(it) if has_action(self.decided, &it.rest, &is_check) => {
                        Some("Suspend".to_owned())
                    }
                    Mark::Resume => Some("Finish".to_owned()),
                    _ => None,
                },
            });
            previous = step.symbol().or(previous);
        }
        steps.join(", ")
    }

    /// Whether the actions of `callee` depend on its own tokens alone.
    fn is_whole(&self, caller: NonterminalId, callee: NonterminalId, is_last: bool) -> bool {
        let own = &self.decided.lowered.grammar[callee];
        let goes_on = is_last && self.loops.of[caller.index()] == self.loops.of[callee.index()];
        let meets_operators = self.has_operators[own.owner.index()] && goes_on;
        own.parameters == 0 && !self.uses_context[callee.index()] && !meets_operators
    }
}

fn is_check(mark: &ActionMark) -> bool {
    mark.action.is_fallible
}

/// Whether an action that the sequence runs or sets aside passes the test.
fn has_action(decided: &Decided, sequence: &Sequence, test: &dyn Fn(&ActionMark) -> bool) -> bool {
    sequence.steps.iter().any(|step| match step.op {
        Op::Marker(marker) => match decided.lowered.mark(marker) {
            Mark::Action(mark) => test(mark),
            Mark::Suspend(suspension) => has_action(decided, &suspension.rest, test),
            _ => false,
        },
        Op::Symbol(_) => false,
    })
}
