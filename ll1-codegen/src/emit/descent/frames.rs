//! Loops that keep a stack, so that flat input of any length needs no deep recursion.
//!
//! In `list = x:item rest:list { cons(x, rest) }`, the action must wait for the call. So `x` goes
//! on a stack as a *frame* and the call is a jump; the actions run as the stack is emptied after
//! the loop. An operator waits in the same way for its right operand; see `operators`.

use super::alternative::Body;
use super::calls::Call;
use super::code::Code;
use super::flow::Scope;
use super::framing::{Class, Framing};
use super::function::Writer;
use super::slots::Slot;
use super::variables::{Operand, Variable};
use ll1_core::{NonterminalId, Symbol};
use proc_macro2::TokenStream;
use quote::quote;
use std::rc::Rc;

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
        // The loop has shown rustc what is in each frame, but not what one frame gives another.
        self.lacks_types |= framing.sum.is_some() && !framing.classes.iter().all(Class::is_known);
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
