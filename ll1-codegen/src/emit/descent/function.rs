//! The function of one rule.

use super::arm_closures;
use super::flow::Scope;
use super::inlining::{self, Outline};
use crate::emit::Pass;
use indexmap::{IndexMap, IndexSet};
use ll1_core::marked::Role;
use ll1_core::{NonterminalId, TerminalId};
use ll1_decide::lower::Product;
use ll1_model::Lexing;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

pub(in crate::emit) struct Writer<'a> {
    pub pass: &'a Pass<'a>,
    pub scope: Scope,
    counts: IndexMap<String, usize>,
    /// The variables that hold a list and may be changed in place.
    pub lists: IndexSet<Ident>,
    pub names_tokens: bool,
    /// Whether the function is written for small frames rather than as plainly as it can be.
    pub saves_stack: bool,
    pub outline: Outline,
    /// Whether values come out of a generic enum here, perhaps before rustc has seen what goes in.
    pub lacks_types: bool,
    /// In the function of a shared loop, where to begin, until the code for that is written.
    pub selector: Option<Ident>,
}

impl Pass<'_> {
    /// The functions that the entry points lead to.
    pub fn functions(&self) -> TokenStream {
        let mut written = IndexMap::new();
        let mut work = self.decided.lowered.grammar.starts.clone();
        while let Some(id) = work.pop() {
            written.entry(id).or_insert_with(|| {
                let (code, outline) = self.function(id, false);
                work.extend(&outline.callees);
                (code, outline)
            });
        }
        written.sort_keys();
        let outlines = written.iter().map(|(&id, (_, outline))| (id, outline)).collect();
        let (large, inlined) = (arm_closures::choose(&outlines), inlining::choose(outlines));
        written.extend(large.into_iter().map(|id| (id, self.function(id, true))));
        let functions = written.iter().map(|(&id, (code, _))| {
            let label = self.function_label(id);
            let hint = inlined
                .contains(&id)
                .then(|| quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
            quote!(#label #hint #code)
        });
        let lints = crate::emit::lints::for_rules();
        quote!(#lints impl __ll1::Rules { #(#functions)* })
    }

    pub fn function_name(&self, id: NonterminalId) -> Ident {
        let prefix = match self.decided.lowered.product {
            Product::Values => "rule",
            Product::RecoveredValues => "recover",
            Product::Tree => "tree",
        };
        let rule = &self.decided.lowered.rule_of(id).identifier;
        let name = match self.decided.lowered.grammar[id].role {
            Role::Rule => format!("{prefix}_{rule}"),
            _ => format!("part{}_of_{prefix}_{rule}", id.index()),
        };
        Ident::new(&name, Span::call_site())
    }

    /// `value`, placed so that an error in its type points at the name of the rule of `id`.
    pub fn blamed_on_rule(&self, id: NonterminalId, mut value: Ident) -> Ident {
        value.set_span(value.span().located_at(self.decided.lowered.rule_of(id).place.first));
        value
    }

    /// A type as this pass's variables have it.
    pub fn held(&self, ty: &TokenStream) -> TokenStream {
        match self.decided.lowered.product {
            Product::RecoveredValues => quote!(::core::option::Option<#ty>),
            _ => ty.clone(),
        }
    }

    /// The function of `id`, after that of its shared loop if it is the first rule there.
    fn function(&self, id: NonterminalId, saves_stack: bool) -> (TokenStream, Outline) {
        let Some((rules, place)) = self.calls.shared.of(id) else {
            return self.function_with_body(id, &self.function_name(id), None, saves_stack);
        };
        let (names, place) = (&self.module.names, crate::emit::number(place));
        let (p, at, contexts) = (&names.parser, &names.at, self.module.context_arguments());
        let shared = format_ident!("loop_of_{}", self.function_name(rules[0]));
        let head = self.function_head(id, &self.function_name(id), &quote!(#p), &quote!());
        let own = quote!(#head { Self::#shared(#p, #at #contexts, #place) });
        if id != rules[0] {
            return (own, Outline { size: 1, callees: vec![rules[0]], ..Outline::default() });
        }
        let (code, outline) =
            self.function_with_body(id, &shared, Some(names.get("first")), saves_stack);
        (quote!(#code #own), outline)
    }

    /// The signature, with `parser` as its first parameter's pattern and `more` after the usual ones.
    fn function_head(
        &self,
        id: NonterminalId,
        name: &Ident,
        parser: &TokenStream,
        more: &TokenStream,
    ) -> TokenStream {
        let result = self.decided.lowered.signatures[&id].result.as_ref().map(|ty| self.held(ty));
        let returned = result.map_or(quote!(usize), |ty| quote!((#ty, usize)));
        let (at, generics, ty) =
            (&self.module.names.at, self.module.generics(), self.parser_type());
        let contexts = self.module.context_parameters();
        quote!(fn #name #generics(#parser: &mut #ty, mut #at: usize #contexts #more) -> __ll1::Step<#returned>)
    }

    fn function_with_body(
        &self,
        id: NonterminalId,
        name: &Ident,
        selector: Option<Ident>,
        saves_stack: bool,
    ) -> (TokenStream, Outline) {
        let names = &self.module.names;
        let (p, at, tok) = (&names.parser, &names.at, &names.tok);
        let signature = &self.decided.lowered.signatures[&id];
        let mut writer = Writer {
            pass: self,
            scope: Scope::of_function(),
            counts: IndexMap::new(),
            lists: IndexSet::new(),
            names_tokens: false,
            saves_stack,
            outline: Outline::default(),
            lacks_types: false,
            selector: selector.clone(),
        };
        let parameters = writer.parameters_of(id);
        // Apart from an operator loop, only the parts of a list have a parameter: the list so far.
        let takes_list = !self.decided.lowered.grammar[id].sealed;
        writer.lists.extend(parameters.iter().filter(|_| takes_list).cloned());
        let binding = vec![takes_list.then(|| quote!(mut)); parameters.len()];
        let types = signature
            .parameters
            .iter()
            .map(|ty| ty.as_ref().map_or(quote!(usize), |ty| self.held(ty)));
        let (body, result) = writer.region(id, &parameters, signature.result.is_some());
        let result = result.map(|result| self.blamed_on_rule(id, result));
        let value = result.map_or(quote!(#at), |result| quote!((#result, #at)));
        let import = writer.names_tokens.then(|| {
            let alias = (tok != "Tok").then(|| quote!(as #tok));
            quote!(use __ll1::Tok #alias;)
        });
        let unused = (writer.outline.size == 0 && !writer.outline.uses_parser)
            .then(|| quote!(#[allow(unused_variables)]));
        let selector = selector.iter();
        let more = quote!(#(, #binding #parameters: #types)* #(, #selector: usize)*);
        let head = self.function_head(id, name, &quote!(#unused #p), &more);
        let code = quote!(#head { #import #body __ll1::Ok(#value) });
        (code, writer.outline)
    }

    fn parser_type(&self) -> TokenStream {
        let lexing = &self.module.grammar.lexing;
        match (lexing, self.replays, self.decided.lowered.product) {
            (Lexing::BuiltIn(_), true, _) => quote!(__ll1::Replay<'input>),
            (Lexing::BuiltIn(_), _, Product::Tree) => {
                quote!(__ll1::Parser<__ll1::Direct<'input, __ll1::Growing>>)
            }
            (Lexing::BuiltIn(modes), ..) if modes.len() == 1 => {
                quote!(__ll1::Parser<__ll1::Direct<'input>>)
            }
            (Lexing::BuiltIn(_), ..) => {
                quote!(__ll1::Parser<__ll1::Stream<'input, (), __ll1::Lexed<'input>>>)
            }
            (Lexing::Outside(lexer), replays, _) => {
                let token = &lexer.token_type;
                let source = quote!(impl ::core::iter::Iterator<Item = __ll1::Lexeme<#token>>);
                if replays {
                    quote!(__ll1::Replay<'input, #token>)
                } else {
                    quote!(__ll1::Parser<__ll1::Stream<'input, #token, #source>>)
                }
            }
        }
    }
}

impl Writer<'_> {
    /// A name that nothing else in the function has.
    pub fn fresh(&mut self, stem: &str) -> Ident {
        let count = self.counts.entry(stem.to_owned()).or_insert(0);
        *count += 1;
        let joint = if stem.starts_with(char::is_uppercase) { "" } else { "_" };
        self.pass.module.names.get(&format!("{stem}{joint}{count}"))
    }

    /// New variables for the parameters of a nonterminal.
    pub fn parameters_of(&mut self, id: NonterminalId) -> Vec<Ident> {
        let count = self.pass.decided.lowered.grammar[id].parameters;
        (0..count).map(|_| self.fresh("held")).collect()
    }

    pub fn token(&mut self, id: TerminalId) -> TokenStream {
        self.names_tokens = true;
        let (tok, grammar) = (&self.pass.module.names.tok, self.pass.module.grammar);
        if id == TerminalId::END {
            return quote!(#tok::End);
        }
        let variant = &grammar.token(id).variant;
        quote!(#tok::#variant)
    }
}
