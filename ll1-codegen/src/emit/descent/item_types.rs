//! The types of items, where they can be written in a signature or an enum.
//!
//! That rules out a type that may leave a lifetime to inference, such as `#[collect(Vec<&str>)]`.
//! It takes in a group whose action only hands on its bindings, as `("else" b:block { b })` does.

use crate::emit::names::may_import;
use ll1_decide::lower::value_type;
use ll1_model::user_code::mentions;
use ll1_model::{Action, Count, Grammar, Item, ItemKind, Lexing, Repeat, group_has_value};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

pub(super) fn item_type(grammar: &Grammar, item: &Item) -> Option<TokenStream> {
    match &item.kind {
        ItemKind::Token(_) => value_type(grammar, item).filter(|ty| is_whole_payload(grammar, ty)),
        ItemKind::Group(alternatives) if group_has_value(alternatives) => {
            let mut types = alternatives.iter().map(|alternative| match &alternative.action {
                Some(action) => {
                    let bound = alternative.items.iter();
                    let bindings = bound.filter_map(|it| Some((it.binding.as_ref()?, &it.item)));
                    action_type(grammar, action, &bindings.collect::<Vec<_>>())
                }
                None => item_type(grammar, &alternative.items[0].item),
            });
            let first = types.next()??;
            let text = first.to_string();
            types.all(|ty| ty.is_some_and(|ty| ty.to_string() == text)).then_some(first)
        }
        ItemKind::Repeat(repeat) => list_type(grammar, repeat),
        ItemKind::Spanned(inner) => {
            item_type(grammar, inner).map(|ty| quote!((#ty, ::core::ops::Range<usize>)))
        }
        _ => value_type(grammar, item),
    }
}

pub(super) fn list_type(grammar: &Grammar, repeat: &Repeat) -> Option<TokenStream> {
    if let Some(collection) = &repeat.collection {
        return is_declared(grammar, collection).then(|| collection.clone());
    }
    let element = item_type(grammar, &repeat.item)?;
    Some(match repeat.count {
        Count::ZeroOrOne => quote!(__ll1::Option<#element>),
        Count::ZeroOrMore | Count::OneOrMore => quote!(__ll1::Vec<#element>),
    })
}

/// The type of a group's action that is one of its bindings, a box of one, or a tuple of them.
pub(super) fn action_type(
    grammar: &Grammar,
    action: &Action,
    bindings: &[(&TokenStream, &Item)],
) -> Option<TokenStream> {
    let type_of = |tree: &TokenTree| {
        let TokenTree::Ident(name) = tree else { return None };
        let name = name.to_string();
        let (pattern, item) = bindings.iter().rfind(|(pattern, _)| mentions(pattern, &name))?;
        item_type(grammar, item).filter(|_| pattern.to_string() == name)
    };
    let trees: Vec<_> = action.code.tokens.clone().into_iter().collect();
    match &trees[..] {
        _ if action.is_fallible => None,
        [TokenTree::Group(tuple)] if tuple.delimiter() == Delimiter::Parenthesis => {
            let trees: Vec<_> = tuple.stream().into_iter().collect();
            let fields =
                trees.split(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == ','));
            let types = fields.map(|field| if let [only] = field { type_of(only) } else { None });
            let types = types.collect::<Option<Vec<_>>>().filter(|types| types.len() > 1)?;
            Some(quote!((#(#types),*)))
        }
        [only] => type_of(only),
        [path @ .., TokenTree::Group(argument)] if is_box_new(grammar, path) => {
            let [only] = &Vec::from_iter(argument.stream())[..] else { return None };
            type_of(only).map(|ty| quote!(Box<#ty>))
        }
        _ => None,
    }
}

/// Whether the path is `Box::new`, and the grammar imports no other `Box`.
fn is_box_new(grammar: &Grammar, path: &[TokenTree]) -> bool {
    path.iter().map(ToString::to_string).eq(["Box", ":", ":", "new"]) && !may_import(grammar, "Box")
}

/// Whether a token's type leaves out no lifetime. A path such as `Cow<str>` can hide one.
fn is_whole_payload(grammar: &Grammar, ty: &TokenStream) -> bool {
    let text: String = ty.to_string().split_whitespace().collect();
    matches!(grammar.lexing, Lexing::BuiltIn(_))
        || is_copy(&text)
        || text == "String"
        || is_declared(grammar, ty)
}

/// Whether the type is one of the standard ones that are `Copy`.
pub(super) fn is_copy(ty: &str) -> bool {
    let ty: String = ty.split_whitespace().collect();
    let bits = ty.strip_prefix(['i', 'u', 'f']);
    bits.is_some_and(|bits| ["8", "16", "32", "64", "128", "size"].contains(&bits))
        || ["()", "bool", "char", "&'inputstr", "&'input[u8]"].contains(&ty.as_str())
}

/// Whether some rule has the type, which rustc then takes in a signature.
fn is_declared(grammar: &Grammar, ty: &TokenStream) -> bool {
    let text = ty.to_string();
    grammar.rules.iter().filter_map(|rule| rule.ty.as_ref()).any(|ty| ty.to_string() == text)
}
