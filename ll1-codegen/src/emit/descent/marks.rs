//! The statement for each kind of marker.

use super::alternative::{Variables, arguments_of};
use super::function::Writer;
use ll1_core::Symbol;
use ll1_core::marked::{Marker, Step};
use ll1_decide::lower::{Mark, Product, value_type};
use ll1_model::{Item, Repeat};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Writer<'_> {
    /// `previous` is the last symbol before the marker in its alternative.
    pub fn mark(
        &mut self,
        marker: Marker,
        step: &Step,
        previous: Option<Symbol>,
        is_used: bool,
        variables: &mut Variables,
    ) -> TokenStream {
        let (module, lowered) = (self.pass.module, &self.pass.decided.lowered);
        let (p, at) = (&module.names.parser, &module.names.at);
        let arguments = arguments_of(step, variables);
        let mark = lowered.mark(marker);
        if matches!(mark, Mark::Start | Mark::End | Mark::NodeCount) {
            self.outline.uses_parser = true;
            module.require(|features| features.spans |= lowered.product == Product::Values);
        }
        let (stem, value) = match (mark, &arguments[..]) {
            (Mark::Start, _) => ("start", quote!(#p.start(#at))),
            (Mark::End, _) => ("end", quote!(#p.end(#at))),
            (Mark::NodeCount, _) => ("nodes", quote!(#p.node_count())),
            (Mark::Unit, _) => ("unit", self.sound(quote!(()))),
            (Mark::Absent(item), _) => ("option", self.sound(self.none(item))),
            (Mark::Present, [value]) if self.recovers() => {
                ("option", quote!(::core::option::Option::map(#value, __ll1::Some)))
            }
            (Mark::Present, [value]) => ("option", quote!(__ll1::Some(#value))),
            (Mark::Text, [start, end]) => ("text", quote!(#p.text(#start, #end))),
            (Mark::Spanned, [start, end, value]) => (
                "spanned",
                self.mapped(value, quote!((#value, __ll1::range(#p.bounds(#start, #end))))),
            ),
            (Mark::NewList(repeat), _) => {
                let (name, list) = (self.fresh("list"), self.sound(self.empty_list(repeat)));
                self.lists.insert(name.clone());
                variables.insert(step.out, name.clone());
                return quote!(let mut #name = #list;);
            }
            (Mark::Push | Mark::Extend, [list, element]) => {
                let (mut statements, list) = self.changeable(list);
                statements.extend(self.grow(mark, &list, element));
                variables.insert(step.out, list);
                return statements;
            }
            (Mark::Action(action), _) => {
                let name = is_used.then(|| self.fresh("value"));
                variables.extend(name.clone().map(|name| (step.out, name)));
                return self.action(
                    action,
                    &arguments,
                    name,
                    self.pass.open_ends.is_open_after(previous),
                );
            }
            (Mark::Recover(rule), [start, end, value @ ..]) => {
                let name =
                    value.first().map(|_| self.fresh(if is_used { "value" } else { "_value" }));
                variables.extend(name.clone().map(|name| (step.out, name)));
                return self.stand_in(
                    module.grammar.rule(*rule),
                    [start, end],
                    value.first().zip(name),
                );
            }
            (Mark::Node { rule, name }, _) => {
                let kind = module.node_kinds.of(*rule, name.as_deref());
                return quote!(#p.node(__ll1::NodeKind::#kind, #(#arguments),*););
            }
            (Mark::Suspend(_), _) => return self.suspend(marker, &arguments),
            _ => {
                unreachable!("a marker has its own arguments, and `Resume` is a whole alternative")
            }
        };
        let name = self.fresh(stem);
        variables.insert(step.out, name.clone());
        quote!(let #name = #value;)
    }

    pub fn recovers(&self) -> bool {
        self.pass.decided.lowered.product == Product::RecoveredValues
    }

    /// A value that no fault can have spoilt.
    fn sound(&self, value: TokenStream) -> TokenStream {
        if self.recovers() { quote!(__ll1::Some(#value)) } else { value }
    }

    /// A value made from `input`, and spoilt if that is.
    fn mapped(&self, input: &Ident, value: TokenStream) -> TokenStream {
        if self.recovers() {
            quote!(::core::option::Option::map(#input, |#input| #value))
        } else {
            value
        }
    }

    /// A rewrite can copy the empty case away from the one that shows its type.
    fn none(&self, item: &Item) -> TokenStream {
        let module = self.pass.module;
        match value_type(module.grammar, item) {
            _ if !module.grammar.rules.iter().any(|rule| rule.rewrite) => quote!(__ll1::None),
            Some(ty) => quote!(::core::option::Option::<#ty>::None),
            None => self.none_like(item),
        }
    }

    pub fn none_like(&self, item: &Item) -> TokenStream {
        self.pass.module.require(|features| features.rewrite = true);
        let example = self.example(item);
        quote!(__ll1::none_like(|| #example))
    }

    fn empty_list(&self, repeat: &Repeat) -> TokenStream {
        let grammar = self.pass.module.grammar;
        match (&repeat.collection, value_type(grammar, &repeat.item)) {
            (Some(collection), _) => quote!(<#collection as ::core::default::Default>::default()),
            (None, Some(ty)) => quote!(__ll1::Vec::<#ty>::new()),
            (None, None) if grammar.rules.iter().any(|rule| rule.rewrite) => {
                let none = self.none_like(&repeat.item);
                quote!(__ll1::list_of(#none))
            }
            (None, None) => quote!(__ll1::Vec::new()),
        }
    }

    /// A `mut` variable for `list`. A new one gets a new name: shadowing a loop's variable would
    /// keep the longer list from the next round.
    fn changeable(&mut self, list: &Ident) -> (TokenStream, Ident) {
        if self.lists.contains(list) {
            return (TokenStream::new(), list.clone());
        }
        let name = self.fresh("list");
        self.lists.insert(name.clone());
        (quote!(let mut #name = #list;), name)
    }

    fn grow(&self, mark: &Mark, list: &Ident, element: &Ident) -> TokenStream {
        self.pass.module.require(|features| match mark {
            Mark::Push => features.lists = true,
            _ => features.collect = true,
        });
        match (mark, self.recovers()) {
            (Mark::Push, false) => quote!(__ll1::push(&mut #list, #element);),
            (Mark::Push, true) => quote!(__ll1::grow(&mut #list, #element, __ll1::push);),
            (_, false) => quote!(__ll1::extend(&mut #list, #element);),
            (_, true) => quote!(__ll1::grow(&mut #list, #element, __ll1::extend);),
        }
    }
}
