//! What a grammar with errors expands to, so that the code which uses its parser still compiles
//! and the user sees only the errors in the grammar.
//!
//! The stubs are the parser of a trivial grammar with the same entry points, which keeps them in
//! step with the real thing. What depends on the faulty rules, such as the nodes of a tree, is left
//! out: a recent rustc keeps quiet about names missing from a module with a `compile_error!`, but
//! not about missing methods.

use crate::read::ast::{File, TypeSetting};
use crate::read::{self, node};
use indexmap::IndexSet;
use proc_macro2::TokenStream;
use quote::quote;

/// A grammar with the entry points of `file`, as far as they could be read, and none of its faults.
pub fn stub_grammar(file: &File) -> Option<File> {
    let nodes = node::from_tokens(trivial_grammar(file)).ok()?;
    Some(read::parse(&nodes, file.place, &mut Vec::new())).filter(|stub| stub.is_complete)
}

fn trivial_grammar(file: &File) -> TokenStream {
    let uses = file.uses.iter().map(|item| item.tokens());
    let mut context_names = IndexSet::new();
    let contexts =
        file.contexts.iter().filter(|c| context_names.insert(&c.name.text)).map(|context| {
            let (name, ty) = (&context.name.ident, context.ty.tokens());
            quote!(context #name: #ty;)
        });
    let error_type = setting(&file.error_type);
    let lexing = if file.token_type.is_some() {
        let (token, error) = (setting(&file.token_type), setting(&file.lexer_error_type));
        quote!(#token #error token "x" = _;)
    } else {
        file.attributes.bytes.map(|_| quote!(#![bytes])).unwrap_or_default()
    };
    let rules = rules(file);
    quote!(#lexing #(#[allow(unused_imports)] #uses)* #error_type #(#contexts)* #rules)
}

fn setting(setting: &Option<TypeSetting>) -> Option<TokenStream> {
    let TypeSetting { name, ty } = setting.as_ref()?;
    let (name, ty) = (&name.ident, ty.tokens());
    Some(quote!(type #name = #ty;))
}

fn rules(file: &File) -> TokenStream {
    let value = quote!(::core::option::Option::None.unwrap());
    let recovers = file.rules.iter().any(|rule| rule.attributes.recover.is_some());
    let recover = recovers.then(|| quote!(#[recover(#value)]));
    let mut names = IndexSet::new();
    let entries = file.rules.iter().filter(|rule| {
        rule.is_public
            && rule.has_heading
            && rule.parameters.is_empty()
            && names.insert(&rule.name.text)
    });
    entries
        .map(|rule| {
            let (name, ty) =
                (&rule.name.ident, rule.ty.as_ref().map_or(quote!(()), |ty| ty.tokens()));
            quote!(#recover pub rule #name -> #ty = "x" { #value };)
        })
        .collect()
}
