//! The straight-line code of one alternative.

use super::calls::{Call, calls_in};
use super::code::{Code, Tail};
use super::flow::Scope;
use super::function::Writer;
use crate::emit::names::snake_case;
use indexmap::IndexMap;
use ll1_core::marked::{Op, Step, Value};
use ll1_core::{NonterminalId, Symbol, TerminalId};
use ll1_model::Lexing;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The variable that holds each value of the alternative being written.
pub(in crate::emit) type Variables = IndexMap<Value, Ident>;

/// What is known of the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::emit) enum Next {
    Unknown,
    /// The switch has just lexed it, and it is in the alternative's guide set.
    Peeked,
}

impl Writer<'_> {
    /// One alternative, to its end or to the jump that it ends in.
    pub fn alternative(
        &mut self,
        id: NonterminalId,
        index: usize,
        arguments: &[Ident],
        mut next: Next,
    ) -> Code {
        let alternative = &self.pass.decided.lowered.grammar[id].alternatives[index];
        let body = &alternative.body;
        let mut variables: Variables = (0..).map(Value).zip(arguments.iter().cloned()).collect();
        let jump = self.jump(id, index);
        let mut calls = calls_in(id, index, alternative);
        let mut statements = TokenStream::new();
        let mut previous = None;
        for step in &body.steps[..jump.map_or(body.steps.len(), |call| call.step)] {
            let is_used = body.uses(step.out);
            statements.extend(match step.op {
                Op::Symbol(Symbol::Terminal(token)) => {
                    self.take(token, is_used.then_some(step.out), next, &mut variables)
                }
                Op::Symbol(Symbol::Nonterminal(_)) => {
                    let call = calls.next().expect("each nonterminal is a call");
                    self.call(&call, step, is_used, &mut variables)
                }
                Op::Marker(marker) => self.mark(marker, step, previous, is_used, &mut variables),
            });
            if step.symbol().is_some() {
                (next, previous) = (Next::Unknown, step.symbol());
            }
        }
        let ending = match jump {
            Some(call) => {
                let postponed = self.postpone(&call, &variables);
                self.go_to(call.callee, &arguments_of(&body.steps[call.step], &variables))
                    .after(postponed)
            }
            None => self.finish(id, body.result.map(|value| variables[&value].clone())),
        };
        ending.after(statements)
    }

    fn take(
        &mut self,
        id: TerminalId,
        wanted: Option<Value>,
        next: Next,
        variables: &mut Variables,
    ) -> TokenStream {
        let (names, grammar) = (&self.pass.module.names, self.pass.module.grammar);
        let (p, at, token) = (&names.parser, &names.at, self.token(id));
        self.outline.size += 1;
        self.pass.module.require(|features| features.peeked |= next == Next::Peeked);
        let Some(value) = wanted else {
            return match next {
                Next::Peeked => quote!(#at = #p.take_peeked(#token);),
                Next::Unknown => quote!(#at = #p.take(#at, #token)?;),
            };
        };
        let name = self.fresh(&snake_case(&grammar.token(id).variant.to_string(), "token"));
        variables.insert(value, name.clone());
        let take = match &grammar.lexing {
            _ if next == Next::Peeked => {
                return quote!(let #name = #p.peeked_text(); #at = #p.take_peeked(#token););
            }
            Lexing::BuiltIn(_) => quote!(#p.take_value(#at, #token)),
            Lexing::Outside(_) => {
                let unpack = self.pass.module.unpacker_name(id);
                quote!(#p.take_payload(#at, #token, #unpack))
            }
        };
        quote!(let #name; (#name, #at) = #take?;)
    }

    fn call(
        &mut self,
        call: &Call,
        step: &Step,
        is_used: bool,
        variables: &mut Variables,
    ) -> TokenStream {
        let (pass, arguments) = (self.pass, arguments_of(step, variables));
        let (p, at) = (&pass.module.names.parser, &pass.module.names.at);
        let callee = &pass.decided.lowered.grammar[call.callee];
        let (code, value) = if pass.calls.is_function(call.callee) {
            self.outline.size += 1;
            self.outline.callees.push(call.callee);
            let (function, contexts) =
                (pass.function_name(call.callee), pass.module.context_arguments());
            let invocation = quote!(Self::#function(#p, #at #contexts #(, #arguments)*));
            match is_used.then(|| self.fresh(&snake_case(&callee.name, "value"))) {
                Some(name) if self.saves_stack => {
                    (self.bind_in_place(&name, &invocation), Some(name))
                }
                Some(name) => (quote!(let #name; (#name, #at) = #invocation?;), Some(name)),
                None if callee.has_value => (quote!((_, #at) = #invocation?;), None),
                None => (quote!(#at = #invocation?;), None),
            }
        } else {
            let outer = std::mem::replace(&mut self.scope, Scope::nested());
            let written = self.region(call.callee, &arguments, is_used);
            self.scope = outer;
            written
        };
        variables.extend(value.map(|name| (step.out, name)));
        if !pass.calls.is_counted(call) {
            return code;
        }
        pass.module.require(|features| features.nesting = true);
        quote!(#p.enter(#at)?; #code #p.leave();)
    }

    /// A nonterminal written out in place, and the variable that then has its value.
    pub fn region(
        &mut self,
        id: NonterminalId,
        arguments: &[Ident],
        is_used: bool,
    ) -> (TokenStream, Option<Ident>) {
        let code = self.enter_scope(id, arguments);
        if !self.pass.decided.lowered.grammar[id].has_value {
            return (code.bound(None), None);
        }
        match code.tail {
            _ if !is_used => (code.bound(Some(quote!(_))), None),
            Tail::Variable(name) => (code.statements, Some(name)),
            _ => {
                let name = self.fresh("value");
                (code.bound(Some(quote!(#name))), Some(name))
            }
        }
    }
}

pub(in crate::emit) fn arguments_of(step: &Step, variables: &Variables) -> Vec<Ident> {
    step.arguments.iter().map(|value| variables[value].clone()).collect()
}
