//! Each alternative of the table as `support/checks.rs` needs it: where its fallible actions run,
//! and how much of the input they can depend on.

use crate::emit::descent::calls::{Call, Calls, calls_in};
use crate::emit::descent::open_ends::OpenEnds;
use ll1_core::NonterminalId;
use ll1_core::graph::reachable;
use ll1_core::marked::{Op, Sequence};
use ll1_decide::Decided;
use ll1_decide::lower::{ActionMark, Mark};

pub(in crate::emit) struct Tracer<'a> {
    decided: &'a Decided<'a>,
    calls: &'a Calls,
    open_ends: &'a OpenEnds,
    /// For each nonterminal, whether an action in it or below it may use a context.
    uses_context: Vec<bool>,
    /// For each rule, whether it sets operators aside.
    has_operators: Vec<bool>,
}

impl<'a> Tracer<'a> {
    pub fn new(decided: &'a Decided<'a>, calls: &'a Calls, open_ends: &'a OpenEnds) -> Self {
        let (grammar, contexts) = (&decided.lowered.grammar, &decided.lowered.model.contexts);
        let names: Vec<_> = contexts.iter().map(|it| it.name.to_string()).collect();
        // By its text, since a format string can name a variable too.
        let names_context = |mark: &ActionMark| {
            names.iter().any(|name| mark.action.code.tokens.to_string().contains(name))
        };
        let count = grammar.ids().len();
        let (mut callers, mut has_operators) = (vec![Vec::new(); count], vec![false; count]);
        let mut users = Vec::new();
        for id in grammar.ids() {
            for (index, alternative) in decided.live(id) {
                let calls = calls_in(id, index, alternative);
                calls.for_each(|call| callers[call.callee.index()].push(id.index()));
                let uses = has_action(decided, &alternative.body, &names_context);
                users.extend(uses.then_some(id.index()));
                has_operators[grammar[id].owner.index()] |= alternative.selection.pinned;
            }
        }
        Self { decided, calls, open_ends, uses_context: reachable(&callers, users), has_operators }
    }

    /// The steps of an alternative whose calls go to `rows`.
    pub fn trace(&self, id: NonterminalId, index: usize, rows: &[usize]) -> String {
        let lowered = &self.decided.lowered;
        let alternative = &lowered.grammar[id].alternatives[index];
        let mut calls = calls_in(id, index, alternative).zip(rows);
        let mut steps = Vec::new();
        // An operator that binds less tightly finishes those set aside, as the rule's end does.
        if alternative.selection.gate.is_some() {
            steps.push("Finish".to_owned());
        }
        let mut previous = None;
        for step in &alternative.body.steps {
            let is_after_token = steps.last().is_some_and(|it| it == "Token");
            steps.extend(match step.op {
                Op::Symbol(_) if step.callee().is_none() => Some("Token".to_owned()),
                Op::Symbol(_) => calls.next().map(|(call, row)| {
                    format!("{}({row})", if self.is_whole(&call) { "Whole" } else { "Part" })
                }),
                Op::Marker(marker) => match lowered.mark(marker) {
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

    fn is_whole(&self, call: &Call) -> bool {
        let callee = &self.decided.lowered.grammar[call.callee];
        let meets_operators =
            self.has_operators[callee.owner.index()] && self.calls.stays_in_loop(call);
        callee.parameters == 0 && !self.uses_context[call.callee.index()] && !meets_operators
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
