//! The public `parse_*` functions.
//!
//! They stand outside the block with the rule functions, which only an `impl` can reach out of. So
//! each calls a method of its own name, which has its body.

use crate::emit::{Module, Pass, number};
use ll1_core::NonterminalId;
use ll1_decide::lower::{Product, text_type};
use ll1_model::{Lexing, Rule, RuleId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// The public functions of one product, and their methods. A tree can do without rule functions.
pub(in crate::emit) fn entry_points(
    module: &Module,
    product: Product,
    pass: Option<&Pass>,
) -> (TokenStream, TokenStream) {
    let public = module.grammar.rules.iter().enumerate().filter(|(_, rule)| rule.is_public);
    let entry = |(index, (id, rule))| {
        let [input, outcome] = ["input", "outcome"].map(|name| module.names.variable(name));
        Entry { module, product, pass, id: NonterminalId::new(id), index, rule, input, outcome }
    };
    public.enumerate().map(|it| entry(it).function()).unzip()
}

struct Entry<'a> {
    module: &'a Module<'a>,
    product: Product,
    pass: Option<&'a Pass<'a>>,
    id: NonterminalId,
    /// Its place in the table.
    index: usize,
    rule: &'a Rule,
    input: Ident,
    outcome: Ident,
}

impl Entry<'_> {
    fn function(&self) -> (TokenStream, TokenStream) {
        let (module, rule, input) = (self.module, self.rule, &self.input);
        let ty = rule.ty.clone().unwrap_or_else(|| quote!(()));
        let errors = quote!(__ll1::Vec<__ll1::ParseError>);
        let (suffix, summary, returned, body) = match self.product {
            Product::Values => (
                "",
                " Parses the whole input as `{}`.\n\n # Errors\n\n The first fault in the input, with its place.",
                quote!(__ll1::Result<#ty, __ll1::ParseError>),
                self.plain(),
            ),
            Product::RecoveredValues => (
                "_recovering",
                " Parses the whole input as `{}`, going on after each error.\n\n There is no value if a fault lies outside every rule with `#[recover]`.",
                quote!((__ll1::Option<#ty>, #errors)),
                self.recovering(),
            ),
            Product::Tree => (
                "_tree",
                " Parses any input as `{}` into a tree that holds all of it, running no actions.",
                quote!((__ll1::Tree<'input>, #errors)),
                self.tree(),
            ),
        };
        let name = format_ident!("parse_{}{suffix}", rule.identifier, span = Span::call_site());
        let docs = (suffix.is_empty() && !rule.docs.is_empty())
            .then_some(&rule.docs)
            .map(|docs| quote!(#docs #[doc = ""]));
        let summary = summary.replace("{}", &rule.name);
        let summary = summary.lines();
        let must_use = (!suffix.is_empty()).then(|| quote!(#[must_use]));
        let (generics, contexts) = (module.generics(), module.context_parameters());
        let (input_type, arguments) = (self.input_type(), module.context_arguments());
        let lints = crate::emit::lints::for_entry_point(module.grammar, rule);
        let head =
            |contexts| quote!(fn #name #generics(#input: #input_type #contexts) -> #returned);
        let (outer, inner) = (head(module.passed_context_parameters()), head(contexts));
        let public = quote! {
            #docs
            #(#[doc = #summary])*
            #must_use
            #lints
            pub #outer { __ll1::Rules::#name(#input #arguments) }
        };
        (public, quote!(#[inline] #inner { #body }))
    }

    fn input_type(&self) -> TokenStream {
        let grammar = self.module.grammar;
        let Lexing::Outside(lexer) = &grammar.lexing else { return text_type(grammar) };
        let (token, error) = (
            &lexer.token_type,
            lexer.error_type.clone().unwrap_or_else(|| quote!(impl ::core::fmt::Debug)),
        );
        quote!(impl ::core::iter::IntoIterator<Item = (__ll1::Result<#token, #error>, ::core::ops::Range<usize>)>)
    }

    /// The text, if there is one, and the tokens in turn.
    fn stream(&self) -> TokenStream {
        let (module, input) = (self.module, &self.input);
        let Lexing::Outside(lexer) = &module.grammar.lexing else {
            return quote!(__ll1::Some(#input), __ll1::Lexed::new(#input));
        };
        let complaint =
            if lexer.error_type.is_some() { quote!(described) } else { quote!(debugged) };
        let kind_of = module.classifier_name();
        quote!(__ll1::None, __ll1::classified(#input, #kind_of, __ll1::#complaint))
    }

    /// Calls the start rule at `first`, leaving a value (perhaps `()`) and a position in `outcome`.
    fn call(&self, first: &TokenStream) -> TokenStream {
        let Some(pass) = self.pass else { return TokenStream::new() };
        let (p, at, outcome) = (&pass.module.names.parser, &pass.module.names.at, &self.outcome);
        let invocation = pass.invocation(self.id, &quote!(&mut #p), &[]);
        let (has_value, name) = (pass.decided.lowered.grammar[self.id].has_value, quote!(#outcome));
        let value = match pass.decided.lowered.product {
            _ if has_value => name.clone(),
            Product::RecoveredValues => quote!(__ll1::Some(())),
            _ => quote!(()),
        };
        let unpacking = match pass.ring(self.id).filter(|ring| ring.sum.is_some()) {
            Some(ring) => {
                let pattern = ring.pattern(self.id, has_value.then_some(name));
                let arms = quote!(#pattern => (#value, #at), _ => ::core::unreachable!());
                Some(quote!(.map(|(#outcome, #at)| match #outcome { #arms })))
            }
            None => (!has_value).then(|| quote!(.map(|#at| (#value, #at)))),
        };
        quote!(let #at = #first; let #outcome = #invocation #unpacking;)
    }

    fn plain(&self) -> TokenStream {
        let (input, outcome) = (&self.input, &self.outcome);
        let (p, index) = (&self.module.names.parser, number(self.index));
        let parser = if self.module.features.get().direct {
            quote!(__ll1::Parser::over(#input, __ll1::LastEnd::START, __ll1::TABLE))
        } else {
            let stream = self.stream();
            quote!(__ll1::Parser::reading(#stream, __ll1::TABLE))
        };
        let (call, conditions) = (self.call(&quote!(#p.first)), self.module.conditions());
        quote!(let mut #p = #parser; #call #p.demand_end(#outcome).map_err(|_| #p.error(#index, #conditions)))
    }

    /// Recovery's walk over the input, and the conditions that it asks.
    fn repairer(&self) -> TokenStream {
        let (stream, index, conditions) =
            (self.stream(), number(self.index), self.module.conditions());
        quote!(__ll1::Repairer::new(__ll1::Edited::new(#stream), __ll1::TABLE, #index), #conditions)
    }

    fn recovering(&self) -> TokenStream {
        let (p, outcome) = (&self.module.names.parser, &self.outcome);
        let (repairer, call) = (self.repairer(), self.call(&quote!(0)));
        let new =
            if self.module.features.get().fallible { quote!(with_checks) } else { quote!(new) };
        quote!(let mut #p = __ll1::Replay::#new(#repairer); #call #p.recovered(#outcome))
    }

    /// Valid input, which is the usual kind, is spared the work of recovery.
    fn tree(&self) -> TokenStream {
        let (module, input, outcome) = (self.module, &self.input, &self.outcome);
        let (p, index, conditions) =
            (&module.names.parser, number(self.index), module.conditions());
        let kind = module.node_kinds.of(RuleId(self.id.index()), None);
        let (root, is_hidden) = (quote!(__ll1::NodeKind::#kind), self.rule.hidden);
        let (call, repairer) = (self.call(&quote!(#p.first)), self.repairer());
        let parse = match self.pass {
            Some(_) => quote!(#p.demand_end(#outcome)),
            None => quote!(#p.grow_by_table(#index, #conditions)),
        };
        let valid = module.features.get().direct.then(|| {
            quote! {
                let mut #p = __ll1::Growing::parser(#input, __ll1::TABLE);
                #call
                if #parse.is_ok() {
                    return (#p.into_tree(#input, (#root, #is_hidden)), __ll1::Vec::new());
                }
                ::core::mem::drop(#p);
            }
        });
        quote! {
            if let __ll1::Some(#outcome) = __ll1::refuse_if_too_large(#input, #root) {
                return #outcome;
            }
            #valid
            __ll1::Replay::new(#repairer).into_tree(#conditions, #input, (#root, #is_hidden))
        }
    }
}
