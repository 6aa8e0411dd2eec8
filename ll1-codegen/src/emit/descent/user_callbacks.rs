//! The small items in the user's module that join the user's Rust to the support code.

use crate::emit::{Module, number};
use ll1_core::TerminalId;
use ll1_decide::lower::Lowered;
use ll1_model::user_code::{mentions, replace_macro};
use ll1_model::{Condition, Lexing, OutsideLexer};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::Lifetime;

impl Module<'_> {
    pub fn generics(&self) -> TokenStream {
        let lifetimes = self.lifetimes();
        quote!(<#(#lifetimes),*>)
    }

    /// Those that every function has.
    pub fn lifetimes(&self) -> Vec<Lifetime> {
        let input = Lifetime::new("'input", Span::call_site());
        [input].into_iter().chain(self.grammar.lifetimes.iter().cloned()).collect()
    }

    /// Each with a comma before it, for a function that may not use them.
    pub fn context_parameters(&self) -> TokenStream {
        self.contexts_with(&quote!(#[allow(unused_variables)]))
    }

    /// The same for a function that passes them on.
    pub fn passed_context_parameters(&self) -> TokenStream {
        self.contexts_with(&TokenStream::new())
    }

    fn contexts_with(&self, attribute: &TokenStream) -> TokenStream {
        let each = self.grammar.contexts.iter().map(|context| {
            let (name, ty) = (&context.name, &context.ty);
            quote!(, #attribute #name: #ty)
        });
        each.collect()
    }

    pub fn context_arguments(&self) -> TokenStream {
        let names = self.grammar.contexts.iter().map(|context| &context.name);
        quote!(#(, #names)*)
    }

    /// What the support code asks about `#[when]` conditions.
    pub fn conditions(&self) -> TokenStream {
        if !self.features.get().conditions {
            return quote!(&mut __ll1::no_conditions);
        }
        let [function, tokens, number] = [
            self.names.get("condition_holds"),
            self.names.variable("tokens"),
            self.names.variable("n"),
        ];
        let (at, contexts) = (&self.names.at, self.context_arguments());
        if contexts.is_empty() {
            return quote!(&mut #function);
        }
        quote!(&mut |#tokens, #at, #number| #function(#tokens, #at, #number #contexts))
    }

    pub fn classifier_name(&self) -> Ident {
        self.names.get("kind_of_token")
    }

    pub fn unpacker_name(&self, id: TerminalId) -> Ident {
        self.names.get(&format!("payload_of_{}", self.grammar.token(id).variant))
    }

    /// The public types, but for any whose name the grammar means something else by. Its own error
    /// type cannot be made from ours, so a name in that comes from elsewhere, as by a glob import.
    pub fn exports(&self) -> TokenStream {
        let error = self.grammar.error_type.iter();
        let is_free = |name: &&str| {
            !self.grammar.uses.iter().any(|item| mentions(item, name))
                && !error.clone().any(|ty| names_without_path(ty, name))
        };
        let mut names: Vec<_> =
            ["ParseError", "ParseErrorKind"].into_iter().filter(is_free).collect();
        if self.grammar.tree && !self.grammar.user_identifiers.contains("Tree") {
            names.push("Tree");
        }
        let names = names.into_iter().map(|name| Ident::new(name, Span::call_site()));
        quote!(#[allow(unused_imports)] pub use self::__ll1::{#(#names),*};)
    }

    /// How the support module names the user's error type.
    pub fn error_alias(&self) -> Option<TokenStream> {
        self.grammar.error_type.as_ref().map(|ty| quote!(type __Ll1Error = #ty;))
    }

    pub fn callbacks(&self, lowered: &Lowered) -> TokenStream {
        let mut callbacks = self.condition_function(&lowered.conditions);
        if let Lexing::Outside(lexer) = &self.grammar.lexing {
            callbacks.extend(self.outside_functions(lexer));
        }
        callbacks
    }

    fn condition_function(&self, conditions: &[&Condition]) -> TokenStream {
        if conditions.is_empty() {
            return TokenStream::new();
        }
        let [function, tokens, which] =
            ["condition_holds", "tokens", "number"].map(|it| self.names.get(it));
        let (at, generics, contexts) = (&self.names.at, self.generics(), self.context_parameters());
        let arms = conditions.iter().enumerate().map(|(index, condition)| {
            let (index, code) = (number(index), self.with_peeks(condition, &tokens));
            quote!(#index => #code,)
        });
        quote! {
            #[inline]
            #[allow(dead_code, unused_variables)]
            fn #function #generics(#tokens: &mut dyn __ll1::Tokens<'input>, #at: usize, #which: usize #contexts) -> bool {
                match #which { #(#arms)* _ => false }
            }
        }
    }

    fn with_peeks(&self, condition: &Condition, tokens: &Ident) -> TokenStream {
        let at = &self.names.at;
        let expand = |index: TokenStream| {
            let peek = condition.peeks.get(index.to_string().parse::<usize>().ok()?)?;
            let distance = &peek.distance;
            let Some(one_of) = &peek.one_of else {
                return Some(quote!(__ll1::peek_text(#tokens, #at, #distance)));
            };
            let variants = one_of.iter().map(|&id| &self.grammar.token(id).variant);
            Some(quote!(__ll1::peek_is(#tokens, #at, #distance, &[#(__ll1::Tok::#variants),*])))
        };
        let code = &condition.code.tokens;
        let mut block = proc_macro2::Group::new(
            proc_macro2::Delimiter::Brace,
            replace_macro(code, "peek", &expand).unwrap_or(code.clone()),
        );
        block.set_span(condition.code.span);
        quote!(#block)
    }

    fn outside_functions(&self, lexer: &OutsideLexer) -> TokenStream {
        let (token_type, generics, token) =
            (&lexer.token_type, self.generics(), self.names.get("token"));
        let (mut arms, mut unpackers) = (TokenStream::new(), TokenStream::new());
        for ((id, declared), outside) in self.grammar.terminals().zip(&lexer.tokens) {
            let (pattern, variant) = (&outside.pattern, &declared.variant);
            arms.extend(quote!(#pattern => __ll1::Tok::#variant,));
            let Some(payload) = &outside.payload else { continue };
            let (name, ty, value) = (self.unpacker_name(id), &payload.ty, &payload.value);
            unpackers.extend(quote! {
                #[inline]
                #[allow(dead_code)]
                fn #name #generics(#token: #token_type) -> ::core::option::Option<#ty> {
                    match #token { #pattern => __ll1::Some(#value), _ => __ll1::None }
                }
            });
        }
        let name = self.classifier_name();
        quote! {
            #[inline]
            #[allow(unused_variables)]
            fn #name #generics(#token: &#token_type) -> __ll1::Tok {
                match #token { #arms _ => __ll1::Tok::Invalid }
            }
            #unpackers
        }
    }
}

/// Whether the type has this name in it, other than at the end of a path.
fn names_without_path(ty: &TokenStream, name: &str) -> bool {
    let trees: Vec<_> = ty.clone().into_iter().collect();
    trees.iter().enumerate().any(|(index, tree)| match tree {
        TokenTree::Group(group) => names_without_path(&group.stream(), name),
        TokenTree::Ident(ident) => {
            ident == name
                && !matches!(&trees[..index], [.., TokenTree::Punct(it)] if it.as_char() == ':')
        }
        _ => false,
    })
}
