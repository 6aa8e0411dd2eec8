//! What a grammar with errors expands to, so that the code which uses its parser still compiles
//! and the user sees only the errors in the grammar.

use crate::diagnostic::Place;
use crate::resolve::{contexts, lifetimes};
use crate::syntax::ast::{File, Rule};
use crate::syntax::node::place_of_span;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;

pub(super) fn for_unread_grammar() -> TokenStream {
    let place: Place = place_of_span(Span::call_site());
    for_grammar(&File { is_complete: false, ..File::new(place) })
}

pub(super) fn for_grammar(file: &File) -> TokenStream {
    let uses = file.uses.iter().map(|item| item.tokens());
    let mut names = BTreeSet::new();
    let public = file.rules.iter().filter(|rule| rule.is_public && rule.parameters.is_empty());
    let entries =
        public.filter(|rule| names.insert(&rule.name.text)).map(|rule| entries(rule, file));
    quote! {
        #(#[allow(unused_imports)] #uses)*
        #(#entries)*
        pub struct ParseError;
    }
}

fn entries(rule: &Rule, file: &File) -> TokenStream {
    let name = format_ident!("parse_{}", rule.name.text);
    let ty = rule.ty.as_ref().map_or(quote!(()), |ty| ty.tokens());
    let lifetimes = lifetimes(file);
    let contexts = contexts(file).into_iter().map(|context| context.ty);
    quote! {
        pub fn #name<'input, #(#lifetimes),*>(_: &'input str, #(_: #contexts),*)
            -> ::core::result::Result<#ty, ParseError> { loop {} }
    }
}
