//! What an item holds, at any depth of groups and hidden rules.

use super::view_types::Views;
use crate::emit::names::snake_case;
use ll1_model::{Alternative, BoundItem, Item, ItemKind, RuleId};
use proc_macro2::TokenTree;

/// The name of a binding as a method, unless its pattern has none.
pub(super) fn bound_name(bound: &BoundItem) -> Option<String> {
    let TokenTree::Ident(name) = bound.binding.clone()?.into_iter().last()? else { return None };
    Some(snake_case(name.to_string().trim_start_matches("r#"), "")).filter(|it| !it.is_empty())
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Holds {
    /// A child that is a rule or a named token, and no separator.
    pub named_child: bool,
    pub binding: bool,
}

pub(super) struct Contents<'a> {
    views: &'a Views<'a>,
    rules: Vec<Holds>,
}

impl<'a> Contents<'a> {
    pub fn new(views: &'a Views<'a>) -> Self {
        let rules = &views.grammar.rules;
        let mut contents = Self { views, rules: vec![Holds::default(); rules.len()] };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, rule) in rules.iter().enumerate().rev() {
                let mut holds = if rule.hidden {
                    contents.choice(&rule.alternatives)
                } else {
                    Holds::default()
                };
                holds.named_child |= views.leaves_one_child(RuleId(index));
                has_grown |= std::mem::replace(&mut contents.rules[index], holds) != holds;
            }
        }
        contents
    }

    pub fn item(&self, item: &Item) -> Holds {
        match &item.kind {
            ItemKind::Token(id) => {
                Holds { named_child: !self.views.grammar.token(*id).is_literal, binding: false }
            }
            ItemKind::Rule(id) => self.rules[id.0],
            ItemKind::Group(alternatives) => self.choice(alternatives),
            ItemKind::Repeat(repeat) => {
                let mut holds = self.item(&repeat.item);
                holds.binding |= repeat.separator.iter().any(|it| self.item(&it.item).binding);
                holds
            }
            ItemKind::Text(inner) | ItemKind::Spanned(inner) => self.item(inner),
        }
    }

    fn choice(&self, alternatives: &[Alternative]) -> Holds {
        let mut holds = Holds::default();
        for alternative in alternatives {
            if alternative.node_name.is_some() {
                holds.named_child = true;
                continue;
            }
            for bound in &alternative.items {
                let inner = self.item(&bound.item);
                holds.named_child |= inner.named_child;
                holds.binding |= inner.binding || bound.binding.is_some();
            }
        }
        holds
    }
}
