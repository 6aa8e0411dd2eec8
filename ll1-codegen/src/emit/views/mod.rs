//! The module `cst`: the tree's types, and a typed view of each kind of node.

mod automaton;
mod contents;
mod expansion;
mod fields;
mod landmarks;
mod slots;
mod trials;
mod view_types;

use crate::emit::declarations::code_span;
use crate::emit::{Module, number};
use automaton::{Automaton, Order, Step};
use contents::Contents;
use fields::{Field, fields};
use indexmap::IndexSet;
use ll1_core::TerminalId;
use ll1_decide::Plan;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use trials::Productions;
use view_types::{Class, Views};

impl Module<'_> {
    pub fn accessors(&self, plan: &Plan) -> TokenStream {
        if !self.grammar.tree {
            return TokenStream::new();
        }
        let views = Views::new(self.grammar, &self.node_kinds);
        let contents = Contents::new(&views);
        let kinds = self.node_kinds.all.iter();
        let structs = kinds.map(|(kind, doc)| {
            let (fields, automaton) =
                fields(&views, &contents, Productions(&plan.values.sources), kind);
            self.node_view(&views.struct_name(kind), kind, doc, &fields, &automaton)
        });
        let enums =
            views.enums().map(|(name, rule, class)| self.choice_view(&views, name, rule, class));
        let lints = crate::emit::lints::for_views();
        quote! {
            /// The lossless tree, and a typed view of each kind of node in it.
            #lints
            pub mod cst {
                use super::__ll1;
                use ::core::iter::Iterator as _;
                pub use super::__ll1::{Element, ElementKind, Node, NodeKind, Tok as TokenKind, Token, Tree};

                #(#structs)*
                #(#enums)*
            }
        }
    }

    fn node_view(
        &self,
        name: &Ident,
        kind: &Ident,
        doc: &str,
        fields: &[Field],
        automaton: &Automaton,
    ) -> TokenStream {
        let matched: Vec<_> =
            fields.iter().filter(|it| it.is_matched).map(|it| &*it.name).collect();
        let steps = (!matched.is_empty()).then(|| self.steps(automaton, &matched));
        let methods = fields.iter().map(|field| self.accessor(field, &matched));
        let accessors =
            (!fields.is_empty()).then(|| quote!(impl<'tree> #name<'tree> { #steps #(#methods)* }));
        quote!(__ll1::node_view!(#doc, #name, #kind); #accessors)
    }

    fn choice_view(&self, views: &Views, name: &Ident, rule: &str, class: &Class) -> TokenStream {
        let kinds: Vec<_> = class.kinds.iter().collect();
        let structs = kinds.iter().map(|kind| views.struct_name(kind));
        let doc = format!("Whatever the rule {} can be.", code_span(rule));
        let tokens =
            (!class.tokens.is_empty()).then(|| self.token_kinds(&class.tokens)).into_iter();
        quote!(__ll1::choice_view!(#doc, #name, [#(#kinds(#structs)),*] #(, Token(#tokens))*);)
    }

    /// A binding is known by its index in `matched`.
    fn steps(&self, automaton: &Automaton, matched: &[&str]) -> TokenStream {
        let counts: Vec<_> = matched.iter().map(|name| automaton.counts(name)).collect();
        let bindings = |is_wanted: &dyn Fn(usize) -> bool| {
            let numbers = (0..matched.len()).filter(|&it| is_wanted(it)).map(number);
            quote!(&[#(#numbers),*])
        };
        let steps = automaton.steps.iter().enumerate().map(|(at, step)| match *step {
            Step::Child(ref child, next) => {
                let (class, next) = (self.class(&child.class), number(next));
                let bound = bindings(&|it| automaton.binds(at, matched[it]));
                quote!(Child(#class, #bound, #next))
            }
            Step::Fork { ways, order: Order::Noted(production) } => {
                self.require(|features| features.noted_productions = true);
                let ([first, second], production) = (ways.map(number), number(production));
                quote!(Trial(#production, #first, #second))
            }
            // Where the tree cannot show which way was taken, each binding goes the way it is on.
            Step::Fork { ways: [first, second], order } => {
                let is_second = |it: usize| counts[it][first] == 0 && counts[it][second] > 0;
                let swapped = bindings(&|it| order == Order::Unknown && is_second(it));
                let (first, second) = (number(first), number(second));
                quote!(Fork(#first, #second, #swapped))
            }
            Step::Call { entry, back, .. } => {
                let (entry, back) = (number(entry), number(back));
                quote!(Call(#entry, #back))
            }
            Step::Return(ref backs) => {
                let backs = backs.iter().copied().map(number);
                quote!(Return(&[#(#backs),*]))
            }
            Step::End => quote!(End),
            Step::Jump(_) => quote!(Return(&[])),
        });
        quote!(const STEPS: &'static [__ll1::MatchStep] = &[#(__ll1::MatchStep::#steps),*];)
    }

    fn accessor(&self, field: &Field, matched: &[&str]) -> TokenStream {
        let Field { doc, class, .. } = field;
        let name = Ident::new(&field.method, Span::call_site());
        let (ty, cast) = match &field.view {
            Some(view) => (quote!(#view<'tree>), quote!(#view::cast)),
            None if class.kinds.is_empty() => (quote!(Token<'tree>), quote!(Element::token)),
            None if class.tokens.is_empty() => (quote!(Node<'tree>), quote!(Element::node)),
            None => (quote!(Element<'tree>), quote!(__ll1::Some)),
        };
        let found = match matched.iter().position(|it| field.is_matched && *it == field.name) {
            Some(binding) => {
                let binding = number(binding);
                quote!(self.node.bound(Self::STEPS, #binding))
            }
            None => {
                let class = self.class(class);
                quote!(self.node.select(#class))
            }
        };
        if field.is_list {
            quote!(#[doc = #doc] pub fn #name(self) -> impl ::core::iter::Iterator<Item = #ty> { #found.flatten().filter_map(#cast) })
        } else {
            let is_element =
                field.view.is_none() && !class.kinds.is_empty() && !class.tokens.is_empty();
            let first =
                if is_element { quote!(#found.next()?) } else { quote!(#cast(#found.next()??)) };
            quote!(#[doc = #doc] #[must_use] pub fn #name(self) -> ::core::option::Option<#ty> { #first })
        }
    }

    /// Two arguments: the kinds of node, and of token.
    fn class(&self, class: &Class) -> TokenStream {
        let (kinds, tokens) = (class.kinds.iter(), self.token_kinds(&class.tokens));
        quote!(&[#(NodeKind::#kinds),*], &#tokens)
    }

    fn token_kinds(&self, tokens: &IndexSet<TerminalId>) -> TokenStream {
        let variants = tokens.iter().map(|&id| &self.grammar.token(id).variant);
        quote!([#(TokenKind::#variants),*])
    }
}
