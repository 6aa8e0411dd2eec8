//! The user's actions, which see their bindings and no other variable that they could name.

use super::code::Code;
use super::function::Writer;
use super::item_types::is_copy;
use super::slots::Slot;
use super::user_expressions::{is_expression, moves};
use super::variables::{Operand, Variable};
use crate::emit::Target;
use crate::emit::free_names::bound_by;
use ll1_decide::lower::ActionMark;
use ll1_model::user_code::{ends_in_ok, has_question_mark, mentions, with_span};
use ll1_model::{Action, Alternative, Count, Item, ItemKind, Rule};
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;

/// What comes after an action.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    /// The next token has had a say in whether it runs; see `open_ends`.
    pub is_open: bool,
    /// Its variables go out of scope before anything else runs.
    pub ends_block: bool,
}

/// The code of one action.
pub(super) struct Run {
    pub setup: Code,
    pub value: TokenStream,
    /// Whether `value` reads well inside another expression.
    pub is_short: bool,
}

impl Writer<'_> {
    pub fn action(
        &mut self,
        mark: &ActionMark,
        arguments: &[Operand],
        slots: &[&Slot],
        ending: Ending,
    ) -> Run {
        let names = &self.pass.module.names;
        let (at, is_open) = (&names.at, ending.is_open);
        let (range, values) = arguments.split_at(if mark.has_range { 2 } else { 0 });
        let values: Vec<_> = values.iter().filter_map(Operand::variable).collect();
        let (bounds, code) = self.with_bounds(&mark.action.code.tokens, range);
        let slots = &slots[range.len()..];
        let (hoisted, block, is_short) = match self.action_function(mark, &values, slots) {
            Some(call) => (TokenStream::new(), call, true),
            None => self.in_place(mark, self.bindings(mark, &values, slots, ending), code, ending),
        };
        let is_short = is_short && !mark.action.is_fallible;
        let outcome = self.keeping(range.iter().filter_map(Operand::variable), |this| {
            this.declare_named("outcome")
        });
        let ty = mark.ty.clone().unwrap_or_else(|| quote!(_));
        let trying = quote!(let #outcome: __ll1::Fallible<#ty> = #block;);
        let setup = Code::of(quote!(#bounds #hoisted));
        if self.pass.recovers() {
            let (p, some) = (self.parser(), names.import("Some"));
            let value = match mark.action.is_fallible {
                true => quote!({ #trying #p.accept(#outcome, (#(#range),*), #at, #is_open) }),
                false => quote!(#some(#block),),
            };
            let value = quote! {
                match (#p.is_sound(#(#range),*), #(#values),*) {
                    (true, #(#some(#values)),*) => #value
                    _ => #p.spoil(#(#range),*),
                }
            };
            return Run { setup, value, is_short: false };
        }
        if !mark.action.is_fallible {
            return Run { setup, value: block, is_short };
        }
        let p = self.parser();
        let bounds = bounds.map_or(quote!(#p.bounds(#(#range),*)), |_| {
            let bounds = &names.bounds;
            quote!(#bounds)
        });
        let value = quote!(#p.accept(#outcome, #bounds, #at, #is_open)?);
        Run { setup: setup.then(Code::of(trying)), value, is_short }
    }

    /// The statements before the action, its expression, and whether that is a short one.
    fn in_place(
        &self,
        mark: &ActionMark,
        bindings: TokenStream,
        code: TokenStream,
        ending: Ending,
    ) -> (TokenStream, TokenStream, bool) {
        let hides_nothing = |pattern| bound_by(pattern).iter().all(|name| self.is_available(name));
        // With nothing after them, the bindings need no block of their own.
        let needs_no_block = ending.ends_block
            && !mark.action.is_fallible
            && !self.pass.recovers()
            && mark.bindings.iter().all(|(pattern, _)| hides_nothing(pattern));
        let (before, inside) = match needs_no_block {
            true => (bindings, TokenStream::new()),
            false => (TokenStream::new(), bindings),
        };
        let is_short = inside.is_empty() && is_expression(&code);
        (before, self.block(mark.action, inside, code, mark.ty.as_ref()), is_short)
    }

    /// The type that the variable for an action's value must be declared with.
    pub fn action_type(&self, mark: &ActionMark) -> Option<TokenStream> {
        match self.pass.recovers() {
            true => Some(self.pass.held(mark.ty.as_ref().unwrap_or(&quote!(_)))),
            false => mark.ty.clone().filter(|_| !mark.action.is_fallible),
        }
    }

    /// A `let` for each binding whose value is not in a variable of its name already.
    fn bindings(
        &self,
        mark: &ActionMark,
        values: &[&Variable],
        slots: &[&Slot],
        ending: Ending,
    ) -> TokenStream {
        let patterns = || mark.bindings.iter().map(|&(pattern, _)| pattern);
        let hides_later =
            |(place, pattern)| values[place + 1..].iter().any(|it| mentions(pattern, it.name()));
        let all =
            patterns().enumerate().any(hides_later).then(|| self.pass.module.names.get("bound"));
        let mut code: TokenStream =
            all.iter().map(|all| quote!(let #all = (#(#values,)*);)).collect();
        for (place, &(pattern, item)) in mark.bindings.iter().enumerate() {
            let (variable, slot, field) = (values[place], slots[place], crate::emit::number(place));
            let value = all.as_ref().map_or(quote!(#variable), |all| quote!(#all.#field));
            // In a macro's output, two identifiers with the same text may differ.
            let is_named = match self.pass.module.target {
                Target::Macro => variable.is_declared_by(pattern),
                #[cfg(feature = "build")]
                Target::Text => pattern.to_string() == variable.name(),
            };
            // What an action leaves of a value is dropped when the action ends.
            let is_dropped_in_time = (ending.ends_block && mark.ty.is_some())
                || self.pass.recovers()
                || slot.ty.text().is_some_and(is_copy)
                || moves(&mark.action.code.tokens, variable.name());
            if self.lacks_types && !slot.ty.is_known() {
                code.extend(self.typed_binding(pattern, item, &value));
            } else if !is_named || !is_dropped_in_time || all.is_some() {
                code.extend(quote!(let #pattern = #value;));
            }
        }
        code
    }

    /// The action of a state or a frame may stand before the code that gives it its values, where
    /// rustc does not yet know their types.
    fn typed_binding(
        &self,
        pattern: &TokenStream,
        item: &Item,
        value: &TokenStream,
    ) -> TokenStream {
        if let Some(ty) = self.local_type(item) {
            return quote!(let #pattern: #ty = #value;);
        }
        let none = self.none_like(item);
        quote!(let #pattern = #none.unwrap_or(#value);)
    }

    /// Puts `#[recover]`'s value in the place of the rule's, if that is spoilt.
    pub fn stand_in(
        &self,
        rule: &Rule,
        [start, end]: [&Operand; 2],
        value: Option<&Operand>,
    ) -> TokenStream {
        let Some(recover) = &rule.recover else { return TokenStream::new() };
        let names = &self.pass.module.names;
        let (bounds, code) = self.with_bounds(&recover.tokens, &[start.clone(), end.clone()]);
        let action = Action { code: recover.clone(), is_fallible: false };
        let (p, block) =
            (self.parser(), self.block(&action, quote!(#bounds), code, rule.ty.as_ref()));
        let Some(value) = value else {
            return quote!(if #p.needs_stand_in(#start, #end, true) { let _: () = #block; });
        };
        let some = names.import("Some");
        quote!(if #p.needs_stand_in(#start, #end, #value.is_some()) { #some(#block) } else { #value })
    }

    /// The statement that `span!()` needs, and the code without it.
    fn with_bounds(
        &self,
        code: &TokenStream,
        range: &[Operand],
    ) -> (Option<TokenStream>, TokenStream) {
        let bounds = &self.pass.module.names.bounds;
        let has_span = !range.is_empty() && mentions(code, "span");
        match has_span.then(|| with_span(code, &quote!(__ll1::range(#bounds)))).flatten() {
            Some(code) => {
                let p = self.parser();
                (Some(quote!(let #bounds = #p.bounds(#(#range),*);)), code)
            }
            None => (None, code.clone()),
        }
    }

    /// The action as an expression: of its type, or of `Fallible` of it.
    pub fn block(
        &self,
        action: &Action,
        bindings: TokenStream,
        code: TokenStream,
        ty: Option<&TokenStream>,
    ) -> TokenStream {
        let module = self.pass.module;
        let (returns, has_try) = (mentions(&code, "return"), has_question_mark(&code));
        let gives_only_ok = ends_in_ok(&code) && !mentions(&code, "Err");
        // Braces keep the span of the action, which only a macro's output has a use for.
        let is_bare = module.target != Target::Macro && bindings.is_empty() && is_expression(&code);
        let mut block = Group::new(Delimiter::Brace, quote!(#bindings #code));
        block.set_span(action.code.span);
        let block = if is_bare { code } else { quote!(#block) };
        let is_message = action.is_fallible && module.grammar.error_type.is_none();
        module.require(|features| features.fallible |= action.is_fallible);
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
        if let Some(ty) = self.local_type(item) {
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
