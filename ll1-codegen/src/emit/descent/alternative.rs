//! The straight-line code of one alternative.

use super::calls::{Call, calls_in, is_handover};
use super::code::{Code, tuple};
use super::function::Writer;
use super::slots::{BodySlots, Slot};
use super::symbols::Next;
use super::variables::{Operand, Variable};
use ll1_core::marked::{Alternative, Marker, Op, Sequence, Step, Value};
use ll1_core::{NonterminalId, Symbol};
use ll1_decide::lower::Mark;
use proc_macro2::TokenStream;
use std::collections::HashMap;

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
            let code = self.steps(&mut body, call.step).then(self.go_on_after(&call));
            let code = code.then(self.postpone(&call, &body));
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

    pub fn body(&self, id: NonterminalId, index: usize, arguments: &[Variable]) -> Body<'a> {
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
}
