//! Loops that keep a stack, so that flat input of any length needs no deep recursion.
//!
//! Right recursion with an action puts the action's arguments on the stack and jumps; the actions
//! run as the stack is emptied after the loop. An operator does the same with its left operand, and
//! is finished when one that binds less tightly comes.

use super::alternative::{Variables, arguments_of};
use super::calls::{Call, is_handover};
use super::code::{Code, Tail};
use super::flow::{Scope, generic_enum, variant};
use super::function::Writer;
use crate::emit::number;
use indexmap::IndexMap;
use ll1_core::marked::{Marker, Op, Sequence, Value};
use ll1_core::{NonterminalId, Symbol};
use ll1_decide::lower::{Mark, Suspension};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::rc::Rc;

pub(in crate::emit) struct Framing {
    /// The stack, the enum of its frames, and the power that the next operator needs.
    stack: Ident,
    frame: Ident,
    pub floor: Ident,
    /// The variants of the enum: the calls that markers come after, or else the operators.
    postponed: Vec<Postponed>,
    operators: Vec<Marker>,
    /// If the loop's nonterminals differ in type: the enum of their values, and each one's variant.
    sum: Option<(Ident, IndexMap<NonterminalId, usize>)>,
}

struct Postponed {
    call: Call,
    /// What comes after the call, and the values from before it that this needs.
    rest: Sequence,
    returned: Value,
    captured: Vec<Value>,
}

impl Framing {
    pub fn has_variants(&self) -> bool {
        !self.postponed.is_empty() || !self.operators.is_empty()
    }

    /// The value of `id` as the loop carries it.
    pub fn wrap(&self, id: NonterminalId, value: Option<Ident>) -> Tail {
        match &self.sum {
            Some((name, variants)) => {
                Tail::Expression(variant(name, variants[&id], value.as_slice()))
            }
            None => value.map_or(Tail::None, Tail::Variable),
        }
    }
}

impl Writer<'_> {
    pub fn opens_frames(&self, id: NonterminalId) -> bool {
        self.scope.framing.is_none() && self.pass.calls.has_frames(id)
    }

    /// The loop that `id` is in, with its stack; the code's value is that of `id`.
    pub fn with_frames(&mut self, id: NonterminalId, arguments: &[Ident]) -> Code {
        let framing = Rc::new(self.framing(id));
        let (inner, is_top) = (Scope::nested(), self.scope.is_top);
        let outer = std::mem::replace(&mut self.scope, inner);
        (self.scope.is_top, self.scope.framing) = (is_top, Some(framing.clone()));
        let mut code = self.enter_scope(id, arguments);
        self.scope = outer;
        if !framing.has_variants() {
            return code;
        }
        self.pass.module.require(|features| features.frames = true);
        let Framing { stack, frame, floor, .. } = &*framing;
        let mut sizes: Vec<_> = framing.postponed.iter().map(|it| it.captured.len()).collect();
        sizes.extend(framing.operators.iter().map(|&it| self.suspension(it).captured.len()));
        let mut setup = generic_enum(frame, sizes.into_iter().enumerate());
        if let Some((name, variants)) = &framing.sum {
            let grammar = &self.pass.decided.lowered.grammar;
            let sizes =
                variants.iter().map(|(&id, &number)| (number, usize::from(grammar[id].has_value)));
            setup.extend(generic_enum(name, sizes.collect::<IndexMap<_, _>>().into_iter()));
        }
        setup.extend(quote!(let mut #stack = __ll1::Frames::new();));
        if framing.operators.is_empty() {
            code = self.unwind(id, &framing, code);
        } else {
            setup.extend(quote!(let mut #floor = 0_usize;));
        }
        code.after(setup)
    }

    fn suspension(&self, marker: Marker) -> &Suspension {
        match self.pass.decided.lowered.mark(marker) {
            Mark::Suspend(suspension) => suspension,
            _ => unreachable!("only suspensions are listed as operators"),
        }
    }

    fn framing(&mut self, entry: NonterminalId) -> Framing {
        let decided = self.pass.decided;
        let (mut members, mut postponed, mut operators) = (vec![entry], Vec::new(), Vec::new());
        let mut classes = IndexMap::from([(entry, 0)]);
        let mut handovers = Vec::new();
        let mut visited = 0;
        while let Some(&id) = members.get(visited) {
            visited += 1;
            for (index, alternative) in decided.live(id) {
                for step in &alternative.body.steps {
                    if let Op::Marker(marker) = step.op
                        && matches!(decided.lowered.mark(marker), Mark::Suspend(_))
                        && !operators.contains(&marker)
                    {
                        operators.push(marker);
                    }
                }
                let Some(call) = self.jump(id, index) else { continue };
                classes.entry(call.callee).or_insert_with(|| {
                    members.push(call.callee);
                    members.len() - 1
                });
                if is_handover(decided, &call) {
                    handovers.push((id, call.callee));
                    continue;
                }
                let rest = alternative.body.clone().split_off(call.step + 1);
                let returned = alternative.body.steps[call.step].out;
                let captured = rest.inputs().into_iter().filter(|&it| it != returned).collect();
                postponed.push(Postponed { call, rest, returned, captured });
            }
        }
        // Inner parts first, so that rustc has met each type before an action calls a method on it.
        postponed.reverse();
        self.merge_equal_types(&mut classes, handovers);
        let is_mixed = classes.values().any(|&class| class != classes[&entry]);
        let sum = is_mixed.then(|| (self.fresh("Returned"), classes));
        let [stack, frame, floor] = ["frames", "Frame", "floor"].map(|stem| self.fresh(stem));
        Framing { stack, frame, floor, postponed, operators, sum }
    }

    /// Gives one class to nonterminals that hand over to each other or are declared alike.
    fn merge_equal_types(
        &self,
        classes: &mut IndexMap<NonterminalId, usize>,
        mut equal: Vec<(NonterminalId, NonterminalId)>,
    ) {
        let lowered = &self.pass.decided.lowered;
        let mut first_with_type = IndexMap::new();
        for &id in classes.keys() {
            let declared = lowered.signatures.get(&id).and_then(|it| it.result.as_ref());
            if declared.is_some() || !lowered.grammar[id].has_value {
                equal.push((
                    id,
                    *first_with_type.entry(declared.map(ToString::to_string)).or_insert(id),
                ));
            }
        }
        for (one, other) in equal {
            let (old, new) = (classes[&one], classes[&other]);
            if old != new {
                classes.values_mut().filter(|class| **class == old).for_each(|class| *class = new);
            }
        }
    }

    /// Saves what the markers after a call need, if there are any, before the jump.
    pub fn postpone(&self, call: &Call, variables: &Variables) -> TokenStream {
        let Some(framing) = &self.scope.framing else { return TokenStream::new() };
        let found = framing.postponed.iter().enumerate().find(|(_, it)| it.call == *call);
        let Some((index, postponed)) = found else { return TokenStream::new() };
        let fields: Vec<_> =
            postponed.captured.iter().map(|value| variables[value].clone()).collect();
        let (stack, frame) = (&framing.stack, variant(&framing.frame, index, &fields));
        quote!(#stack.push(#frame);)
    }

    /// After `innermost`, runs the markers of each frame in turn.
    fn unwind(&mut self, entry: NonterminalId, framing: &Framing, innermost: Code) -> Code {
        let grammar = &self.pass.decided.lowered.grammar;
        let has_value = framing.sum.is_some() || grammar[entry].has_value;
        let (returned, frame) = (self.fresh("returned"), self.fresh("frame"));
        let (mut arms, lacked_types) = (TokenStream::new(), self.lacks_types);
        self.lacks_types |= framing.sum.is_some();
        for (index, it) in framing.postponed.iter().enumerate() {
            let (mut variables, fields) = self.bind(&it.captured);
            let is_used = it.rest.uses(it.returned);
            let (mut statements, value) = self.unwrap(framing, it.call.callee, &returned, is_used);
            variables.extend(value.map(|value| (it.returned, value)));
            statements.extend(self.markers(
                it.call.callee,
                &it.rest,
                it.rest.steps.len(),
                &mut variables,
            ));
            let tail =
                framing.wrap(it.call.caller, it.rest.result.map(|value| variables[&value].clone()));
            let (pattern, body) =
                (variant(&framing.frame, index, &fields), Code { statements, tail }.block());
            let label = self.pass.label(it.call.caller, it.call.alternative);
            arms.extend(quote!(#label #pattern => #body));
        }
        self.lacks_types = lacked_types;
        let stack = &framing.stack;
        let mut statements = innermost.bound(has_value.then(|| quote!(mut #returned)));
        let step = if has_value {
            quote!(#returned = match #frame { #arms };)
        } else {
            quote!(match #frame { #arms })
        };
        statements.extend(quote!(while let __ll1::Some(#frame) = #stack.pop() { #step }));
        let (unwrapping, value) = self.unwrap(framing, entry, &returned, grammar[entry].has_value);
        statements.extend(unwrapping);
        Code { statements, tail: value.map_or(Tail::None, Tail::Variable) }
    }

    /// Takes the value of `id` out of what the loop carries.
    fn unwrap(
        &mut self,
        framing: &Framing,
        id: NonterminalId,
        returned: &Ident,
        is_used: bool,
    ) -> (TokenStream, Option<Ident>) {
        let declared =
            self.pass.decided.lowered.signatures.get(&id).and_then(|it| it.result.as_ref());
        let Some((name, variants)) = &framing.sum else {
            let has_value = self.pass.decided.lowered.grammar[id].has_value;
            let dropping = (has_value && !is_used).then(|| quote!(let _ = #returned;));
            return (quote!(#dropping), is_used.then(|| returned.clone()));
        };
        if !is_used {
            return (quote!(let _ = #returned;), None);
        }
        let value = self.fresh("value");
        let pattern = variant(name, variants[&id], std::slice::from_ref(&value));
        let typed =
            declared.map(|ty| self.pass.held(ty)).map(|ty| quote!(let #value: #ty = #value;));
        (quote!(let #pattern = #returned else { ::core::unreachable!() }; #typed), Some(value))
    }

    fn bind(&mut self, values: &[Value]) -> (Variables, Vec<Ident>) {
        let names: Vec<_> = values.iter().map(|_| self.fresh("held")).collect();
        (values.iter().copied().zip(names.iter().cloned()).collect(), names)
    }

    /// The first `count` steps of a sequence, which are all markers and come after `callee`.
    fn markers(
        &mut self,
        callee: NonterminalId,
        sequence: &Sequence,
        count: usize,
        variables: &mut Variables,
    ) -> TokenStream {
        let (mut code, previous) = (TokenStream::new(), Some(Symbol::Nonterminal(callee)));
        for step in &sequence.steps[..count] {
            if let Op::Marker(marker) = step.op {
                code.extend(self.mark(marker, step, previous, sequence.uses(step.out), variables));
            }
        }
        code
    }

    /// Sets an operator aside.
    pub fn suspend(&self, marker: Marker, arguments: &[Ident]) -> TokenStream {
        let framing = self.scope.framing.as_ref().expect("an operator is in its rule's loop");
        let index = framing.operators.iter().take_while(|&&it| it != marker).count();
        let (stack, floor) = (&framing.stack, &framing.floor);
        let (frame, new_floor) =
            (variant(&framing.frame, index, arguments), number(self.suspension(marker).floor));
        quote!(#stack.push((#floor, #frame)); #floor = #new_floor;)
    }

    /// Finishes the operator last set aside and looks at the next token again, or else ends the rule.
    pub fn resume(&mut self, id: NonterminalId, arguments: &[Ident]) -> Code {
        let lowered = &self.pass.decided.lowered;
        let operand = arguments.last().filter(|_| lowered.grammar[id].has_value).cloned();
        let done = self.finish(id, operand.clone());
        let Some(framing) = self.scope.framing.clone().filter(|it| it.has_variants()) else {
            return done;
        };
        let mut arms = TokenStream::new();
        for (index, &marker) in framing.operators.iter().enumerate() {
            let Mark::Suspend(suspension) = lowered.mark(marker) else { continue };
            let (mut variables, fields) = self.bind(&suspension.captured);
            variables.extend(operand.clone().map(|name| (suspension.operand, name)));
            let last = suspension.rest.steps.len() - 1;
            let statements = self.markers(id, &suspension.rest, last, &mut variables);
            let again = self.go_to(id, &arguments_of(&suspension.rest.steps[last], &variables));
            let (pattern, body) =
                (variant(&framing.frame, index, &fields), again.after(statements).block());
            arms.extend(quote!(#pattern => #body));
        }
        let (Framing { stack, floor, .. }, p) = (&*framing, &self.pass.module.names.parser);
        let (outer, frame, done) = (self.fresh("floor"), self.fresh("frame"), done.block());
        let repeat = (self.pass.replays && self.pass.decided.is_choice(id))
            .then(|| quote!(#p.repeat_choice();));
        Code::of(quote! {
            let __ll1::Some((#outer, #frame)) = #stack.pop() else #done;
            #floor = #outer;
            #repeat
            match #frame { #arms }
        })
    }
}
