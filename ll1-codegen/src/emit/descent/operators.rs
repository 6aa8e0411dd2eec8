//! Precedence, by a stack of the operators that wait for their right operand.
//!
//! In `1 * 2 + 3`, `*` is set aside with the `1`. After the `2`, the gate of `+` is shut, since `*`
//! binds tighter; so `*` is finished, and `+` is looked at again.

use super::alternative::Body;
use super::calls::is_resumption;
use super::code::Code;
use super::framing::{Framing, Operator};
use super::function::Writer;
use super::slots::Slot;
use super::variables::{Operand, Variable};
use crate::emit::number;
use ll1_core::marked::{Alternative, Marker};
use ll1_core::{NonterminalId, Symbol};
use ll1_decide::lower::{Mark, Suspension};
use proc_macro2::TokenStream;
use quote::quote;

impl<'a> Writer<'a> {
    /// Whether any operator can be waiting.
    pub fn has_operators(&self) -> bool {
        self.scope.framing.as_ref().is_some_and(|framing| !framing.operators.is_empty())
    }

    /// Whether `id` chooses an operator before it finishes those that wait. A condition is then
    /// asked once, and not again after each of their actions.
    pub fn chooses_once(&self, id: NonterminalId) -> bool {
        let decided = self.pass.decided;
        self.has_operators()
            && self.chooses_by_number(id)
            && decided.live(id).any(|(_, alternative)| is_resumption(decided, alternative))
    }

    /// Whether the operator binds tighter than the one that waits.
    pub fn gate(&mut self, alternative: &Alternative) -> Option<TokenStream> {
        let gate = alternative.selection.gate.filter(|_| self.has_operators())?;
        let (power, stack) = (number(self.pass.decided.lowered.gates[gate].power), self.stack());
        Some(quote!(#stack.floor <= #power))
    }

    /// Fails if a non-associative operator follows one of its own level.
    pub fn refuse_chain(&mut self, alternative: &Alternative) -> Code {
        let (pass, names) = (self.pass, &self.pass.module.names);
        let gate = alternative.selection.gate.map(|gate| pass.decided.lowered.gates[gate]);
        let Some(gate) = gate.filter(|it| it.is_nonassoc && !pass.replays && self.has_operators())
        else {
            return Code::default();
        };
        let (p, at, stack, power) = (self.parser(), &names.at, self.stack(), number(gate.power));
        Code::of(quote!(if #stack.floor == #power { return #p.reject(#at); }))
    }

    /// Sets an operator aside.
    pub fn suspend(&mut self, marker: Marker, arguments: &[Operand]) -> Code {
        let (stack, floor) = (self.stack(), number(self.suspension(marker).floor));
        let framing = self.scope.framing.as_ref().expect("an operator is in its rule's loop");
        let variant = framing.operators.get_index_of(&marker).zip(framing.frame.as_ref());
        let frame = variant.map(|(variant, frame)| frame.value(variant, arguments));
        Code::of(quote!(#stack.push(#floor, #frame);))
    }

    /// Finishes the operator last set aside and looks at the next token again, or else ends the
    /// rule.
    pub fn resume(&mut self, id: NonterminalId, arguments: &[Variable]) -> Code {
        let pass = self.pass;
        let operand = arguments.last().filter(|_| pass.decided.lowered.grammar[id].has_value);
        let framing = self.scope.framing.clone().filter(|_| self.has_operators());
        let Some((framing, frame)) = framing.as_ref().and_then(|it| Some((it, it.frame.as_ref()?)))
        else {
            return self.finish(id, operand.cloned().map(Operand::Variable));
        };
        let (renaming, operand) = operand.map(|it| self.as_right_operand(id, framing, it)).unzip();
        let (operand, done) =
            (operand.as_ref(), self.finish(id, operand.clone().map(Operand::Variable)));
        let [some, none] = ["Some", "None"].map(|name| pass.module.names.import(name));
        let (mut arms, lacked_types) = (TokenStream::new(), self.lacks_types);
        self.lacks_types |= frame.is_generic();
        for (variant, (&marker, operator)) in framing.operators.iter().enumerate() {
            let fields = self.keeping(operand, |this| this.declare_all(&operator.captured));
            let body = self.finish_operator(id, marker, operator, &fields, operand).arm();
            let pattern = frame.pattern(variant, &fields);
            arms.extend(quote!(#some(#pattern) => #body));
        }
        self.lacks_types = lacked_types;
        let (stack, done) = (self.stack(), done.arm());
        renaming
            .unwrap_or_default()
            .then(Code::value(quote!(match #stack.pop() { #arms #none => #done })))
    }

    /// The operand under the name that the last operator's action has for it, as most will.
    fn as_right_operand(
        &self,
        id: NonterminalId,
        framing: &Framing,
        operand: &Variable,
    ) -> (Code, Variable) {
        let slot = framing.operators.last().map(|(&marker, operator)| {
            let (suspension, slots) = (self.suspension(marker), &self.pass.plan.layout.slots);
            slots.of_suspension(id, suspension, &operator.captured)[&suspension.operand].clone()
        });
        let is_named =
            |slot: &Slot| slot.binding.as_ref().is_some_and(|it| it.name != operand.name());
        match slot.filter(is_named).map(|slot| self.declare(&slot)) {
            Some(right) => (right.bind(None, Code::value(quote!(#operand))), right),
            None => (Code::default(), operand.clone()),
        }
    }

    fn finish_operator(
        &mut self,
        id: NonterminalId,
        marker: Marker,
        operator: &Operator,
        fields: &[Variable],
        operand: Option<&Variable>,
    ) -> Code {
        let suspension = self.suspension(marker);
        let slots = self.pass.plan.layout.slots.of_suspension(id, suspension, &operator.captured);
        let inputs = suspension.captured.iter().copied().zip(fields.iter().cloned());
        let operand = operand.map(|variable| (suspension.operand, variable.clone()));
        let mut body = Body::new(&suspension.rest, slots, inputs.chain(operand));
        body.previous = Some(Symbol::Nonterminal(id));
        let last = suspension.rest.steps.len() - 1;
        let code = self.steps(&mut body, last);
        code.then(
            self.go_on_after_operand(id, &body.operands(&suspension.rest.steps[last].arguments)),
        )
    }

    fn suspension(&self, marker: Marker) -> &'a Suspension {
        match self.pass.decided.lowered.mark(marker) {
            Mark::Suspend(suspension) => suspension,
            _ => unreachable!("only suspensions are listed as operators"),
        }
    }
}
