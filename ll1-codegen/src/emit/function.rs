//! The function of one rule, and the straight-line code of its alternatives.

use super::calls::{Call, calls_in};
use super::flow::Scope;
use super::inlining::{self, Outline};
use super::names::snake_case;
use super::{Pass, apart};
use crate::lower::Product;
use crate::model::Lexing;
use ll1_core::marked::{Op, Role, Step, Value};
use ll1_core::sorted::{Map, Set};
use ll1_core::{NonterminalId, Symbol, TerminalId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The variable that holds each value of the alternative being written.
pub(super) type Variables = Map<Value, Ident>;

/// The inside of a block.
#[derive(Default)]
pub(super) struct Code {
    pub statements: TokenStream,
    pub tail: Tail,
}

#[derive(Default)]
pub(super) enum Tail {
    /// The block is `()`, or never ends.
    #[default]
    None,
    Variable(Ident),
    Expression(TokenStream),
}

impl Code {
    pub fn of(statements: TokenStream) -> Self {
        Self { statements, tail: Tail::None }
    }

    pub fn expression(expression: TokenStream) -> Self {
        Self { statements: TokenStream::new(), tail: Tail::Expression(expression) }
    }

    /// This code after `statements`.
    pub fn after(mut self, mut statements: TokenStream) -> Self {
        statements.extend(self.statements);
        self.statements = statements;
        self
    }

    pub fn tail(&self) -> Option<TokenStream> {
        match &self.tail {
            Tail::None => None,
            Tail::Variable(name) => Some(quote!(#name)),
            Tail::Expression(expression) => Some(expression.clone()),
        }
    }

    pub fn block(self) -> TokenStream {
        let (tail, statements) = (self.tail(), self.statements);
        quote!({ #statements #tail })
    }

    /// Statements that end by binding the value to `pattern`, or just dropping it.
    pub fn bound(self, pattern: Option<TokenStream>) -> TokenStream {
        let (tail, statements) = (self.tail(), self.statements);
        match (pattern, tail) {
            (Some(pattern), Some(tail)) => quote!(#statements let #pattern = #tail;),
            (None, Some(tail)) => quote!(#statements #tail),
            (_, None) => statements,
        }
    }
}

pub(super) struct Writer<'a> {
    pub pass: &'a Pass<'a>,
    pub scope: Scope,
    counts: Map<String, usize>,
    /// The variables that hold a list and may be changed in place.
    pub lists: Set<Ident>,
    pub names_tokens: bool,
    /// Whether the function is written for small frames rather than as plainly as it can be.
    pub saves_stack: bool,
    pub outline: Outline,
}

impl Pass<'_> {
    /// The functions that the entry points lead to.
    pub fn functions(&self) -> TokenStream {
        let mut written = Map::new();
        let mut work = self.decided.lowered.grammar.starts.clone();
        while let Some(id) = work.pop() {
            written.entry(id).or_insert_with(|| {
                let (code, outline) = self.function(id, false);
                work.extend(&outline.callees);
                (code, outline)
            });
        }
        let outlines = written.iter().map(|(&id, (_, outline))| (id, outline)).collect();
        let (large, inlined) = (apart::choose(&outlines), inlining::choose(outlines));
        written.extend(large.into_iter().map(|id| (id, self.function(id, true))));
        let functions = written.iter().map(|(&id, (code, _))| {
            let label = self.function_label(id);
            let hint = inlined
                .contains(&id)
                .then(|| quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
            quote!(#label #hint #code)
        });
        let lints = super::lints::for_rules();
        quote!(#lints impl __ll1::Rules { #(#functions)* })
    }

    pub fn function_name(&self, id: NonterminalId) -> Ident {
        let prefix = match (self.decided.lowered.product, self.replays) {
            (Product::Values, _) => "rule",
            (Product::RecoveredValues, _) => "recover",
            (Product::Tree, false) => "tree",
            (Product::Tree, true) => "mend",
        };
        let rule = &self.decided.lowered.rule_of(id).identifier;
        let name = match self.decided.lowered.grammar[id].role {
            Role::Rule => format!("{prefix}_{rule}"),
            _ => format!("part{}_of_{prefix}_{rule}", id.index()),
        };
        Ident::new(&name, Span::call_site())
    }

    /// A type as this pass's variables have it.
    pub fn held(&self, ty: &TokenStream) -> TokenStream {
        match self.decided.lowered.product {
            Product::RecoveredValues => quote!(::core::option::Option<#ty>),
            _ => ty.clone(),
        }
    }

    fn function(&self, id: NonterminalId, saves_stack: bool) -> (TokenStream, Outline) {
        let names = &self.module.names;
        let (p, at, tok) = (&names.parser, &names.at, &names.tok);
        let signature = &self.decided.lowered.signatures[&id];
        let mut writer = Writer {
            pass: self,
            scope: Scope::of_function(),
            counts: Map::new(),
            lists: Set::new(),
            names_tokens: false,
            saves_stack,
            outline: Outline::default(),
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
        let (returned, value) = match (&signature.result, result) {
            (Some(ty), Some(mut result)) => {
                // A lone item of the wrong type is then an error at the rule's name.
                result.set_span(
                    result.span().located_at(self.decided.lowered.rule_of(id).place.first),
                );
                let ty = self.held(ty);
                (quote!((#ty, usize)), quote!((#result, #at)))
            }
            _ => (quote!(usize), quote!(#at)),
        };
        let import = writer.names_tokens.then(|| {
            let alias = (tok != "Tok").then(|| quote!(as #tok));
            quote!(use __ll1::Tok #alias;)
        });
        let (name, generics, parser) =
            (self.function_name(id), self.module.generics(), self.parser_type());
        let contexts = self.module.context_parameters();
        let unused = (writer.outline.size == 0 && !writer.outline.uses_parser)
            .then(|| quote!(#[allow(unused_variables)]));
        let code = quote! {
            fn #name #generics(#unused #p: &mut #parser, mut #at: usize #contexts #(, #binding #parameters: #types)*) -> __ll1::Step<#returned> {
                #import
                #body
                __ll1::Ok(#value)
            }
        };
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

    /// One alternative, to its end or to the jump that it ends in.
    pub fn alternative(&mut self, id: NonterminalId, index: usize, arguments: &[Ident]) -> Code {
        let alternative = &self.pass.decided.lowered.grammar[id].alternatives[index];
        let body = &alternative.body;
        let mut variables: Variables = (0..).map(Value).zip(arguments.iter().cloned()).collect();
        let jump = self.jump(id, index);
        let mut calls = calls_in(id, index, alternative);
        let mut statements = TokenStream::new();
        for step in &body.steps[..jump.map_or(body.steps.len(), |call| call.step)] {
            let is_used = body.uses(step.out);
            statements.extend(match step.op {
                Op::Symbol(Symbol::Terminal(token)) => {
                    self.take(token, step, is_used, &mut variables)
                }
                Op::Symbol(Symbol::Nonterminal(_)) => {
                    let call = calls.next().expect("each nonterminal is a call");
                    self.call(&call, step, is_used, &mut variables)
                }
                Op::Marker(marker) => self.mark(marker, step, is_used, &mut variables),
            });
        }
        let ending = match jump {
            Some(call) => {
                let postponed = self.postpone(&call, &variables);
                self.go_to(call.callee, &arguments_of(&body.steps[call.step], &variables))
                    .after(postponed)
            }
            None => self.finish(id, body.result.map(|value| variables[&value].clone())),
        };
        ending.after(statements)
    }

    fn take(
        &mut self,
        id: TerminalId,
        step: &Step,
        is_used: bool,
        variables: &mut Variables,
    ) -> TokenStream {
        let (names, grammar) = (&self.pass.module.names, self.pass.module.grammar);
        let (p, at, token) = (&names.parser, &names.at, self.token(id));
        self.outline.size += 1;
        if !is_used {
            return quote!(#at = #p.take(#at, #token)?;);
        }
        let name = self.fresh(&snake_case(&grammar.token(id).variant.to_string(), "token"));
        variables.insert(step.out, name.clone());
        let take = match &grammar.lexing {
            Lexing::BuiltIn(_) => quote!(#p.take_value(#at, #token)),
            Lexing::Outside(_) => {
                let unpack = self.pass.module.unpacker_name(id);
                quote!(#p.take_payload(#at, #token, #unpack))
            }
        };
        quote!(let #name; (#name, #at) = #take?;)
    }

    fn call(
        &mut self,
        call: &Call,
        step: &Step,
        is_used: bool,
        variables: &mut Variables,
    ) -> TokenStream {
        let (pass, arguments) = (self.pass, arguments_of(step, variables));
        let (p, at) = (&pass.module.names.parser, &pass.module.names.at);
        let callee = &pass.decided.lowered.grammar[call.callee];
        let (code, value) = if pass.calls.is_function(call.callee) {
            self.outline.size += 1;
            self.outline.callees.push(call.callee);
            let (function, contexts) =
                (pass.function_name(call.callee), pass.module.context_arguments());
            let invocation = quote!(Self::#function(#p, #at #contexts #(, #arguments)*));
            match is_used.then(|| self.fresh(&snake_case(&callee.name, "value"))) {
                Some(name) if self.saves_stack => {
                    (self.bind_in_place(&name, &invocation), Some(name))
                }
                Some(name) => (quote!(let #name; (#name, #at) = #invocation?;), Some(name)),
                None if callee.has_value => (quote!((_, #at) = #invocation?;), None),
                None => (quote!(#at = #invocation?;), None),
            }
        } else {
            let outer = std::mem::replace(&mut self.scope, Scope::nested());
            let written = self.region(call.callee, &arguments, is_used);
            self.scope = outer;
            written
        };
        variables.extend(value.map(|name| (step.out, name)));
        if !pass.calls.is_counted(call) {
            return code;
        }
        pass.module.require(|features| features.nesting = true);
        quote!(#p.enter(#at)?; #code #p.leave();)
    }

    /// A nonterminal written out in place, and the variable that then has its value.
    fn region(
        &mut self,
        id: NonterminalId,
        arguments: &[Ident],
        is_used: bool,
    ) -> (TokenStream, Option<Ident>) {
        let code = self.enter_scope(id, arguments);
        if !self.pass.decided.lowered.grammar[id].has_value {
            return (code.bound(None), None);
        }
        match code.tail {
            _ if !is_used => (code.bound(Some(quote!(_))), None),
            Tail::Variable(name) => (code.statements, Some(name)),
            _ => {
                let name = self.fresh("value");
                (code.bound(Some(quote!(#name))), Some(name))
            }
        }
    }
}

pub(super) fn arguments_of(step: &Step, variables: &Variables) -> Vec<Ident> {
    step.arguments.iter().map(|value| variables[value].clone()).collect()
}
