//! The code that matches one symbol: it takes a token, calls a function, or is a part written out.
//!
//! Each moves the position on. Where the rest of the function follows, a new `at` hides the old
//! one; in a loop or a nested switch, `at` is assigned, since the code after that needs it.

use super::calls::Call;
use super::code::Code;
use super::flow::Scope;
use super::function::Writer;
use super::layout::is_list;
use super::slots::Slot;
use super::variables::{Operand, Variable};
use ll1_core::{NonterminalId, TerminalId};
use ll1_model::Lexing;
use proc_macro2::TokenStream;
use quote::quote;

/// What is known of the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Unknown,
    /// The switch has just lexed it, and it is in the alternative's guide set.
    Peeked,
}

impl Writer<'_> {
    /// The `Step` of a token whose value is not wanted.
    pub fn demand(&mut self, id: TerminalId, next: Next) -> TokenStream {
        self.outline.size += 1;
        let (names, at, token) = (&self.pass.module.names, &self.at, self.token(id));
        let (p, ok) = (&names.parser, (next == Next::Peeked).then(|| names.import("Ok")));
        ok.map_or(quote!(#p.take(#at, #token)), |ok| quote!(#ok(#p.take_peeked(#at, #token))))
    }

    pub fn take(&mut self, id: TerminalId, value: Option<&Variable>, next: Next) -> Code {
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

    pub fn call(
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
        let code = self.with_rest_noted(call, code);
        if !call.is_level(self.pass.decided) {
            return (code, value);
        }
        self.pass.module.require(|features| features.nesting = true);
        (Code::of(quote!(#p.enter(#at)?;)).then(code).then(Code::of(quote!(#p.leave();))), value)
    }

    pub fn invoke(&mut self, id: NonterminalId, arguments: &[Operand]) -> TokenStream {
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
