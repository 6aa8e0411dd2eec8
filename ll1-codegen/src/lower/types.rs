//! The Rust types of items.

use crate::model::{Count, Grammar, Item, ItemKind, Lexing, group_has_value};
use proc_macro2::TokenStream;
use quote::quote;

/// The type of a piece of the input.
pub(crate) fn text_type(grammar: &Grammar) -> TokenStream {
    if grammar.bytes { quote!(&'input [u8]) } else { quote!(&'input str) }
}

/// The type of an item's value, unless only rustc can know it: that of a group's actions.
pub(crate) fn value_type(grammar: &Grammar, item: &Item) -> Option<TokenStream> {
    let or_unit = |ty: Option<&TokenStream>| ty.cloned().unwrap_or_else(|| quote!(()));
    Some(match &item.kind {
        ItemKind::Token(id) => match &grammar.lexing {
            Lexing::BuiltIn(_) => text_type(grammar),
            Lexing::Outside(lexer) => {
                or_unit(lexer.tokens[id.index() - 1].payload.as_ref().map(|payload| &payload.ty))
            }
        },
        ItemKind::Rule(id) => or_unit(grammar.rule(*id).ty.as_ref()),
        ItemKind::Group(alternatives) if !group_has_value(alternatives) => quote!(()),
        ItemKind::Group(alternatives) => {
            let lone = alternatives.iter().filter(|alternative| alternative.action.is_none());
            lone.into_iter().find_map(|lone| value_type(grammar, &lone.items[0].item))?
        }
        ItemKind::Repeat(repeat) => match (&repeat.collection, value_type(grammar, &repeat.item)) {
            (Some(collection), _) => is_complete(collection).then(|| collection.clone())?,
            (None, element) if repeat.count == Count::ZeroOrOne => {
                let element = element?;
                quote!(::core::option::Option<#element>)
            }
            (None, element) => {
                let element = element?;
                quote!(__ll1::Vec<#element>)
            }
        },
        ItemKind::Text(_) => text_type(grammar),
        ItemKind::Spanned(inner) => {
            let inner = value_type(grammar, inner)?;
            quote!((#inner, ::core::ops::Range<usize>))
        }
    })
}

/// Whether a type leaves nothing to inference, as `HashSet<_>` does.
fn is_complete(ty: &TokenStream) -> bool {
    !crate::user_code::mentions(ty, "_")
}
