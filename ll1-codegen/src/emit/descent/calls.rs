//! Which nonterminals are functions, and which calls are jumps.

use super::shared_loops::SharedLoops;
use indexmap::IndexSet;
use ll1_core::NonterminalId;
use ll1_core::graph::Components;
use ll1_core::marked::{Alternative, Op, Role};
use ll1_decide::Decided;
use ll1_decide::lower::Mark;

/// One step that matches a nonterminal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::emit) struct Call {
    pub caller: NonterminalId,
    pub alternative: usize,
    pub step: usize,
    pub callee: NonterminalId,
    /// No symbol comes after it, though markers may.
    pub is_last: bool,
}

pub(in crate::emit) struct Calls {
    /// Nonterminals that reach each other by last calls. Each such group is written as a loop.
    pub loops: Components,
    /// For each loop, whether it keeps a stack: of operators, or of markers that come after a call.
    has_frames: Vec<bool>,
    is_function: Vec<bool>,
    /// The calls that count as a level of nesting.
    counted: IndexSet<Call>,
    pub shared: SharedLoops,
}

impl Calls {
    pub fn new(decided: &Decided) -> Self {
        let grammar = &decided.lowered.grammar;
        let all: Vec<Call> = grammar.ids().flat_map(|id| calls_of(decided, id)).collect();
        let mut last_calls = edges(decided, all.iter().filter(|call| call.is_last));
        let resumers: Vec<_> = grammar.ids().filter(|&id| resumes(decided, id)).collect();
        // The operator loop is one with its rule, even if all the operators are postfix ones.
        resumers.iter().for_each(|&id| last_calls[id.index()].push(grammar[id].owner.index()));
        let loops = Components::new(&last_calls);
        let mut has_frames = vec![false; loops.members.len()];
        resumers.iter().for_each(|id| has_frames[loops.of[id.index()]] = true);
        let is_function = functions(decided, &all);
        let mut calls = Self {
            loops,
            has_frames,
            is_function,
            counted: IndexSet::new(),
            shared: SharedLoops::default(),
        };
        for call in &all {
            if calls.stays_in_loop(call) && !is_handover(decided, call) {
                calls.has_frames[calls.loops.of[call.caller.index()]] = true;
            }
        }
        calls.shared = SharedLoops::new(decided, &calls, &all);
        calls.counted = all
            .iter()
            .copied()
            .filter(|it| decided.is_level(it.caller, it.alternative, it.step))
            .collect();
        calls.set_nested_lists_apart(decided, &last_calls);
        calls
    }

    /// A nested list in a function of its own lets the choice round it be inlined there, so that
    /// only nesting costs a call, not each element.
    fn set_nested_lists_apart(&mut self, decided: &Decided, last_calls: &[Vec<usize>]) {
        let grammar = &decided.lowered.grammar;
        let is_loop: Vec<_> =
            grammar.ids().map(|id| self.loops.is_cyclic(last_calls, id.index())).collect();
        for Call { caller, callee, .. } in self.counted.iter() {
            let is_list = is_loop[callee.index()]
                || last_calls[callee.index()].iter().any(|&next| is_loop[next]);
            let is_apart = self.loop_of(*caller) != self.loop_of(*callee);
            if is_list
                && is_apart
                && grammar[*callee].role == Role::Callable
                && decided.is_choice(*caller)
            {
                self.is_function[callee.index()] = true;
            }
        }
    }

    pub fn is_function(&self, id: NonterminalId) -> bool {
        self.is_function[id.index()]
    }

    pub fn loop_of(&self, id: NonterminalId) -> usize {
        self.loops.of[id.index()]
    }

    pub fn has_frames(&self, id: NonterminalId) -> bool {
        self.has_frames[self.loop_of(id)]
    }

    pub fn stays_in_loop(&self, call: &Call) -> bool {
        call.is_last && self.loop_of(call.caller) == self.loop_of(call.callee)
    }

    pub fn is_counted(&self, call: &Call) -> bool {
        self.counted.contains(call)
    }
}

pub(in crate::emit) fn calls_in(
    caller: NonterminalId,
    index: usize,
    alternative: &Alternative,
) -> impl Iterator<Item = Call> {
    let last = alternative.body.last_call().map(|(step, _)| step);
    alternative.body.steps.iter().enumerate().filter_map(move |(step, it)| {
        Some(Call {
            caller,
            alternative: index,
            step,
            callee: it.callee()?,
            is_last: last == Some(step),
        })
    })
}

fn calls_of<'a>(decided: &'a Decided, id: NonterminalId) -> impl Iterator<Item = Call> + 'a {
    decided.live(id).flat_map(move |(index, alternative)| calls_in(id, index, alternative))
}

/// Whether nothing at all is left to do after the call.
pub(in crate::emit) fn is_handover(decided: &Decided, call: &Call) -> bool {
    let grammar = &decided.lowered.grammar;
    let body = &grammar[call.caller].alternatives[call.alternative].body;
    let value = grammar[call.callee].has_value.then_some(body.steps[call.step].out);
    call.step + 1 == body.steps.len() && body.result == value
}

/// Whether the alternative is the end of an operator loop.
pub(in crate::emit) fn is_resumption(decided: &Decided, alternative: &Alternative) -> bool {
    let first = alternative.body.steps.first().map(|step| step.op);
    matches!(first, Some(Op::Marker(marker)) if matches!(decided.lowered.mark(marker), Mark::Resume))
}

fn resumes(decided: &Decided, id: NonterminalId) -> bool {
    decided.live(id).any(|(_, alternative)| is_resumption(decided, alternative))
}

fn edges<'a>(decided: &Decided, calls: impl Iterator<Item = &'a Call>) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); decided.decisions.len()];
    calls.for_each(|call| edges[call.caller.index()].push(call.callee.index()));
    edges
}

/// Every rule, and each part that a rewrite has made recursive or put in several places.
fn functions(decided: &Decided, all: &[Call]) -> Vec<bool> {
    let grammar = &decided.lowered.grammar;
    let to_parts = || all.iter().filter(|call| grammar[call.callee].role != Role::Rule);
    let cycles = Components::new(&edges(decided, to_parts()));
    let mut nests = vec![false; cycles.members.len()];
    let mut copies = vec![0; decided.decisions.len()];
    for call in to_parts().filter(|call| !call.is_last) {
        let cycle = cycles.of[call.callee.index()];
        nests[cycle] |= cycle == cycles.of[call.caller.index()];
        copies[call.callee.index()] += 1;
    }
    let is_function = |id: NonterminalId| match grammar[id].role {
        Role::Rule => true,
        Role::Callable => {
            grammar[id].sealed || nests[cycles.of[id.index()]] || copies[id.index()] > 1
        }
        Role::Inline => false,
    };
    grammar.ids().map(is_function).collect()
}
