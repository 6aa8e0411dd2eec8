//! Keeps the stack frames of a large recursive grammar small in a debug build.
//!
//! Without optimisation, every variable of every arm has a place of its own in a function's frame.
//! An arm in a closure takes room only while it runs. It cannot `break` or `continue` out, so it
//! returns an *exit*, which says where to go on and with what.
//! That costs an optimised build a little time, so small cycles are left as they are.

use super::code::Code;
use super::flow::{generic_enum, variant};
use super::function::Writer;
use super::inlining::Outline;
use indexmap::{IndexMap, IndexSet};
use ll1_core::NonterminalId;
use ll1_core::graph::Components;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// Up to this many tokens, switches and calls, a recursive cycle has small frames as it is.
const MAX_PLAIN_CYCLE: usize = 64;

/// With fewer arms, the exits would take more room than the closures save.
const MIN_ARMS: usize = 3;

/// The enum that the arms of one switch return. A variant's number is that of an enclosure.
pub(in crate::emit) struct Exits {
    pub name: Ident,
    pub used: IndexSet<usize>,
}

/// The functions that must save stack.
pub(in crate::emit) fn choose(outlines: &IndexMap<NonterminalId, &Outline>) -> Vec<NonterminalId> {
    let (ids, outlines): (Vec<_>, Vec<&Outline>) = outlines.iter().unzip();
    let node = |callee| ids.partition_point(|&id| id < callee);
    let edges: Vec<Vec<_>> =
        outlines.iter().map(|it| it.callees.iter().copied().map(node).collect()).collect();
    let cycles = Components::new(&edges);
    let is_large = |members: &&Vec<usize>| {
        let size: usize = members.iter().map(|&node| outlines[node].size).sum();
        size > MAX_PLAIN_CYCLE && cycles.is_cyclic(&edges, members[0])
    };
    cycles.members.iter().filter(is_large).flatten().map(|&node| ids[node]).collect()
}

impl Writer<'_> {
    /// A `match` with `count` arms. `arms` writes them, making each body with the function given.
    pub fn match_on(
        &mut self,
        subject: &TokenStream,
        count: usize,
        arms: impl FnOnce(&mut Self, fn(Code) -> TokenStream) -> TokenStream,
    ) -> Code {
        if self.scope.is_directly_in_closure() {
            let arms = arms(self, in_closure);
            return Code::of(quote!(return match #subject { #arms };));
        }
        if !self.saves_stack || count < MIN_ARMS {
            let arms = arms(self, Code::block);
            return Code::expression(quote!(match #subject { #arms }));
        }
        self.pass.module.require(|features| (features.apart, features.failed) = (true, true));
        let (Exits { name, used }, arms) = self.with_exits(|this| arms(this, in_closure));
        let declaration = generic_enum(&name, used.iter().map(|&enclosure| (enclosure, 1)));
        let onwards = used.into_iter().map(|enclosure| {
            let value = self.fresh("held");
            let pattern = variant(&name, enclosure, std::slice::from_ref(&value));
            let body = self.arrive(enclosure, value).block();
            quote!(__ll1::Ok(#pattern) => #body)
        });
        let onwards: TokenStream = onwards.collect();
        let exit = self.fresh("exit");
        Code::expression(quote!(match #exit { #onwards _ => return __ll1::failed(), }))
            .after(quote!(#declaration let #exit = match #subject { #arms };))
    }

    /// Binds the value of a call to `name` without `?`, which would make three more copies of it.
    pub fn bind_in_place(&mut self, name: &Ident, invocation: &TokenStream) -> TokenStream {
        self.pass.module.require(|features| features.failed = true);
        let (at, next) = (&self.pass.module.names.at, self.fresh("next"));
        quote! {
            let __ll1::Ok((#name, #next)) = #invocation else { return __ll1::failed() };
            #at = #next;
        }
    }
}

fn in_closure(body: Code) -> TokenStream {
    let block = body.block();
    quote!(__ll1::apart(|| #block),)
}
