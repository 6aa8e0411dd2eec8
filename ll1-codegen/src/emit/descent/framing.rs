//! What a loop of last calls must keep: the frames that wait on its stack, and the types of value
//! that it carries.
//!
//! In `sum -> u32 = t:term rest:more {..}` and `more -> Option<u32> = "+" s:sum {..} | ()`, there
//! is a frame for each of the two actions, and the value is now a `u32`, now an `Option<u32>`. So
//! the loop has two *classes* of nonterminal, and carries an enum of their values.

use super::calls::{Call, is_handover, is_resumption};
use super::code::Code;
use super::enums::Enum;
use super::rings::Rest;
use super::slots::{Slot, arguments_of};
use crate::emit::Pass;
use indexmap::{IndexMap, IndexSet};
use ll1_core::NonterminalId;
use ll1_core::marked::{Marker, Op, Sequence, Value};
use ll1_decide::lower::Mark;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// What one loop of last calls needs: that of a ring, or one within a function.
pub(super) struct Framing {
    own_loop: Option<usize>,
    /// The variants of `frame`: the calls that markers come after, or else the operators, each with
    /// what it sets aside.
    pub postponed: IndexMap<Call, Postponed>,
    pub operators: IndexMap<Marker, Operator>,
    pub frame: Option<Enum>,
    /// The nonterminals of the loop, each with the number of its type in `classes`.
    pub class_of: IndexMap<NonterminalId, usize>,
    pub classes: Vec<Class>,
    /// If they differ in type, the enum of their values, with a variant for each class.
    pub sum: Option<Enum>,
    /// For a ring, what its functions hand back.
    pub rest: Option<Rest>,
}

pub(super) struct Postponed {
    /// What comes after the call, and the values from before it that this needs.
    pub rest: Sequence,
    pub returned: Value,
    pub captured: Vec<Value>,
}

pub(super) struct Operator {
    pub caller: NonterminalId,
    pub alternative: usize,
    pub captured: Vec<Slot>,
}

pub(super) struct Class {
    first: NonterminalId,
    pub value: Option<Slot>,
    /// A ring's signatures cannot name a type that only rustc knows, so such a value is passed
    /// in this variable of its loop.
    pub variable: Option<Ident>,
}

impl Framing {
    /// For what the jumps from `roots` reach, which are a ring's functions or else one nonterminal.
    pub fn new(
        pass: &Pass,
        roots: &[NonterminalId],
        own_loop: Option<usize>,
        is_ring: bool,
    ) -> Self {
        let mut framing = Self {
            own_loop,
            postponed: IndexMap::new(),
            operators: IndexMap::new(),
            frame: None,
            class_of: roots.iter().copied().zip(0..).collect(),
            classes: Vec::new(),
            sum: None,
            rest: None,
        };
        let handovers = framing.explore(pass);
        // Inner parts first, so that rustc has met each type before an action calls a method on it.
        framing.postponed.reverse();
        framing.merge_equal_types(pass, handovers);
        framing.frame = framing.frame_enum(pass, roots[0]);
        framing.sum =
            (framing.classes.len() > 1).then(|| framing.sum_enum(pass, roots[0], is_ring));
        framing.rest = is_ring.then(|| Rest::new(pass, roots, &framing));
        framing
    }

    /// Finds the loop's nonterminals and frames, and gives the jumps that need no frame.
    fn explore(&mut self, pass: &Pass) -> Vec<(NonterminalId, NonterminalId)> {
        let (decided, layout) = (pass.decided, &pass.plan.layout);
        let (mut handovers, mut visited) = (Vec::new(), 0);
        while let Some((&id, _)) = self.class_of.get_index(visited) {
            visited += 1;
            for (index, alternative) in decided.live(id) {
                for step in &alternative.body.steps {
                    if let Op::Marker(marker) = step.op
                        && matches!(decided.lowered.mark(marker), Mark::Suspend(_))
                    {
                        let captured = arguments_of(step, &layout.slots.of_alternative(id, index));
                        let operator = Operator { caller: id, alternative: index, captured };
                        self.operators.entry(marker).or_insert(operator);
                    }
                }
                let Some(call) = layout.jump(id, index, self.own_loop) else { continue };
                let count = self.class_of.len();
                self.class_of.entry(call.callee).or_insert(count);
                if is_handover(decided, &call) {
                    handovers.push((id, call.callee));
                    continue;
                }
                let rest = alternative.body.clone().split_off(call.step + 1);
                let returned = alternative.body.steps[call.step].out;
                let captured = rest.inputs().into_iter().filter(|&it| it != returned).collect();
                self.postponed.insert(call, Postponed { rest, returned, captured });
            }
        }
        handovers
    }

    /// Gives one class to nonterminals that hand over to each other or have the same type.
    fn merge_equal_types(&mut self, pass: &Pass, mut equal: Vec<(NonterminalId, NonterminalId)>) {
        let slots = &pass.plan.layout.slots;
        let mut first_with_type = IndexMap::new();
        for &id in self.class_of.keys() {
            if let Some(text) = slots.result(id).map_or(Some(""), |slot| slot.ty.text()) {
                equal.push((id, *first_with_type.entry(text).or_insert(id)));
            }
        }
        for (one, other) in equal {
            let (old, new) = (self.class_of[&one], self.class_of[&other]);
            if old != new {
                self.class_of.values_mut().filter(|it| **it == old).for_each(|it| *it = new);
            }
        }
        let mut numbers = IndexSet::new();
        for (&id, class) in &mut self.class_of {
            let (value, is_new);
            ((*class, is_new), value) = (numbers.insert_full(*class), slots.result(id).cloned());
            if is_new {
                self.classes.push(Class { first: id, value, variable: None });
            } else if !self.classes[*class].is_known() {
                self.classes[*class].value = value;
            }
        }
    }

    fn frame_enum(&self, pass: &Pass, entry: NonterminalId) -> Option<Enum> {
        if self.postponed.is_empty() && self.operators.is_empty() {
            return None;
        }
        let (mut frame, words) = (Enum::new(pass.enum_name(entry, "Frame")), &pass.plan.words);
        for (call, postponed) in &self.postponed {
            let mut own = words.of_alternative(call.caller, call.alternative);
            if call.caller != entry {
                let part = &words.of_nonterminal(call.caller)[0];
                let is_only =
                    self.postponed.keys().filter(|it| it.caller == call.caller).count() == 1;
                let longer = own.iter().map(|word| format!("{part}_{word}"));
                own = is_only.then(|| part.clone()).into_iter().chain(longer).collect();
            }
            frame.add(pass, &own, &postponed.slots(pass, call));
        }
        for Operator { caller, alternative, captured } in self.operators.values() {
            frame.add(pass, &words.of_alternative(*caller, *alternative), captured);
        }
        Some(frame)
    }

    fn sum_enum(&mut self, pass: &Pass, entry: NonterminalId, is_ring: bool) -> Enum {
        let mut sum = Enum::new(pass.enum_name(entry, "Value"));
        for class in &mut self.classes {
            let words = pass.plan.words.of_nonterminal(class.first);
            if is_ring && !class.is_known() {
                class.variable = Some(pass.part_name(class.first, &words));
            }
            let value = class.value.as_ref().filter(|_| class.variable.is_none());
            let ty = value.map(|slot| sum.field_type(pass, slot));
            sum.add_tuple(pass, &words, ty);
        }
        sum
    }

    pub fn has_postponed(&self) -> bool {
        !self.postponed.is_empty()
    }

    pub fn stack<'p>(&self, pass: &'p Pass) -> &'p Ident {
        let names = &pass.module.names;
        if self.operators.is_empty() { &names.frames } else { &names.waiting }
    }

    pub fn stack_type(&self, pass: &Pass) -> TokenStream {
        let (names, frame) = (&pass.module.names, self.frame.as_ref().map(Enum::ty));
        let (kind, lifetime) = match self.operators.is_empty() {
            true => (names.import("Frames"), None),
            false => (names.import("Operators"), Some(quote!('_,))),
        };
        quote!(#kind<#lifetime #frame>)
    }

    pub fn type_parameters(&self) -> &[Ident] {
        self.frame.as_ref().map_or(&[], |frame| &frame.type_parameters)
    }

    pub fn declarations(&self) -> TokenStream {
        let [frame, sum] = [&self.frame, &self.sum].map(|it| it.as_ref().map(Enum::declaration));
        // In `a = "x" b | "y"`, the value of `b` is handed back only to be dropped.
        let sum = sum.map(|sum| quote!(#[allow(dead_code)] #sum));
        quote!(#frame #sum)
    }

    /// The variables that the loop begins with.
    pub fn setup(&self, pass: &Pass) -> Code {
        let stack = self.frame.as_ref().map(|_| {
            let names = &pass.module.names;
            let (frames, waiting, kind) = (&names.frames, &names.waiting, names.import("Frames"));
            let operators = (!self.operators.is_empty()).then(|| names.import("Operators")).into_iter();
            quote!(let mut #frames = #kind::new(); #(let mut #waiting = #operators::new(&mut #frames);)*)
        });
        let variables = self.classes.iter().filter_map(|class| class.variable.as_ref()).map(|it| {
            let none = pass.module.names.import("None");
            quote!(let mut #it = #none;)
        });
        Code::of(quote!(#stack #(#variables)*))
    }

    /// The type of the value that the loop carries, if it has one that can be named.
    pub fn value_type(&self, pass: &Pass) -> Option<TokenStream> {
        match &self.sum {
            Some(sum) => (!sum.is_generic()).then(|| sum.ty()),
            None => pass.type_of(self.classes[0].value.as_ref()?),
        }
    }

    pub fn has_value(&self) -> bool {
        self.sum.is_some() || self.classes[0].value.is_some()
    }

    /// The pattern for the value of `id`, from the one for what the loop carries of it.
    pub fn pattern(&self, id: NonterminalId, inside: Option<TokenStream>) -> Option<TokenStream> {
        self.sum.as_ref().map_or(inside.clone(), |sum| Some(sum.wrap(self.class_of[&id], inside)))
    }

    /// Whether an alternative of a ring, or what is written in place after it, handles a value
    /// whose type no signature can name.
    pub fn needs_inference(&self, pass: &Pass, id: NonterminalId, index: usize) -> bool {
        if self.type_parameters().is_empty() && self.classes.iter().all(Class::is_known) {
            return false;
        }
        let (decided, layout) = (pass.decided, &pass.plan.layout);
        let is_inferred = |slots: &[Slot]| slots.iter().any(|slot| !slot.ty.is_known());
        let (mut seen, mut work) = (IndexSet::new(), vec![(id, index)]);
        while let Some((id, index)) = work.pop() {
            let alternative = &decided.lowered.grammar[id].alternatives[index];
            let suspends = alternative.body.steps.iter().any(|step| match step.op {
                Op::Marker(it) => {
                    self.operators.get(&it).is_some_and(|it| is_inferred(&it.captured))
                }
                Op::Symbol(_) => false,
            });
            let call = layout.jump(id, index, self.own_loop);
            let ends_inferred = match &call {
                Some(call) => {
                    self.postponed.get(call).is_some_and(|it| is_inferred(&it.slots(pass, call)))
                }
                None if is_resumption(decided, alternative) => !self.type_parameters().is_empty(),
                None => !self.classes[self.class_of[&id]].is_known(),
            };
            if suspends || ends_inferred {
                return true;
            }
            let next = call.map(|call| call.callee);
            if let Some(next) = next.filter(|&it| !layout.is_function(it) && seen.insert(it)) {
                work.extend(decided.live(next).map(|(index, _)| (next, index)));
            }
        }
        false
    }
}

impl Postponed {
    pub fn slots(&self, pass: &Pass, call: &Call) -> Vec<Slot> {
        let all = pass.plan.layout.slots.of_alternative(call.caller, call.alternative);
        self.captured.iter().map(|value| all[value].clone()).collect()
    }
}

impl Class {
    pub fn is_known(&self) -> bool {
        self.value.as_ref().is_none_or(|slot| slot.ty.is_known())
    }
}
