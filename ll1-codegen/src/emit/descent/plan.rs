//! What must be known of all the functions in a set before any one of them is written.

use super::calls::Calls;
use super::framing::Framing;

use super::layout::Layout;
use super::part_names::PartNames;
use super::slots::{Slot, Type};
use crate::emit::names::camel_case;
use crate::emit::{Module, Pass};
use indexmap::IndexMap;
use ll1_core::NonterminalId;
use ll1_core::marked::Role;
use ll1_decide::Decided;
use ll1_decide::lower::Product;
use ll1_model::{Action, Lexing};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::cell::RefCell;
use std::rc::Rc;

pub(in crate::emit) struct FunctionPlan<'a> {
    pub(super) layout: Layout<'a>,
    pub(super) words: PartNames<'a>,
    /// What a rule's function is called: `rule_exp`, `tree_exp` or `recover_exp`.
    prefix: &'static str,
    /// Each is made when it is first needed.
    function_names: RefCell<IndexMap<NonterminalId, Ident>>,
    pub(super) rings: RefCell<IndexMap<NonterminalId, Rc<Framing>>>,
    pub(super) action_functions: RefCell<IndexMap<*const Action, Ident>>,
    /// The alias of the parser's type.
    parser: Ident,
}

impl<'a> FunctionPlan<'a> {
    pub fn new(module: &Module, decided: &'a Decided<'a>, calls: &'a Calls) -> Self {
        let (prefix, parser) = match decided.lowered.product {
            Product::Values => ("rule", "Parser"),
            Product::RecoveredValues => ("recover", "Replay"),
            Product::Tree => ("tree", "TreeParser"),
        };
        Self {
            layout: Layout::new(decided, calls),
            words: PartNames::new(decided),
            prefix,
            function_names: RefCell::default(),
            rings: RefCell::default(),
            action_functions: RefCell::default(),
            parser: module.names.item(&[parser.to_owned(), format!("Own{parser}")]),
        }
    }
}

impl Pass<'_> {
    pub(super) fn function_name(&self, id: NonterminalId) -> Ident {
        let (names, rule) = (&self.module.names, self.decided.lowered.rule_of(id));
        let name = || match self.decided.lowered.grammar[id].role {
            Role::Rule => names.get(&format!("{}_{}", self.plan.prefix, rule.identifier)),
            _ => self.part_name(id, &self.plan.words.of_nonterminal(id)),
        };
        self.plan.function_names.borrow_mut().entry(id).or_insert_with(name).clone()
    }

    /// A new name for a function that is a part of `id`'s rule: `stat_while`, `tree_stat_while`.
    pub(super) fn part_name(&self, id: NonterminalId, words: &[String]) -> Ident {
        let stem = self.stem(id);
        self.module.names.item(&words.iter().map(|it| format!("{stem}_{it}")).collect::<Vec<_>>())
    }

    /// The name of the function of `id`, less the prefix of a plain rule's.
    pub(super) fn function_stem(&self, id: NonterminalId) -> String {
        match self.decided.lowered.grammar[id].role {
            Role::Rule => self.stem(id),
            _ => self.function_name(id).to_string(),
        }
    }

    /// A new name for the function of an action: `build_stat_numeric_for`.
    pub(super) fn action_name(&self, action: &Action) -> Ident {
        let verb = if self.recovers() { "rebuild" } else { "build" };
        self.module.names.item(&[format!("{verb}_{}", self.plan.words.of_action(action))])
    }

    /// A new name for an enum of `id`'s rule: `StatRest`, `TreeStatRest`.
    pub(super) fn enum_name(&self, id: NonterminalId, ending: &str) -> Ident {
        self.module.names.item(&[camel_case(&self.stem(id)) + ending])
    }

    fn stem(&self, id: NonterminalId) -> String {
        let rule = &self.decided.lowered.rule_of(id).identifier;
        match self.decided.lowered.product {
            Product::Values => rule.clone(),
            _ => format!("{}_{rule}", self.plan.prefix),
        }
    }

    pub(super) fn recovers(&self) -> bool {
        self.decided.lowered.product == Product::RecoveredValues
    }

    /// The type of a variable for the slot. Under recovery any value can be missing.
    pub(super) fn type_of(&self, slot: &Slot) -> Option<TokenStream> {
        match &slot.ty {
            Type::Position => Some(quote!(usize)),
            Type::Named(named) => Some(self.held(&named.1)),
            Type::Open | Type::Inferred => None,
        }
    }

    pub(super) fn held(&self, ty: &TokenStream) -> TokenStream {
        let option = self.recovers().then(|| self.module.names.import("Option"));
        option.map_or_else(|| ty.clone(), |option| quote!(#option<#ty>))
    }

    /// What a function returns that gives this, if anything, and the next position.
    pub(super) fn step_type(&self, value: Option<TokenStream>) -> TokenStream {
        let step = self.module.names.import("Step");
        value.map_or(quote!(#step<usize>), |value| quote!(#step<(#value, usize)>))
    }

    /// The type of `p`, and the alias that it needs.
    pub(super) fn parser_type(&self) -> (TokenStream, Option<TokenStream>) {
        let ty = match (&self.module.grammar.lexing, self.replays, self.decided.lowered.product) {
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
                let ty = match replays {
                    true => quote!(__ll1::Replay<'input, #token>),
                    false => quote!(__ll1::Parser<__ll1::Stream<'input, #token, #source>>),
                };
                return (ty, None);
            }
        };
        let alias = &self.plan.parser;
        (quote!(#alias<'input>), Some(quote!(type #alias<'input> = #ty;)))
    }
}
