//! The public `parse_*` functions.

use crate::emit::tables::Table;
use crate::emit::{Pass, number};
use ll1_core::NonterminalId;
use ll1_decide::lower::{Product, text_type};
use ll1_model::{Lexing, Rule, RuleId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// The entry points into the passes of one product: a pass that replays comes last.
pub(in crate::emit) fn entry_points(passes: &[Pass]) -> TokenStream {
    let starts = passes[0].decided.lowered.grammar.starts.iter().enumerate();
    starts.map(|(index, &id)| Entry::new(passes, id, index).function()).collect()
}

struct Entry<'a> {
    passes: &'a [Pass<'a>],
    id: NonterminalId,
    /// Its place in the table.
    index: usize,
    rule: &'a Rule,
    input: Ident,
    outcome: Ident,
}

impl<'a> Entry<'a> {
    fn new(passes: &'a [Pass<'a>], id: NonterminalId, index: usize) -> Self {
        let (names, rule) = (&passes[0].module.names, passes[0].decided.lowered.rule_of(id));
        Self { passes, id, index, rule, input: names.get("input"), outcome: names.get("outcome") }
    }

    fn function(&self) -> TokenStream {
        let (pass, rule, input) = (&self.passes[0], self.rule, &self.input);
        let ty = rule.ty.clone().unwrap_or_else(|| quote!(()));
        let errors = quote!(__ll1::Vec<__ll1::ParseError>);
        let (suffix, summary, returned, body) = match pass.decided.lowered.product {
            Product::Values => (
                "",
                " Parses the whole input as `{}`.\n\n # Errors\n\n The first fault in the input, with its place.",
                quote!(::core::result::Result<#ty, __ll1::ParseError>),
                self.plain(),
            ),
            Product::RecoveredValues => (
                "_recovering",
                " Parses the whole input as `{}`, going on after each error.\n\n There is no value if a fault lies outside every rule with `#[recover]`.",
                quote!((::core::option::Option<#ty>, #errors)),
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
        let (generics, contexts) = (pass.module.generics(), pass.module.context_parameters());
        let (input_type, lints) = (self.input_type(), crate::emit::lints::for_signatures());
        quote! {
            #docs
            #(#[doc = #summary])*
            #must_use
            #[allow(dead_code)]
            #lints
            pub fn #name #generics(#input: #input_type #contexts) -> #returned { #body }
        }
    }

    fn input_type(&self) -> TokenStream {
        let grammar = self.passes[0].module.grammar;
        let Lexing::Outside(lexer) = &grammar.lexing else { return text_type(grammar) };
        let (token, error) = (
            &lexer.token_type,
            lexer.error_type.clone().unwrap_or_else(|| quote!(impl ::core::fmt::Debug)),
        );
        quote!(impl ::core::iter::IntoIterator<Item = (::core::result::Result<#token, #error>, ::core::ops::Range<usize>)>)
    }

    /// The text, if there is one, and the tokens in turn.
    fn stream(&self) -> TokenStream {
        let (module, input) = (self.passes[0].module, &self.input);
        let Lexing::Outside(lexer) = &module.grammar.lexing else {
            return quote!(__ll1::Some(#input), __ll1::Lexed::new(#input));
        };
        let complaint =
            if lexer.error_type.is_some() { quote!(described) } else { quote!(debugged) };
        let kind_of = module.classifier_name();
        quote!(__ll1::None, __ll1::classified(#input, #kind_of, __ll1::#complaint))
    }

    /// Calls the start rule at `first`, leaving a value (perhaps `()`) and a position in `outcome`.
    fn call(&self, pass: &Pass, first: &TokenStream) -> TokenStream {
        let (p, at, outcome) = (&pass.module.names.parser, &pass.module.names.at, &self.outcome);
        let (function, contexts) = (pass.function_name(self.id), pass.module.context_arguments());
        let unit = match pass.decided.lowered.product {
            _ if pass.decided.lowered.grammar[self.id].has_value => None,
            Product::RecoveredValues => Some(quote!(.map(|#at| (__ll1::Some(()), #at)))),
            _ => Some(quote!(.map(|#at| ((), #at)))),
        };
        quote!(let #at = #first; let #outcome = __ll1::Rules::#function(&mut #p, #at #contexts) #unit;)
    }

    fn plain(&self) -> TokenStream {
        let (pass, input, outcome) = (&self.passes[0], &self.input, &self.outcome);
        let (p, table, index) = (&pass.module.names.parser, pass.table.path(), number(self.index));
        let parser = if pass.module.features.get().direct {
            quote!(__ll1::Parser::over(#input, __ll1::LastEnd::default(), #table))
        } else {
            let stream = self.stream();
            quote!(__ll1::Parser::reading(#stream, #table))
        };
        let call = self.call(pass, &quote!(#p.first));
        let conditions = pass.module.conditions();
        quote!(let mut #p = #parser; #call #p.demand_end(#outcome).map_err(|_| #p.error(#index, #conditions)))
    }

    /// Recovery's walk of a table over the input, and the conditions that it asks.
    fn repairer(&self, table: &TokenStream) -> TokenStream {
        let (stream, index) = (self.stream(), number(self.index));
        let conditions = self.passes[0].module.conditions();
        quote!(__ll1::Repairer::new(__ll1::Edited::new(#stream), #table, #index), #conditions)
    }

    fn replay(&self) -> TokenStream {
        let pass = &self.passes[self.passes.len() - 1];
        let (p, call) = (&pass.module.names.parser, self.call(pass, &quote!(0)));
        let repairer = self.repairer(&pass.table.path());
        let new = if pass.table.is_traced { quote!(with_checks) } else { quote!(new) };
        quote!(let mut #p = __ll1::Replay::#new(#repairer); #call)
    }

    fn recovering(&self) -> TokenStream {
        let (p, outcome, replay) =
            (&self.passes[0].module.names.parser, &self.outcome, self.replay());
        quote!(#replay #p.recovered(#outcome))
    }

    /// Valid input, which is the usual kind, is spared the work of recovery.
    fn tree(&self) -> TokenStream {
        let (pass, input, outcome) = (&self.passes[0], &self.input, &self.outcome);
        let (p, table) = (&pass.module.names.parser, pass.table.path());
        let kind = pass.module.node_kinds.of(RuleId(self.id.index()), None);
        let (root, is_hidden) = (quote!(__ll1::NodeKind::#kind), self.rule.hidden);
        let (call, replay) = (self.call(pass, &quote!(#p.first)), self.replay());
        let valid = (!pass.replays).then(|| {
            quote! {
                let mut #p = __ll1::Parser::for_tree(#input, #table);
                #call
                if #p.demand_end(#outcome).is_ok() {
                    return (#p.into_tree(#input, #root, #is_hidden), __ll1::Vec::new());
                }
                ::core::mem::drop(#p);
            }
        });
        let errors = pass.module.features.get().tree_differs.then(|| {
            let repairer = self.repairer(&Table::path_of_plain());
            quote!(#p.take_errors_from(#repairer);)
        });
        quote! {
            if let __ll1::Some(#outcome) = __ll1::refuse_if_too_large(#input, #root) {
                return #outcome;
            }
            #valid
            #replay
            #errors
            #p.into_tree(#outcome.is_ok(), #input, #root, #is_hidden)
        }
    }
}
