//! Long loops that many rules lead into. A copy in each rule's function would make the code
//! quadratic in the grammar, so one function has the loop and is told where to begin.

use super::calls::{Call, Calls};
use super::code::Code;
use super::function::Writer;
use crate::emit::number;
use indexmap::IndexMap;
use ll1_core::NonterminalId;
use ll1_core::marked::Role;
use ll1_decide::Decided;
use proc_macro2::Ident;
use quote::quote;

/// While the copies of a loop come to no more nonterminals than this, they are easier to read.
const MAX_COPIED: usize = 48;

/// The rules that share one function, which is that of the first. They have the same type.
#[derive(Default)]
pub(in crate::emit) struct SharedLoops {
    groups: Vec<Vec<NonterminalId>>,
    /// For each of those rules, its group and its place in it.
    places: IndexMap<NonterminalId, (usize, usize)>,
}

impl SharedLoops {
    pub fn new(decided: &Decided, calls: &Calls, all: &[Call]) -> Self {
        let grammar = &decided.lowered.grammar;
        let mut is_called = vec![false; grammar.ids().len()];
        let callees = all.iter().filter(|call| !calls.stays_in_loop(call)).map(|call| call.callee);
        callees.chain(grammar.starts.iter().copied()).for_each(|id| is_called[id.index()] = true);
        let mut shared = Self::default();
        for members in calls.loops.members.iter().filter(|members| members.len() > 1) {
            let mut by_type = IndexMap::<_, Vec<_>>::new();
            for id in members.iter().map(|&index| NonterminalId::new(index)) {
                if is_called[id.index()] && grammar[id].role == Role::Rule {
                    let ty = decided.lowered.signatures[&id].result.as_ref();
                    by_type.entry(ty.map(ToString::to_string)).or_default().push(id);
                }
            }
            let is_large = |rules: &Vec<_>| (rules.len() - 1) * members.len() > MAX_COPIED;
            for rules in by_type.into_values().filter(is_large) {
                let group = shared.groups.len();
                shared.places.extend(rules.iter().enumerate().map(|(at, &id)| (id, (group, at))));
                shared.groups.push(rules);
            }
        }
        shared
    }

    /// The rules that `id` shares a function with, and its place among them.
    pub fn of(&self, id: NonterminalId) -> Option<(&[NonterminalId], usize)> {
        self.places.get(&id).map(|&(group, place)| (&self.groups[group][..], place))
    }
}

impl Writer<'_> {
    /// Jumps to the rule whose place is in `selector`.
    pub fn begin_at(&mut self, selector: &Ident, rules: &[NonterminalId]) -> Code {
        let arms = rules.iter().enumerate().map(|(place, &id)| {
            let (place, body) = (number(place), self.go_to(id, &[]).block());
            quote!(#place => #body)
        });
        let arms: Vec<_> = arms.collect();
        Code::expression(quote!(match #selector { #(#arms)* _ => ::core::unreachable!(), }))
    }
}
