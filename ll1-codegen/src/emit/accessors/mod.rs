//! The module `cst`: the tree's types, and a typed view of each kind of node.

mod fields;
mod slots;
mod views;

use super::Module;
use super::declarations::code_span;
use fields::{Field, Locator, fields};
use ll1_core::TerminalId;
use ll1_core::sorted::Set;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use views::{Class, Views};

impl Module<'_> {
    pub fn accessors(&self) -> TokenStream {
        if !self.grammar.tree {
            return TokenStream::new();
        }
        let views = Views::new(self.grammar, &self.node_kinds);
        let structs =
            self.node_kinds.all.iter().map(|(kind, doc)| self.node_view(&views, kind, doc));
        let enums =
            views.enums().map(|(name, rule, class)| self.choice_view(&views, name, rule, class));
        let lints = super::lints::for_views();
        quote! {
            /// The lossless tree, and a typed view of each kind of node in it.
            #lints
            pub mod cst {
                use super::__ll1;
                pub use super::__ll1::{Element, ElementKind, Node, NodeKind, Tok as TokenKind, Token, Tree};

                #(#structs)*
                #(#enums)*
            }
        }
    }

    fn node_view(&self, views: &Views, kind: &Ident, doc: &str) -> TokenStream {
        let name = views.struct_name(kind);
        let methods = fields(views, kind).into_iter().map(|field| self.accessor(&field));
        quote! {
            #[doc = #doc]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct #name<'tree> { node: Node<'tree> }

            impl<'tree> #name<'tree> {
                /// The view of a node, if it is of this kind.
                pub fn cast(element: impl ::core::convert::Into<Element<'tree>>) -> ::core::option::Option<Self> {
                    element.into().node().filter(|node| node.kind() == NodeKind::#kind).map(|node| Self { node })
                }

                /// The node itself.
                #[must_use]
                pub fn node(self) -> Node<'tree> { self.node }

                #(#methods)*
            }
        }
    }

    fn choice_view(&self, views: &Views, name: &Ident, rule: &str, class: &Class) -> TokenStream {
        let kinds: Vec<_> = class.kinds.iter().collect();
        let structs: Vec<_> = kinds.iter().map(|kind| views.struct_name(kind)).collect();
        let docs = structs.iter().map(|name| format!(" See [`{name}`]."));
        let doc = format!(" Whatever the rule {} can be.", code_span(rule));
        let tokens = self.token_kinds(&class.tokens);
        let (variant, cast, element) = match class.tokens.is_empty() {
            true => Default::default(),
            false => (
                quote!(#[doc = " A token that stands alone."] Token(Token<'tree>),),
                quote!(Element::Token(token) if #tokens.contains(&token.kind()) => __ll1::Some(Self::Token(token)),),
                quote!(Self::Token(token) => Element::Token(token),),
            ),
        };
        quote! {
            #[doc = #doc]
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum #name<'tree> { #(#[doc = #docs] #kinds(#structs<'tree>),)* #variant }

            impl<'tree> #name<'tree> {
                /// The view of a node or token, if it is one of these.
                pub fn cast(element: impl ::core::convert::Into<Element<'tree>>) -> ::core::option::Option<Self> {
                    match element.into() {
                        #(Element::Node(node) if node.kind() == NodeKind::#kinds => __ll1::Some(Self::#kinds(#structs { node })),)*
                        #cast
                        _ => __ll1::None,
                    }
                }

                /// The node or token itself.
                #[must_use]
                pub fn element(self) -> Element<'tree> {
                    match self { #(Self::#kinds(view) => Element::Node(view.node),)* #element }
                }
            }
        }
    }

    fn accessor(&self, field: &Field) -> TokenStream {
        let Field { doc, class, .. } = field;
        let name = Ident::new(&field.name, Span::call_site());
        let (ty, cast) = match &field.view {
            Some(view) => (quote!(#view<'tree>), quote!(#view::cast)),
            None if class.kinds.is_empty() => (quote!(Token<'tree>), quote!(Element::token)),
            None if class.tokens.is_empty() => (quote!(Node<'tree>), quote!(Element::node)),
            None => (quote!(Element<'tree>), quote!(__ll1::Some)),
        };
        let places = field.locators.iter().map(|Locator { needs, after, before, skip }| {
            let needs = needs.iter().map(|tokens| self.token_kinds(tokens));
            let (after, before, skip) =
                (self.token_kinds(after), self.token_kinds(before), super::number(*skip));
            quote!(__ll1::Place { needs: &[#(&#needs),*], after: &#after, before: &#before, skip: #skip })
        });
        let (kinds, tokens) = (class.kinds.iter(), self.token_kinds(&class.tokens));
        let found = quote!(self.node.select(&[#(NodeKind::#kinds),*], &#tokens, &[#(#places),*]));
        if field.is_list {
            quote!(#[doc = #doc] pub fn #name(self) -> impl ::core::iter::Iterator<Item = #ty> { #found.flatten().filter_map(#cast) })
        } else {
            quote!(#[doc = #doc] #[must_use] pub fn #name(self) -> ::core::option::Option<#ty> { #found.next()?.and_then(#cast) })
        }
    }

    fn token_kinds(&self, tokens: &Set<TerminalId>) -> TokenStream {
        let variants = tokens.iter().map(|&id| &self.grammar.token(id).variant);
        quote!([#(TokenKind::#variants),*])
    }
}
