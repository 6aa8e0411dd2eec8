//! Loops that keep a stack, so that flat input of any length needs no deep recursion.
//!
//! In `list = x:item rest:list { cons(x, rest) }`, the action must wait for the call. So `x` goes on
//! a stack as a *frame* and the call is a jump; the actions run as the stack is emptied after the
//! loop. An operator waits in the same way for its right operand; see `operators`.

use super::alternative::Body;
use super::calls::{Call, is_handover, is_resumption};
use super::code::Code;
use super::enums::Enum;
use super::flow::Scope;
use super::function::Writer;
use super::rings::Rest;
use super::slots::{Slot, arguments_of};
use super::variables::{Operand, Variable};
use crate::emit::Pass;
use indexmap::{IndexMap, IndexSet};
use ll1_core::marked::{Marker, Op, Sequence, Value};
use ll1_core::{NonterminalId, Symbol};
use ll1_decide::lower::Mark;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::rc::Rc;

/// What one loop of last calls needs: that of a ring, or one within a function.
pub(super) struct Framing {
    own_loop: Option<usize>,
    /// The variants of `frame`: the calls that markers come after, or else the operators, each with
    /// what it sets aside.
    postponed: IndexMap<Call, Postponed>,
    pub operators: IndexMap<Marker, Operator>,
    pub frame: Option<Enum>,
    /// The nonterminals of the loop, each with the number of its type in `classes`.
    class_of: IndexMap<NonterminalId, usize>,
    classes: Vec<Class>,
    /// If they differ in type, the enum of their values, with a variant for each class.
    pub sum: Option<Enum>,
    /// For a ring, what its functions hand back.
    pub rest: Option<Rest>,
}

struct Postponed {
    /// What comes after the call, and the values from before it that this needs.
    rest: Sequence,
    returned: Value,
    captured: Vec<Value>,
}

pub(super) struct Operator {
    pub caller: NonterminalId,
    pub alternative: usize,
    pub captured: Vec<Slot>,
}

struct Class {
    first: NonterminalId,
    value: Option<Slot>,
    /// A ring's signatures cannot name a type that only rustc knows, so such a value is passed
    /// in this variable of its loop.
    variable: Option<Ident>,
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
    fn slots(&self, pass: &Pass, call: &Call) -> Vec<Slot> {
        let all = pass.plan.layout.slots.of_alternative(call.caller, call.alternative);
        self.captured.iter().map(|value| all[value].clone()).collect()
    }
}

impl Class {
    fn is_known(&self) -> bool {
        self.value.as_ref().is_none_or(|slot| slot.ty.is_known())
    }
}

impl Writer<'_> {
    pub fn opens_frames(&self, id: NonterminalId) -> bool {
        self.scope.framing.is_none() && self.pass.calls.has_frames(id)
    }

    /// The loop that `id` is in with its stack, and then the end of the scope with its value.
    pub fn with_frames(&mut self, id: NonterminalId, arguments: &[Variable]) -> Code {
        let (pass, own_loop) = (self.pass, self.scope.own_loop);
        let framing = Rc::new(Framing::new(pass, &[id], own_loop, false));
        let mut scope = Scope::default();
        (scope.own_loop, scope.framing) = (own_loop, Some(framing.clone()));
        let setup = Code::of(framing.declarations()).then(framing.setup(pass));
        let innermost = self.in_scope(scope, id, arguments);
        let (code, returned) = self.unwind(&framing, innermost);
        let (unwrapping, value) = match pass.plan.layout.slots.result(id).zip(returned) {
            Some((slot, returned)) => self.unwrap(&framing, id, &returned, slot),
            None => Default::default(),
        };
        setup.then(code).then(unwrapping).then(self.finish(id, value.map(Operand::Variable)))
    }

    /// The variable with the stack, to push to or pop from.
    pub fn stack(&mut self) -> TokenStream {
        let framing = self.scope.framing.as_ref().expect("a frame is in its loop");
        self.uses_frames |= framing.rest.is_some();
        let stack = framing.stack(self.pass);
        quote!(#stack)
    }

    /// The stack as an argument.
    pub fn lent_stack(&mut self) -> TokenStream {
        let stack = self.stack();
        if self.owns_frames { quote!(&mut #stack) } else { stack }
    }

    /// Saves what the markers after a call need, if there are any, before the jump.
    pub fn postpone(&mut self, call: &Call, body: &Body) -> Code {
        let Some(framing) = self.scope.framing.clone() else { return Code::default() };
        let (Some((variant, _, postponed)), Some(frame)) =
            (framing.postponed.get_full(call), &framing.frame)
        else {
            return Code::default();
        };
        let (stack, frame) =
            (self.stack(), frame.value(variant, &body.operands(&postponed.captured)));
        Code::of(quote!(#stack.push(#frame);))
    }

    /// The value of `id` as the loop carries it.
    pub fn wrap(
        &mut self,
        framing: &Framing,
        id: NonterminalId,
        value: Option<Operand>,
    ) -> (Code, Option<TokenStream>) {
        let class = &framing.classes[framing.class_of[&id]];
        let Some(value) = value else { return (Code::default(), framing.pattern(id, None)) };
        let (code, value) =
            if class.is_known() { (Code::default(), value) } else { self.annotated(value) };
        let value = self.blamed_on_rule(id, &value);
        let Some(variable) = &class.variable else {
            return (code, framing.pattern(id, Some(value)));
        };
        let some = self.pass.module.names.import("Some");
        (code.then(Code::of(quote!(#variable = #some(#value);))), framing.pattern(id, None))
    }

    /// Takes the value of `id` out of what the loop carries.
    fn unwrap(
        &mut self,
        framing: &Framing,
        id: NonterminalId,
        returned: &Variable,
        slot: &Slot,
    ) -> (Code, Option<Variable>) {
        let Some(sum) = &framing.sum else { return (Code::default(), Some(returned.clone())) };
        let (value, class) = (self.declare(slot), framing.class_of[&id]);
        let (declared, some) = (value.clone(), self.pass.module.names.import("Some"));
        let (constructor, source) = match &framing.classes[class].variable {
            Some(variable) => (some, quote!(#variable.take())),
            None => (sum.path(class), quote!(#returned)),
        };
        let code = Code::late(move || {
            let pattern = declared.pattern();
            quote!(let #constructor(#pattern) = #source else { ::core::unreachable!() };)
        });
        (code, Some(value))
    }

    /// After `innermost`, runs the markers of each frame in turn. Gives what the loop then carries.
    pub fn unwind(&mut self, framing: &Framing, innermost: Code) -> (Code, Option<Variable>) {
        let (pass, lacked_types) = (self.pass, self.lacks_types);
        let returned = framing.has_value().then(|| self.declare(&self.returned_slot(framing)));
        let code = match &returned {
            Some(returned) => returned.bind(framing.value_type(pass).as_ref(), innermost),
            None => innermost.into_statements(),
        };
        let Some(frames) = framing.frame.as_ref().filter(|_| framing.has_postponed()) else {
            return (code, returned);
        };
        self.lacks_types |= frames.is_generic() || !framing.classes.iter().all(Class::is_known);
        let (frame, arms) = self.keeping(&returned, |this| {
            let arms = framing.postponed.iter().enumerate().map(|(variant, (call, postponed))| {
                let fields = this.declare_all(&postponed.slots(pass, call));
                let body = this.run_frame(framing, call, &fields, returned.as_ref()).arm();
                let label = pass.short_label(call.caller, call.alternative);
                let pattern = frames.pattern(variant, &fields);
                quote!(#label #pattern => #body)
            });
            let arms: TokenStream = arms.collect();
            (this.declare_named("frame"), arms)
        });
        self.lacks_types = lacked_types;
        let step = match returned.as_ref().map(Variable::changed) {
            Some(returned) => quote!(#returned = match #frame { #arms };),
            None => quote!(match #frame { #arms }),
        };
        let (stack, some) = (framing.stack(pass), pass.module.names.import("Some"));
        (code.then(Code::of(quote!(while let #some(#frame) = #stack.pop() { #step }))), returned)
    }

    /// It goes by the name that the first waiting action gives it.
    fn returned_slot(&self, framing: &Framing) -> Slot {
        let slots = &self.pass.plan.layout.slots;
        match (framing.postponed.first(), &framing.classes[0].value) {
            (Some((call, it)), _) if framing.sum.is_none() => {
                slots.of_alternative(call.caller, call.alternative)[&it.returned].clone()
            }
            (_, Some(slot)) if framing.sum.is_none() => slot.clone(),
            _ => Slot { origin: "returned".into(), ..Slot::default() },
        }
    }

    fn run_frame(
        &mut self,
        framing: &Framing,
        call: &Call,
        fields: &[Variable],
        returned: Option<&Variable>,
    ) -> Code {
        let postponed = &framing.postponed[call];
        let slots = self.pass.plan.layout.slots.of_alternative(call.caller, call.alternative);
        let (mut code, value) = match returned {
            Some(returned) if postponed.rest.uses(postponed.returned) => self
                .keeping(fields, |this| {
                    this.unwrap(framing, call.callee, returned, &slots[&postponed.returned])
                }),
            Some(returned) => (Code::of(quote!(let _ = #returned;)), None),
            None => Default::default(),
        };
        let inputs = postponed.captured.iter().copied().zip(fields.iter().cloned());
        let mut body = Body::new(
            &postponed.rest,
            slots,
            inputs.chain(value.map(|it| (postponed.returned, it))),
        );
        body.previous = Some(Symbol::Nonterminal(call.callee));
        code.append(self.steps(&mut body, postponed.rest.steps.len()));
        let (wrapping, value) = self.wrap(framing, call.caller, body.result());
        code.then(wrapping).then(Code::value(value))
    }
}
