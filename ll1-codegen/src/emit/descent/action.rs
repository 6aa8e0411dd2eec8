//! The user's actions, in blocks that see their bindings and nothing else of the rule's.

use super::function::Writer;
use ll1_decide::lower::{ActionMark, value_type};
use ll1_model::user_code::{ends_in_ok, has_question_mark, mentions, with_span};
use ll1_model::{Action, Alternative, Code, Count, Item, ItemKind, Rule};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{ToTokens, quote};

impl Writer<'_> {
    /// Runs an action, leaving its value in `name`.
    pub fn action(
        &mut self,
        mark: &ActionMark,
        arguments: &[Ident],
        name: Option<Ident>,
        is_open_ended: bool,
    ) -> TokenStream {
        let (p, at) = (&self.pass.module.names.parser, &self.pass.module.names.at);
        let (range, values) = arguments.split_at(if mark.has_range { 2 } else { 0 });
        let (mut setup, code, bounds) = self.with_bounds(&mark.action.code, range);
        let bindings = mark.bindings.iter().zip(values).map(|(&(pattern, item), value)| {
            if mark.is_operator || self.lacks_types {
                self.typed_binding(pattern, item, value)
            } else {
                quote!(let #pattern = #value;)
            }
        });
        let block = self.block(mark.action, bindings.collect(), code, mark.ty.as_ref());
        let name = name.map_or(quote!(_), ToTokens::into_token_stream);
        let ty = mark.ty.clone().unwrap_or_else(|| quote!(_));
        let outcome = mark.action.is_fallible.then(|| self.fresh("outcome"));
        let trying =
            outcome.iter().map(|outcome| quote!(let #outcome: __ll1::Fallible<#ty> = #block;));
        let trying: TokenStream = trying.collect();
        if self.recovers() {
            let value = match outcome {
                Some(outcome) => {
                    quote!({ #trying #p.accept(#outcome, (#(#range),*), #at, #is_open_ended) })
                }
                None => quote!(__ll1::Some(#block)),
            };
            setup.extend(quote! {
                let #name: ::core::option::Option<#ty> = match (#p.is_sound(#(#range),*), #(#values),*) {
                    (true, #(__ll1::Some(#values)),*) => #value,
                    _ => #p.spoil(#(#range),*),
                };
            });
        } else if let Some(outcome) = outcome {
            let bounds = bounds.map_or(quote!(#p.bounds(#(#range),*)), ToTokens::into_token_stream);
            setup.extend(
                quote!(#trying let #name = #p.accept(#outcome, #bounds, #at, #is_open_ended)?;),
            );
        } else {
            let annotation = mark.ty.as_ref().map(|ty| quote!(: #ty));
            setup.extend(quote!(let #name #annotation = #block;));
        }
        setup
    }

    /// The action of an operator, a state or a frame may stand before the code that gives it its values,
    /// where rustc does not yet know their types.
    fn typed_binding(&self, pattern: &TokenStream, item: &Item, value: &Ident) -> TokenStream {
        if let Some(ty) = value_type(self.pass.module.grammar, item) {
            return quote!(let #pattern: #ty = #value;);
        }
        let none = self.none_like(item);
        quote!(let #pattern = #none.unwrap_or(#value);)
    }

    /// Puts `#[recover]`'s value in the place of the rule's, if that is spoilt.
    pub fn stand_in(
        &mut self,
        rule: &Rule,
        [start, end]: [&Ident; 2],
        value: Option<(&Ident, Ident)>,
    ) -> TokenStream {
        let Some(recover) = &rule.recover else { return TokenStream::new() };
        let p = &self.pass.module.names.parser;
        let (setup, code, _) = self.with_bounds(recover, &[start.clone(), end.clone()]);
        let action = Action { code: recover.clone(), is_fallible: false };
        let block = self.block(&action, setup, code, rule.ty.as_ref());
        match value.zip(rule.ty.as_ref()) {
            Some(((old, new), ty)) => quote! {
                let #new: ::core::option::Option<#ty> =
                    if #p.needs_stand_in(#start, #end, #old.is_some()) { __ll1::Some(#block) } else { #old };
            },
            None => quote!(if #p.needs_stand_in(#start, #end, true) { let _: () = #block; }),
        }
    }

    /// The statement that `span!()` needs, the code without it, and the variable of its bounds.
    fn with_bounds(
        &mut self,
        code: &Code,
        range: &[Ident],
    ) -> (TokenStream, TokenStream, Option<Ident>) {
        let p = &self.pass.module.names.parser;
        if !range.is_empty() && mentions(&code.tokens, "span") {
            let bounds = self.fresh("bounds");
            if let Some(code) = with_span(&code.tokens, &quote!(__ll1::range(#bounds))) {
                return (quote!(let #bounds = #p.bounds(#(#range),*);), code, Some(bounds));
            }
        }
        (TokenStream::new(), code.tokens.clone(), None)
    }

    /// The action as an expression: of its type, or of `Fallible` of it.
    fn block(
        &self,
        action: &Action,
        bindings: TokenStream,
        code: TokenStream,
        ty: Option<&TokenStream>,
    ) -> TokenStream {
        let module = self.pass.module;
        let (returns, has_try) = (mentions(&code, "return"), has_question_mark(&code));
        let gives_only_ok = ends_in_ok(&code) && !mentions(&code, "Err");
        let mut block = Group::new(Delimiter::Brace, quote!(#bindings #code));
        block.set_span(action.code.span);
        let is_message = action.is_fallible && module.grammar.error_type.is_none();
        module.require(|features| {
            features.fallible |= action.is_fallible;
            features.messages |= is_message;
            features.closures |= returns || has_try;
        });
        // In a closure, `return` and `?` end the action rather than the rule's function.
        let own = match ty.filter(|_| !action.is_fallible) {
            _ if !(returns || has_try) => quote!(#block),
            Some(ty) => quote!(__ll1::run::<#ty>(|| #block)),
            None => quote!(__ll1::run(|| #block)),
        };
        // Nothing in the first two forms tells rustc an error type, so they are given one.
        match is_message {
            true if gives_only_ok => quote!(__ll1::attempt(|| #block)),
            true if has_try && !returns => {
                quote!(__ll1::attempt(|| __ll1::Ok(__ll1::displayed(#block)?)))
            }
            true => quote!(__ll1::displayed(#own)),
            false => own,
        }
    }

    /// An expression of the item's type, never to be run.
    pub fn example(&self, item: &Item) -> TokenStream {
        if let Some(ty) = value_type(self.pass.module.grammar, item) {
            return quote!(__ll1::any::<#ty>());
        }
        match &item.kind {
            ItemKind::Group(alternatives) => self.example_of_alternative(&alternatives[0]),
            ItemKind::Repeat(repeat) => match (&repeat.collection, self.example(&repeat.item)) {
                (Some(collection), _) => quote!(__ll1::any::<#collection>()),
                (None, element) if repeat.count == Count::ZeroOrOne => {
                    quote!(__ll1::Some(#element))
                }
                (None, element) => quote!(__ll1::list_of(__ll1::Some(#element))),
            },
            ItemKind::Spanned(inner) => {
                let inner = self.example(inner);
                quote!((#inner, 0_usize..1))
            }
            _ => unreachable!("every other item has a type that can be named"),
        }
    }

    fn example_of_alternative(&self, alternative: &Alternative) -> TokenStream {
        let Some(action) = &alternative.action else {
            return self.example(&alternative.items[0].item);
        };
        let bindings = alternative.items.iter().filter_map(|bound| {
            let (pattern, value) = (bound.binding.as_ref()?, self.example(&bound.item));
            Some(quote!(let #pattern = #value;))
        });
        let code = &action.code.tokens;
        let code = with_span(code, &quote!(__ll1::any::<::core::ops::Range<usize>>()))
            .unwrap_or(code.clone());
        let block = self.block(action, bindings.collect(), code, None);
        if action.is_fallible {
            quote!(__ll1::Fallible::unwrap_or_else(#block, |_| __ll1::any()))
        } else {
            block
        }
    }
}
