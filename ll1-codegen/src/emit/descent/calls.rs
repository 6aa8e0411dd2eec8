//! Which calls end their alternative, and so can be made in a loop.

use ll1_core::NonterminalId;
use ll1_core::graph::Components;
use ll1_core::marked::{Alternative, Op};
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

impl Call {
    /// Whether it counts as a level of nesting.
    pub fn is_level(&self, decided: &Decided) -> bool {
        decided.is_level(self.caller, self.alternative, self.step)
    }
}

pub(in crate::emit) struct Calls {
    /// Nonterminals that reach each other by last calls. Each such group is written as a loop.
    pub loops: Components,
    /// For each loop, whether it keeps a stack: of operators, or of markers that come after a call.
    has_frames: Vec<bool>,
    pub all: Vec<Call>,
}

impl Calls {
    pub fn new(decided: &Decided) -> Self {
        let (ids, loops) = (|| decided.lowered.grammar.ids(), decided.loops());
        let all: Vec<Call> = ids().flat_map(|id| calls_of(decided, id)).collect();
        let loop_of = |id: NonterminalId| loops.of[id.index()];
        let waits = |call: &&Call| {
            call.is_last
                && loop_of(call.caller) == loop_of(call.callee)
                && !is_handover(decided, call)
        };
        let mut has_frames = vec![false; loops.members.len()];
        let callers = all.iter().filter(waits).map(|call| call.caller);
        for id in callers.chain(ids().filter(|&id| resumes(decided, id))) {
            has_frames[loop_of(id)] = true;
        }
        Self { loops, has_frames, all }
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
}

pub(super) fn calls_in(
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
pub(super) fn is_handover(decided: &Decided, call: &Call) -> bool {
    let grammar = &decided.lowered.grammar;
    let body = &grammar[call.caller].alternatives[call.alternative].body;
    let value = grammar[call.callee].has_value.then_some(body.steps[call.step].out);
    call.step + 1 == body.steps.len() && body.result == value
}

/// Whether the alternative is the end of an operator loop.
pub(super) fn is_resumption(decided: &Decided, alternative: &Alternative) -> bool {
    let first = alternative.body.steps.first().map(|step| step.op);
    let Some(Op::Marker(marker)) = first else { return false };
    matches!(decided.lowered.mark(marker), Mark::Resume)
}

fn resumes(decided: &Decided, id: NonterminalId) -> bool {
    decided.live(id).any(|(_, alternative)| is_resumption(decided, alternative))
}
