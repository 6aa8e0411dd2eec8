//! Which nonterminals are functions, and which of those hand their last calls back.
//!
//! Every rule is a function, and its parts are written in place unless there is a reason not to.
//! Functions that end in each other form a *ring*: in `S -> a A`, `A -> b S`, calling `rule_A` from
//! `rule_S` would take stack for each token, so it says what comes next and a small loop calls it.

use super::calls::{Call, Calls, calls_in, is_handover};
use super::slots::Slots;
use ll1_core::NonterminalId;
use ll1_core::graph::Components;
use ll1_core::marked::Role;
use ll1_decide::Decided;
use ll1_decide::lower::SourceKind;

/// Up to this many tokens, switches and calls, a recursive cycle has small stack frames as it is.
const MAX_SMALL_CYCLE: usize = 48;

pub(super) struct Layout<'a> {
    decided: &'a Decided<'a>,
    calls: &'a Calls,
    pub slots: Slots<'a>,
    is_function: Vec<bool>,
    /// The nonterminals that reach each other by any calls, and whether each such group is large.
    cycles: Components,
    is_large: Vec<bool>,
    /// For each loop of last calls, its functions if they are a ring.
    rings: Vec<Vec<NonterminalId>>,
}

impl<'a> Layout<'a> {
    pub fn new(decided: &'a Decided<'a>, calls: &'a Calls) -> Self {
        let grammar = &decided.lowered.grammar;
        let all = &calls.all;
        let is_function = needed_functions(decided, calls, all);
        let is_declared: Vec<_> =
            grammar.ids().map(|id| is_function[id.index()] || grammar[id].sealed).collect();
        let edges = edges(decided, all.iter());
        let cycles = Components::new(&edges);
        let is_large = |members: &Vec<usize>| {
            let size = members.iter().map(|&index| size_of(decided, NonterminalId::new(index)));
            cycles.is_cyclic(&edges, members[0]) && size.sum::<usize>() > MAX_SMALL_CYCLE
        };
        let mut layout = Self {
            decided,
            calls,
            slots: Slots::new(decided, &is_declared),
            is_function,
            is_large: cycles.members.iter().map(is_large).collect(),
            cycles,
            rings: Vec::new(),
        };
        layout.set_shared_parts_apart(all);
        layout.rings = layout.find_rings(all);
        layout
    }

    pub fn is_function(&self, id: NonterminalId) -> bool {
        self.is_function[id.index()]
    }

    /// Whether it is on a large recursive cycle, and so must be written for small stack frames.
    pub fn saves_stack(&self, id: NonterminalId) -> bool {
        self.is_large[self.cycles.of[id.index()]]
    }

    /// Whether `callee` can lead back to `caller`.
    pub fn recurses(&self, caller: NonterminalId, callee: NonterminalId) -> bool {
        self.cycles.of[caller.index()] == self.cycles.of[callee.index()]
    }

    /// The functions of the ring that `id` is in, if any.
    pub fn ring(&self, id: NonterminalId) -> &[NonterminalId] {
        &self.rings[self.calls.loop_of(id)]
    }

    /// The call that ends an alternative, if nothing need return to it. `own_loop` is that of the
    /// function being written, if the alternative ends that function.
    pub fn jump(&self, id: NonterminalId, index: usize, own_loop: Option<usize>) -> Option<Call> {
        let (decided, calls) = (self.decided, self.calls);
        let call = calls_in(id, index, &decided.lowered.grammar[id].alternatives[index]).last()?;
        let (is_function, is_own) =
            (self.is_function(call.callee), own_loop == Some(calls.loop_of(id)));
        let is_jump = if calls.stays_in_loop(&call) {
            is_own || !is_function
        } else {
            let is_in_ring = is_own && !self.ring(id).is_empty();
            let must_return = is_in_ring || calls.has_frames(id) || call.is_level(decided);
            call.is_last && !is_function && !must_return && is_handover(decided, &call)
        };
        is_jump.then_some(call)
    }

    /// A part that several places lead to would keep their arms from being functions.
    fn set_shared_parts_apart(&mut self, all: &[Call]) {
        let grammar = &self.decided.lowered.grammar;
        let mut callers = vec![0; grammar.ids().len()];
        all.iter().for_each(|call| callers[call.callee.index()] += 1);
        for id in grammar.ids() {
            let is_shared = grammar[id].sealed || callers[id.index()] > 1;
            self.is_function[id.index()] |= is_shared
                && self.saves_stack(id)
                && !is_list(self.decided, id)
                && self.slots.has_signature(id);
        }
    }

    fn find_rings(&self, all: &[Call]) -> Vec<Vec<NonterminalId>> {
        let loops = &self.calls.loops.members;
        let mut goes_round = vec![false; loops.len()];
        for call in all.iter().filter(|call| self.calls.stays_in_loop(call)) {
            goes_round[self.calls.loop_of(call.caller)] = true;
        }
        let ring = |(members, goes_round): (&Vec<usize>, bool)| {
            let ids = || members.iter().map(|&index| NonterminalId::new(index));
            let mut functions: Vec<_> = ids().filter(|&id| self.is_function(id)).collect();
            functions.sort_unstable();
            // The arms of a function with a `loop` round them could not be functions.
            let is_ring = functions.len() > 1 || functions.iter().any(|&id| self.saves_stack(id));
            if !goes_round || !is_ring || ids().all(|id| is_list(self.decided, id)) {
                functions.clear();
            }
            functions
        };
        loops.iter().zip(goes_round).map(ring).collect()
    }
}

/// Whether it is a part of a repetition as that was written, which gives back the list it takes.
pub(super) fn is_list(decided: &Decided, id: NonterminalId) -> bool {
    let lowered = &decided.lowered;
    let is_written = |alternative: &ll1_core::marked::Alternative| {
        let (SourceKind::More(repeat) | SourceKind::NoMore(repeat)) =
            lowered.source(alternative.origin).kind
        else {
            return false;
        };
        repeat.count != ll1_model::Count::ZeroOrOne && !alternative.merged
    };
    lowered.descriptions.contains_key(&id) && decided.live(id).all(|(_, it)| is_written(it))
}

fn size_of(decided: &Decided, id: NonterminalId) -> usize {
    let symbols = decided.live(id).map(|(_, alternative)| alternative.body.symbols().count());
    symbols.sum::<usize>() + usize::from(decided.is_choice(id))
}

fn edges<'a>(decided: &Decided, calls: impl Iterator<Item = &'a Call>) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); decided.decisions.len()];
    calls.for_each(|call| edges[call.caller.index()].push(call.callee.index()));
    edges
}

/// Every rule, and each part that is a nested list, or that a rewrite has made recursive or put in
/// several places.
fn needed_functions(decided: &Decided, calls: &Calls, all: &[Call]) -> Vec<bool> {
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
    let mut is_entered_midway = vec![false; calls.loops.members.len()];
    for call in to_parts().filter(|call| !calls.stays_in_loop(call)) {
        is_entered_midway[calls.loop_of(call.callee)] = true;
    }
    let is_function = |id: NonterminalId| match grammar[id].role {
        Role::Rule => true,
        _ if grammar[id].sealed => is_entered_midway[calls.loop_of(id)],
        Role::Callable => nests[cycles.of[id.index()]] || copies[id.index()] > 1,
        Role::Inline => false,
    };
    let mut is_function: Vec<_> = grammar.ids().map(is_function).collect();
    nested_lists(decided, calls, all).for_each(|id| is_function[id.index()] = true);
    is_function
}

/// A nested list in a function of its own lets the choice round it be inlined there, so that only
/// nesting costs a call, not each element.
fn nested_lists<'a>(
    decided: &'a Decided,
    calls: &'a Calls,
    all: &'a [Call],
) -> impl Iterator<Item = NonterminalId> + 'a {
    let last_calls = edges(decided, all.iter().filter(|call| call.is_last));
    let is_nested_list = move |call: &&Call| {
        let is_loop = |index: usize| calls.loops.is_cyclic(&last_calls, index);
        let callee = call.callee.index();
        call.is_level(decided)
            && (is_loop(callee) || last_calls[callee].iter().copied().any(is_loop))
            && calls.loop_of(call.caller) != calls.loop_of(call.callee)
            && decided.lowered.grammar[call.callee].role == Role::Callable
            && decided.is_choice(call.caller)
    };
    all.iter().filter(is_nested_list).map(|call| call.callee)
}
