//! The Rust types of items.

use ll1_model::{Count, Grammar, Item, ItemKind, Lexing, Repeat, group_has_value};
use proc_macro2::TokenStream;
use quote::quote;

/// The type of a piece of the input.
pub fn text_type(grammar: &Grammar) -> TokenStream {
    if grammar.bytes { quote!(&'input [u8]) } else { quote!(&'input str) }
}

/// The type of an item's value, unless only rustc can know it: that of a group's actions.
pub fn value_type(grammar: &Grammar, item: &Item) -> Option<TokenStream> {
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
        ItemKind::Repeat(repeat) => repeat_type(grammar, repeat)?,
        ItemKind::Text(_) => text_type(grammar),
        ItemKind::Spanned(inner) => {
            let inner = value_type(grammar, inner)?;
            quote!((#inner, ::core::ops::Range<usize>))
        }
    })
}

pub(super) fn repeat_type(grammar: &Grammar, repeat: &Repeat) -> Option<TokenStream> {
    if let Some(collection) = &repeat.collection {
        return is_complete(collection).then(|| collection.clone());
    }
    let element = value_type(grammar, &repeat.item)?;
    Some(match repeat.count {
        Count::ZeroOrOne => quote!(__ll1::Option<#element>),
        Count::ZeroOrMore | Count::OneOrMore => quote!(__ll1::Vec<#element>),
    })
}

/// Whether a type leaves nothing to inference, as `HashSet<_>` does.
fn is_complete(ty: &TokenStream) -> bool {
    !ll1_model::user_code::mentions(ty, "_")
}
