//! The function of one rule, or of one of its parts.

use super::code::Code;
use super::flow::Scope;
use super::inlining::{self, Callee, Outline};
use super::slots::Slot;
use super::variables::Variable;
use crate::emit::Pass;
use indexmap::IndexMap;
use ll1_core::{NonterminalId, TerminalId};
use ll1_decide::lower::Product;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::cell::Cell;

/// Writes the body of one function.
pub(super) struct Writer<'a> {
    pub pass: &'a Pass<'a>,
    /// The nonterminal whose function it is, or is an arm of.
    pub home: NonterminalId,
    /// What the names of its arms' functions begin with.
    pub stem: String,
    /// Whether it is on the stack at each level of a large recursive cycle.
    pub is_on_large_cycle: bool,
    pub scope: Scope,
    /// The position, as it was last declared.
    pub at: Variable,
    /// The variables that code after this needs, and those that a loop round it assigns to.
    pub needed: Vec<Variable>,
    pub assigned: Vec<Variable>,
    pub labels: Vec<String>,
    /// Whether values come out of a generic enum here, perhaps before rustc has seen what goes in.
    pub lacks_types: bool,
    /// Whether the code uses the stack of its ring, and whether that is a variable of its own.
    pub uses_frames: bool,
    pub owns_frames: bool,
    pub outline: Outline,
    /// The functions of the arms that it has set apart.
    pub arms: TokenStream,
    /// In an arm that several tokens share, the variable for the one that was seen.
    pub seen_token: Option<Ident>,
    /// The position as the function takes it.
    first_at: Variable,
    /// Whether [`Self::parser`] has been asked for.
    uses_parser: Cell<bool>,
}

/// A function, with what belongs before and after it.
pub(super) struct Written {
    pub before: TokenStream,
    pub function: TokenStream,
    pub after: TokenStream,
    pub outline: Outline,
}

impl Pass<'_> {
    /// The functions that the entry points lead to, in the order of their rules.
    pub fn functions(&self) -> TokenStream {
        let grammar = &self.decided.lowered.grammar;
        let mut written = IndexMap::new();
        let mut work: Vec<_> = grammar.starts.iter().rev().map(|&id| self.callee(id)).collect();
        while let Some(callee) = work.pop() {
            let functions = match callee {
                _ if written.contains_key(&callee) => continue,
                Callee::Function(id) => vec![(callee, self.function(id).0)],
                Callee::Ring(id) => self.ring_functions(id),
            };
            work.extend(functions.iter().flat_map(|(_, it)| it.outline.callees.iter().rev()));
            written.extend(functions);
        }
        written.sort_by_cached_key(|&callee, _| match callee {
            Callee::Function(id) => (grammar[id].owner, false, id),
            Callee::Ring(id) => {
                let owners = self.plan.layout.ring(id).iter().map(|&id| grammar[id].owner);
                (owners.max().unwrap_or(id), true, id)
            }
        });
        let inlined = inlining::choose(written.iter().map(|(&id, it)| (id, &it.outline)).collect());
        let functions = written.iter().map(|(callee, Written { before, function, after, .. })| {
            let hint = inlined.contains(callee).then(inlining::hint);
            quote!(#before #hint #function #after)
        });
        let (_, alias) = self.parser_type();
        quote!(#alias #(#functions)*)
    }

    /// The function of `id`, and whether it takes the stack of its ring.
    pub(super) fn function(&self, id: NonterminalId) -> (Written, bool) {
        let (mut writer, slots) = (Writer::new(self, id), self.plan.layout.slots.parameters(id));
        let (name, parameters) = (self.function_name(id), writer.declare_all(slots));
        writer.is_on_large_cycle &= self.decided.live(id).any(|(index, _)| writer.nests(id, index));
        let body = writer.whole(id, &parameters);
        let function = writer.declaration(&name, parameters.iter().zip(slots), body);
        let Writer { arms, outline, uses_frames, .. } = writer;
        (Written { before: self.function_label(id), function, after: arms, outline }, uses_frames)
    }
}

impl<'a> Writer<'a> {
    pub fn new(pass: &'a Pass<'a>, home: NonterminalId) -> Self {
        let at = Variable::new(pass.module.names.at.clone());
        Self {
            pass,
            home,
            stem: pass.function_stem(home),
            is_on_large_cycle: pass.plan.layout.saves_stack(home),
            scope: Scope::of_function(pass.calls.loop_of(home), pass.ring(home)),
            at: at.clone(),
            needed: Vec::new(),
            assigned: Vec::new(),
            labels: Vec::new(),
            lacks_types: false,
            seen_token: None,
            uses_parser: Cell::new(false),
            uses_frames: false,
            owns_frames: false,
            outline: Outline::default(),
            arms: TokenStream::new(),
            first_at: at,
        }
    }

    /// The parser, for code that is no token, switch or call. A function that has none of these
    /// and never asks for it leaves that parameter unnamed.
    pub fn parser(&self) -> &'a Ident {
        self.uses_parser.set(true);
        &self.pass.module.names.parser
    }

    /// The function round `body`, which returns what that of `home` does.
    pub fn declaration<'v>(
        &self,
        name: &Ident,
        parameters: impl Iterator<Item = (&'v Variable, &'v Slot)>,
        body: Code,
    ) -> TokenStream {
        let (pass, ring) = (self.pass, self.pass.ring(self.home));
        let parameters = parameters.map(|(variable, slot)| {
            let (pattern, ty) = (variable.pattern(), pass.type_of(slot));
            quote!(#pattern: #ty)
        });
        let framing = ring.as_ref().filter(|_| self.uses_frames);
        let frames = framing.map(|framing| {
            let (stack, ty) = (framing.stack(pass), framing.stack_type(pass));
            quote!(#stack: &mut #ty)
        });
        let type_parameters = framing.map_or(&[][..], |framing| framing.type_parameters());
        let value = match &ring {
            Some(ring) => ring.rest.as_ref().map(|rest| rest.next.ty()),
            None => pass.plan.layout.slots.result(self.home).and_then(|slot| pass.type_of(slot)),
        };
        let head = self.head_of(name, type_parameters, frames.into_iter().chain(parameters));
        let (returned, body) = (pass.step_type(value), body.block());
        quote!(#head -> #returned #body)
    }

    /// From `fn` to the end of the parameters, of which `more` come after the usual ones.
    pub fn head_of(
        &self,
        name: &Ident,
        type_parameters: &[Ident],
        more: impl Iterator<Item = TokenStream>,
    ) -> TokenStream {
        let module = self.pass.module;
        let (p, at, (parser, _)) =
            (&module.names.parser, self.first_at.pattern(), self.pass.parser_type());
        let is_idle = self.outline.size == 0 && !self.uses_parser.get();
        let p = if is_idle { quote!(_) } else { quote!(#p) };
        let contexts = match self.outline.callees.is_empty() {
            true => module.context_parameters(),
            false => module.passed_context_parameters(),
        };
        let lifetimes = module.lifetimes();
        quote! {
            fn #name<#(#lifetimes),* #(, #type_parameters)*>(
                #p: &mut #parser, #at: usize #contexts #(, #more)*
            )
        }
    }

    /// Whether the code must not copy values about, as a debug build does for each `?` and tuple.
    pub fn avoids_copies(&self) -> bool {
        self.is_on_large_cycle && self.pass.decided.lowered.product != Product::Tree
    }

    /// The `Step` for having got as far as `at`.
    pub fn success(&self, value: Option<TokenStream>) -> TokenStream {
        let (at, names) = (&self.at, &self.pass.module.names);
        let function =
            names.import(if value.is_some() && self.avoids_copies() { "give" } else { "Ok" });
        match value {
            Some(value) if self.avoids_copies() => quote!(#function(#value, #at)),
            Some(value) => quote!(#function((#value, #at))),
            None => quote!(#function(#at)),
        }
    }

    pub fn token(&self, id: TerminalId) -> TokenStream {
        if let Some(seen) = &self.seen_token {
            return quote!(#seen);
        }
        let tok = self.pass.module.names.import("Tok");
        if id == TerminalId::END {
            return quote!(#tok::End);
        }
        let variant = &self.pass.module.grammar.token(id).variant;
        quote!(#tok::#variant)
    }
}
