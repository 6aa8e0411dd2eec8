//! Keeps the temporaries of a long action out of the stack frame of a recursive function.
//!
//! In a debug build, each call in `{ Box::new(Body { args: args.unwrap_or_default(), block }) }`
//! has room of its own, at every level of nesting. So on a large cycle it is a function.

use super::function::Writer;
use super::slots::{Slot, Type};
use super::user_expressions::count_groups;
use super::variables::Variable;
use crate::emit::free_names::bound_by;
use ll1_decide::lower::ActionMark;
use ll1_model::user_code::uses_span;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;

/// An action with fewer calls and constructors needs little more room than a call of it would.
const MIN_GROUPS: usize = 3;

impl Writer<'_> {
    /// The call of the action's function, which is written the first time, if it should have one.
    pub fn action_function(
        &mut self,
        mark: &ActionMark,
        values: &[&Variable],
        slots: &[&Slot],
    ) -> Option<TokenStream> {
        let (pass, code) = (self.pass, &mark.action.code.tokens);
        let ty = mark.ty.as_ref().filter(|_| self.avoids_copies())?;
        let contexts = pass.module.grammar.contexts.iter().map(|context| &context.name);
        let mut bound: HashSet<_> = contexts.clone().map(ToString::to_string).collect();
        let mut names = mark.bindings.iter().flat_map(|(pattern, _)| bound_by(pattern));
        let are_distinct = names.all(|name| bound.insert(name));
        if count_groups(code) < MIN_GROUPS || uses_span(code) || !are_distinct {
            return None;
        }
        let parameters = mark.bindings.iter().zip(slots).map(|((pattern, _), slot)| {
            let Type::Named(named) = &slot.ty else { return None };
            let ty = &named.1;
            Some(quote!(#pattern: #ty))
        });
        let parameters = parameters.collect::<Option<Vec<_>>>()?;
        let mut written = pass.plan.action_functions.borrow_mut();
        let name = written.entry(std::ptr::from_ref(mark.action)).or_insert_with(|| {
            let name = pass.action_name(mark.action);
            let (generics, contexts) = (pass.module.generics(), pass.module.context_parameters());
            let ty =
                if mark.action.is_fallible { quote!(__ll1::Fallible<#ty>) } else { ty.clone() };
            let body = self.block(mark.action, TokenStream::new(), code.clone(), mark.ty.as_ref());
            // Each of the contexts comes with a comma before it.
            let all: TokenStream =
                quote!(#(, #parameters)* #contexts).into_iter().skip(1).collect();
            self.arms.extend(quote!(#[inline] fn #name #generics(#all) -> #ty { #body }));
            name
        });
        let arguments = values.iter().map(|it| it.ident()).chain(contexts);
        Some(quote!(#name(#(#arguments),*)))
    }
}
