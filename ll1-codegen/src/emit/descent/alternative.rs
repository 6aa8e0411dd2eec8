//! The straight-line code of one alternative.

use super::calls::{Call, calls_in, is_handover};
use super::code::{Code, tuple};
use super::flow::Scope;
use super::function::Writer;
use super::layout::is_list;
use super::slots::{BodySlots, Slot};
use super::variables::{Operand, Variable};
use ll1_core::marked::{Alternative, Marker, Op, Sequence, Step, Value};
use ll1_core::{NonterminalId, Symbol, TerminalId};
use ll1_decide::lower::Mark;
use ll1_model::Lexing;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashMap;

/// What is known of the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Unknown,
    /// The switch has just lexed it, and it is in the alternative's guide set.
    Peeked,
}

/// A sequence of steps as it is being written.
pub(super) struct Body<'b> {
    pub sequence: &'b Sequence,
    pub slots: BodySlots,
    /// The values that have been given and are still needed.
    values: HashMap<Value, Operand>,
    /// The steps that take each value. The result is taken after the last.
    takers: HashMap<Value, Vec<usize>>,
    calls: Vec<Call>,
    next: Next,
    /// The last symbol so far.
    pub previous: Option<Symbol>,
    /// Whether its variables go out of scope after the steps that are written.
    pub ends_block: bool,
    /// Whether it is the empty case of an option, and the other case shows its type.
    pub is_beside_some: bool,
}

impl<'b> Body<'b> {
    pub fn new(
        sequence: &'b Sequence,
        slots: BodySlots,
        inputs: impl Iterator<Item = (Value, Variable)>,
    ) -> Self {
        let mut takers = HashMap::<_, Vec<_>>::new();
        let arguments = sequence.steps.iter().map(|step| &step.arguments[..]);
        for (index, values) in arguments.chain([sequence.result.as_slice()]).enumerate() {
            values.iter().for_each(|&value| takers.entry(value).or_default().push(index));
        }
        let values = inputs.map(|(value, variable)| (value, Operand::Variable(variable))).collect();
        let (calls, next) = (Vec::new(), Next::Unknown);
        Self {
            sequence,
            slots,
            values,
            takers,
            calls,
            next,
            previous: None,
            ends_block: true,
            is_beside_some: false,
        }
    }

    pub fn operands(&self, values: &[Value]) -> Vec<Operand> {
        values.iter().map(|value| self.values[value].clone()).collect()
    }

    pub fn result(&self) -> Option<Operand> {
        self.sequence.result.map(|value| self.values[&value].clone())
    }

    /// Where the value of a step goes, unless nothing takes it.
    pub fn slot_of(&self, step: &Step) -> Option<&Slot> {
        self.takers.contains_key(&step.out).then(|| &self.slots[&step.out])
    }

    fn is_needed_after(&self, value: Value, index: usize) -> bool {
        self.takers.get(&value).and_then(|all| all.last()).is_some_and(|&last| last > index)
    }
}

impl<'a> Writer<'a> {
    /// One alternative, to its end or to the jump that it ends in.
    pub fn alternative(
        &mut self,
        id: NonterminalId,
        index: usize,
        arguments: &[Variable],
        next: Next,
    ) -> Code {
        let mut body = self.body(id, index, arguments);
        let steps = &body.sequence.steps;
        body.next = next;
        body.ends_block = self.scope.own_loop.is_some();
        if let Some(call) = self.jump(id, index) {
            body.ends_block &=
                self.is_handed_back(call.callee) || self.enclosure_of(call.callee).is_some();
            let code = self.steps(&mut body, call.step).then(self.postpone(&call, &body));
            return code.then(self.go_to(call.callee, &body.operands(&steps[call.step].arguments)));
        }
        if let Some(place) = self.last_step_to_return(&body) {
            body.ends_block = false;
            let (code, last) = (self.steps(&mut body, place), &steps[place]);
            let step = match last.symbol() {
                Some(Symbol::Nonterminal(id)) => self.invoke(id, &body.operands(&last.arguments)),
                Some(Symbol::Terminal(id)) => self.demand(id, body.next),
                None => unreachable!("a marker is no step of the parser"),
            };
            return code.then(self.leave_function(step));
        }
        self.steps(&mut body, steps.len()).then(self.finish(id, body.result()))
    }

    fn body(&self, id: NonterminalId, index: usize, arguments: &[Variable]) -> Body<'a> {
        let alternative = &self.pass.decided.lowered.grammar[id].alternatives[index];
        let slots = self.pass.plan.layout.slots.of_alternative(id, index);
        let mut body =
            Body::new(&alternative.body, slots, (0..).map(Value).zip(arguments.iter().cloned()));
        body.calls = calls_in(id, index, alternative).collect();
        let ends_in_some = |(_, it): (_, &Alternative)| match it.body.steps.last().map(|it| it.op) {
            Some(Op::Marker(marker)) => {
                matches!(self.pass.decided.lowered.mark(marker), Mark::Present)
            }
            _ => false,
        };
        body.is_beside_some =
            alternative.body.steps.len() == 1 && self.pass.decided.live(id).any(ends_in_some);
        body
    }

    /// Whether the function returns the `Step` of the alternative's last symbol.
    pub fn hands_on(&self, id: NonterminalId, index: usize) -> bool {
        self.last_step_to_return(&self.body(id, index, &[])).is_some()
    }

    /// The step of the last symbol, if the function can return what matching that does, as it is.
    fn last_step_to_return(&self, body: &Body) -> Option<usize> {
        let (pass, layout, sequence) = (self.pass, &self.pass.plan.layout, body.sequence);
        let place = sequence.steps.iter().rposition(|step| step.symbol().is_some())?;
        let type_of = |id| layout.slots.result(id).map(|slot| slot.ty.text());
        let is_same = match (body.calls.last().filter(|it| it.is_last), &sequence.steps[place..]) {
            (None, [_]) => sequence.result.is_none(),
            (Some(call), [step, after @ ..]) => {
                let only_hands_on = |action: &Step| {
                    action.arguments == [step.out]
                        && sequence.result == Some(action.out)
                        && self.is_identity(action)
                };
                (is_handover(pass.decided, call)
                    || matches!(after, [action] if only_hands_on(action)))
                    && layout.is_function(call.callee)
                    && !call.is_level(pass.decided)
                    && type_of(call.callee) == type_of(self.home)
                    && pass.ring(call.callee).is_none_or(|ring| ring.sum.is_none())
            }
            _ => false,
        };
        (is_same && self.scope.is_function && self.scope.framing.is_none()).then_some(place)
    }

    /// Whether the step is an action that is just its one binding, as in `body:block { body }`.
    fn is_identity(&self, step: &Step) -> bool {
        let Op::Marker(marker) = step.op else { return false };
        let Mark::Action(mark) = self.pass.decided.lowered.mark(marker) else { return false };
        let code = mark.action.code.tokens.to_string();
        matches!(mark.bindings[..], [(pattern, _)] if !mark.action.is_fallible && pattern.to_string() == code)
    }

    /// The first `count` steps.
    pub fn steps(&mut self, body: &mut Body, count: usize) -> Code {
        let (mut code, opening) = self.opening(body, count);
        for (index, step) in body.sequence.steps[..count].iter().enumerate().skip(opening) {
            let arguments = body.operands(&step.arguments);
            let mut values = std::mem::take(&mut body.values);
            values.retain(|&value, _| body.is_needed_after(value, index));
            let value = self.keeping(values.values().filter_map(Operand::variable), |this| {
                let (statements, value) = this.one_step(body, index, count, &arguments);
                code.append(statements);
                let value = value?;
                if value.variable().is_some() || this.can_fold(body, index, count) {
                    return Some(value);
                }
                let (statements, mut variables) = this.settle(&[value]);
                code.append(statements);
                variables.pop().map(Operand::Variable)
            });
            values.extend(value.map(|value| (step.out, value)));
            body.values = values;
            if step.symbol().is_some() {
                (body.next, body.previous) = (Next::Unknown, step.symbol());
            }
        }
        code
    }

    /// Notes where the alternative begins, with one variable for each kind of position however many
    /// markers a rewrite has brought together. Gives the number of steps that this covers.
    fn opening(&mut self, body: &mut Body, count: usize) -> (Code, usize) {
        let mut kinds: Vec<(Marker, Variable, TokenStream)> = Vec::new();
        let mut covered = 0;
        for step in &body.sequence.steps[..count] {
            let Op::Marker(marker) = step.op else { break };
            let mark = self.pass.decided.lowered.mark(marker);
            let (Mark::Start | Mark::NodeCount, Some(slot)) = (mark, body.slot_of(step)) else {
                break;
            };
            let variable = kinds.iter().find(|it| it.0 == marker).map(|it| it.1.clone());
            let variable = variable.unwrap_or_else(|| {
                let variable = self
                    .keeping(body.values.values().filter_map(Operand::variable), |it| {
                        it.declare(slot)
                    });
                kinds.push((marker, variable.clone(), self.position(mark)));
                variable
            });
            body.values.insert(step.out, Operand::Variable(variable));
            covered += 1;
        }
        let values = Code::value(tuple(kinds.iter().map(|it| it.2.clone()).collect()));
        let pattern =
            move || tuple(kinds.iter().map(|it| it.1.pattern()).collect()).unwrap_or_default();
        (if covered == 0 { Code::default() } else { values.bound(pattern) }, covered)
    }

    fn one_step(
        &mut self,
        body: &Body,
        index: usize,
        count: usize,
        arguments: &[Operand],
    ) -> (Code, Option<Operand>) {
        let step = &body.sequence.steps[index];
        match step.op {
            Op::Symbol(Symbol::Terminal(token)) => {
                let value = body.slot_of(step).map(|slot| self.declare(slot));
                (self.take(token, value.as_ref(), body.next), value.map(Operand::Variable))
            }
            Op::Symbol(Symbol::Nonterminal(_)) => {
                let call = body.calls.iter().find(|call| call.step == index);
                self.call(call.expect("each nonterminal is a call"), arguments, body.slot_of(step))
            }
            Op::Marker(marker) => self.mark(marker, body, index + 1 == count, step, arguments),
        }
    }

    /// Whether the value of a step can be worked out where it is taken.
    fn can_fold(&self, body: &Body, index: usize, count: usize) -> bool {
        let steps = &body.sequence.steps;
        let Some(&[taker]) = body.takers.get(&steps[index].out).map(Vec::as_slice) else {
            return false;
        };
        let mark = |index: usize| match steps.get(index)?.op {
            Op::Marker(marker) => Some(self.pass.decided.lowered.mark(marker)),
            Op::Symbol(_) => None,
        };
        match (mark(index), mark(taker)) {
            _ if taker >= count => taker == count && index + 1 == count,
            (
                Some(Mark::End),
                Some(Mark::Node { .. } | Mark::Text | Mark::Spanned | Mark::Action(_)),
            ) => {
                !self.pass.recovers() && steps[index..taker].iter().all(|it| it.symbol().is_none())
            }
            (_, Some(Mark::Present | Mark::Push | Mark::Extend)) => {
                taker == index + 1 && steps[taker].arguments.last() == Some(&steps[index].out)
            }
            _ => false,
        }
    }

    /// The `Step` of a token whose value is not wanted.
    fn demand(&mut self, id: TerminalId, next: Next) -> TokenStream {
        self.outline.size += 1;
        let (names, at, token) = (&self.pass.module.names, &self.at, self.token(id));
        let (p, ok) = (&names.parser, (next == Next::Peeked).then(|| names.import("Ok")));
        ok.map_or(quote!(#p.take(#at, #token)), |ok| quote!(#ok(#p.take_peeked(#at, #token))))
    }

    fn take(&mut self, id: TerminalId, value: Option<&Variable>, next: Next) -> Code {
        self.outline.size += 1;
        let module = self.pass.module;
        let (p, at, token) = (&module.names.parser, &module.names.at, self.token(id));
        let Some(value) = value.cloned() else {
            return self.advance(match next {
                Next::Peeked => quote!(#p.take_peeked(#at, #token)),
                Next::Unknown => quote!(#p.take(#at, #token)?),
            });
        };
        let taking = match &module.grammar.lexing {
            _ if next == Next::Peeked => quote!(#p.take_peeked_value(#at, #token)),
            Lexing::BuiltIn(_) => quote!(#p.take_value(#at, #token)?),
            Lexing::Outside(_) => {
                let unpack = module.unpacker_name(id);
                quote!(#p.take_payload(#at, #token, #unpack)?)
            }
        };
        let (position, update) = self.next_position(Some(&value));
        let statement = move || {
            let (value, position) = (value.pattern(), position.pattern());
            quote!(let (#value, #position) = #taking;)
        };
        Code::late(statement).then(update)
    }

    /// Moves on to `position`. A new `at` hides the old one, unless code after this block needs it.
    fn advance(&mut self, position: TokenStream) -> Code {
        if !self.scope.is_end_of_function() {
            let at = self.at.changed();
            return Code::of(quote!(#at = #position;));
        }
        self.at = Variable::new(self.at.ident().clone());
        self.at.bind(None, Code::value(position))
    }

    /// The variable for a position that is bound beside `value`, and what moves on to it.
    fn next_position(&mut self, value: Option<&Variable>) -> (Variable, Code) {
        if self.scope.is_end_of_function() {
            self.at = Variable::new(self.at.ident().clone());
            return (self.at.clone(), Code::default());
        }
        let next = self.keeping(value, |this| this.declare_named("next"));
        (next.clone(), self.advance(quote!(#next)))
    }

    fn call(
        &mut self,
        call: &Call,
        arguments: &[Operand],
        slot: Option<&Slot>,
    ) -> (Code, Option<Operand>) {
        let (p, at) = (&self.pass.module.names.parser, &self.pass.module.names.at);
        let (code, value) = match self.pass.plan.layout.is_function(call.callee) {
            true => self.call_function(call.callee, arguments, slot),
            false => self.region(call.callee, arguments, slot),
        };
        if !call.is_level(self.pass.decided) {
            return (code, value);
        }
        self.pass.module.require(|features| features.nesting = true);
        (Code::of(quote!(#p.enter(#at)?;)).then(code).then(Code::of(quote!(#p.leave();))), value)
    }

    fn invoke(&mut self, id: NonterminalId, arguments: &[Operand]) -> TokenStream {
        self.outline.size += 1;
        self.outline.callees.push(self.pass.callee(id));
        let p = &self.pass.module.names.parser;
        self.pass.invocation(id, &quote!(#p), arguments)
    }

    fn call_function(
        &mut self,
        id: NonterminalId,
        arguments: &[Operand],
        slot: Option<&Slot>,
    ) -> (Code, Option<Operand>) {
        let (pass, step) = (self.pass, self.invoke(id, arguments));
        let has_value = pass.decided.lowered.grammar[id].has_value;
        let ring = pass.ring(id).filter(|ring| ring.sum.is_some());
        if !has_value && ring.is_none() {
            return (self.advance(quote!(#step?)), None);
        }
        let value = slot.map(|slot| self.declare(slot));
        let (position, update) = self.next_position(value.as_ref());
        // In a debug build, `?` makes three more copies of the value.
        let is_refutable = ring.is_some() || self.avoids_copies();
        let [ok, err, failed] =
            ["Ok", "Err", "Failed"].map(|it| is_refutable.then(|| pass.module.names.import(it)));
        let declared = value.clone();
        let statement = move || {
            let own = has_value.then(|| declared.map_or(quote!(_), |it| it.pattern()));
            let (value, position) =
                (ring.map_or(own.clone(), |it| it.pattern(id, own)), position.pattern());
            match is_refutable {
                true => quote!(let #ok((#value, #position)) = #step else { return #err(#failed) };),
                false => quote!(let (#value, #position) = #step?;),
            }
        };
        (Code::late(statement).then(update), value.map(Operand::Variable))
    }

    /// A part written out in place, and its value if that has a `slot` to go in.
    fn region(
        &mut self,
        id: NonterminalId,
        arguments: &[Operand],
        slot: Option<&Slot>,
    ) -> (Code, Option<Operand>) {
        let (pass, (code, arguments)) = (self.pass, self.settle(arguments));
        let first = pass.decided.live(id).next().map(|(index, _)| index);
        let is_straight = |&index: &usize| {
            !pass.decided.is_choice(id)
                && !pass.calls.has_frames(id)
                && pass.plan.layout.jump(id, index, None).is_none()
        };
        if let Some(index) = first.filter(is_straight) {
            let (statements, value) = self.straight_part(id, index, &arguments, slot);
            return (code.then(statements), value);
        }
        let mut scope = Scope::default();
        let fills_list = is_list(pass.decided, id) && !pass.calls.has_frames(id);
        scope.list =
            arguments.first().filter(|list| fills_list && !self.needed.contains(list)).cloned();
        let (list, outer) = (scope.list.clone(), self.assigned.len());
        self.assigned.extend(list.clone());
        let code = code.then(self.in_scope(scope, id, &arguments));
        self.assigned.truncate(outer);
        match slot {
            _ if list.is_some() || !pass.decided.lowered.grammar[id].has_value => {
                (code.into_statements(), list.map(Operand::Variable))
            }
            Some(slot) => {
                let value = self.declare(slot);
                (value.bind(None, code), Some(Operand::Variable(value)))
            }
            None => (code.bound(|| quote!(_)), None),
        }
    }

    /// A part that needs no switch or loop, whose steps are as good as its caller's.
    fn straight_part(
        &mut self,
        id: NonterminalId,
        index: usize,
        arguments: &[Variable],
        slot: Option<&Slot>,
    ) -> (Code, Option<Operand>) {
        let mut body = self.body(id, index, arguments);
        body.ends_block = false;
        if let Some((result, slot)) = body.sequence.result.zip(slot) {
            body.slots.entry(result).and_modify(|own| own.binding.clone_from(&slot.binding));
        }
        let count = body.sequence.steps.len();
        let code = self.steps(&mut body, count);
        match body.result() {
            Some(value) if slot.is_none() => (code.then(self.discard(&value)), None),
            value => (code, value),
        }
    }

    /// Works out a value that nothing takes.
    pub fn discard(&self, value: &Operand) -> Code {
        let annotation = match value {
            Operand::Expression(expression) => expression.annotation.iter(),
            Operand::Variable(_) => None.iter(),
        };
        Code::of(quote!(let _ #(: #annotation)* = #value;))
    }
}
