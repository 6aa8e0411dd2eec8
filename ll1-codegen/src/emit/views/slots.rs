//! The children that one alternative can give its node, with hidden rules opened up.

use super::contents::bound_name;
use super::view_types::{Class, Views};
use crate::emit::names::snake_case;
use indexmap::IndexSet;
use ll1_core::TerminalId;
use ll1_model::{Alternative, BoundItem, Count, Item, ItemKind, RuleId};
use proc_macro2::Ident;
use std::ops::Range;

/// For one alternative: how deep and how often hidden rules are opened up, and the most children.
const MAX_HIDDEN_DEPTH: usize = 8;
const MAX_OPENINGS: usize = 8192;
const MAX_SLOTS: usize = 512;

pub(super) struct Shape {
    pub slots: Vec<Slot>,
    /// Each name that is bound, with its slots.
    pub bindings: Vec<(String, Range<usize>)>,
}

impl Shape {
    pub fn new(views: &Views, alternative: &Alternative) -> Self {
        let mut flat = Flattener {
            views,
            slots: Vec::new(),
            bindings: Vec::new(),
            path: Vec::new(),
            choices: 0,
            open: Vec::new(),
            openings: 0,
        };
        flat.alternative(alternative, false);
        Self { slots: flat.slots, bindings: flat.bindings }
    }

    /// For each binding of this name that has any slots, those that it gets.
    pub fn bound_to(&self, name: &str) -> impl Iterator<Item = Vec<usize>> {
        self.bindings.iter().filter(move |(bound, _)| bound == name).map(|(_, range)| {
            let is_named = |index: usize| self.slots[index].name.is_some();
            let has_named = range.clone().any(is_named);
            let is_own = |&at: &usize| !self.slots[at].is_separator && is_named(at) == has_named;
            range.clone().filter(is_own).collect()
        })
    }

    pub fn binds(&self, name: &str, index: usize) -> bool {
        self.bindings.iter().any(|(bound, slots)| bound == name && slots.contains(&index))
    }
}

/// A place in an alternative where there can be a child.
pub(super) struct Slot {
    /// The rule or named token that it is, as a method's name.
    pub name: Option<String>,
    pub class: Class,
    pub view: Option<Ident>,
    /// The choices that lead to it, each as its number and the way taken.
    pub path: Vec<(usize, usize)>,
    pub repeats: bool,
    pub is_separator: bool,
}

impl Slot {
    pub fn excludes(&self, other: &Self) -> bool {
        let fork = self.path.iter().zip(&other.path).find(|(a, b)| a != b);
        fork.is_some_and(|(a, b)| a.0 == b.0) && !self.repeats
    }

    /// Whether there is exactly one of this whenever there is `other`.
    pub fn comes_with(&self, other: &Self) -> bool {
        !self.repeats && other.path.starts_with(&self.path)
    }
}

struct Flattener<'a> {
    views: &'a Views<'a>,
    slots: Vec<Slot>,
    bindings: Vec<(String, Range<usize>)>,
    path: Vec<(usize, usize)>,
    choices: usize,
    /// The hidden rules being opened up.
    open: Vec<RuleId>,
    openings: usize,
}

impl Flattener<'_> {
    fn alternative(&mut self, alternative: &Alternative, repeats: bool) {
        for bound in &alternative.items {
            let from = self.slots.len();
            self.item(&bound.item, repeats);
            if let Some(name) = bound_name(bound).filter(|_| from < self.slots.len()) {
                self.bindings.push((name, from..self.slots.len()));
            }
        }
    }

    fn choice(&mut self, count: usize, mut way: impl FnMut(&mut Self, usize)) {
        self.choices += 1;
        let number = self.choices;
        for index in 0..count {
            self.path.push((number, index));
            way(self, index);
            self.path.pop();
        }
    }

    fn alternatives(&mut self, alternatives: &[Alternative], owner: Option<RuleId>, repeats: bool) {
        let way = |this: &mut Self, index: usize| match owner
            .zip(alternatives[index].node_name.as_ref())
        {
            Some((rule, name)) => {
                let kind = this.views.kinds.of(rule, Some(&name.to_string())).clone();
                let class = Class { kinds: [kind.clone()].into(), ..Class::default() };
                this.push(Some(snake_case(&name.to_string(), "node")), class, Some(kind), repeats);
            }
            None => this.alternative(&alternatives[index], repeats),
        };
        if alternatives.len() == 1 { way(self, 0) } else { self.choice(alternatives.len(), way) }
    }

    fn push(&mut self, name: Option<String>, class: Class, view: Option<Ident>, repeats: bool) {
        self.slots.push(Slot {
            name,
            class,
            view,
            path: self.path.clone(),
            repeats,
            is_separator: false,
        });
    }

    fn item(&mut self, item: &Item, repeats: bool) {
        match &item.kind {
            _ if self.slots.len() >= MAX_SLOTS => {}
            ItemKind::Token(id) => {
                let token = self.views.grammar.token(*id);
                let name =
                    (!token.is_literal).then(|| snake_case(&token.written, "own") + "_token");
                self.push(name, Class { tokens: [*id].into(), ..Class::default() }, None, repeats);
            }
            ItemKind::Rule(id) => self.rule(*id, repeats),
            // A choice of literals is one child, and so can be a landmark.
            ItemKind::Group(alternatives) => match self.literals(alternatives) {
                Some(tokens) => {
                    self.push(None, Class { tokens, ..Class::default() }, None, repeats)
                }
                None => self.alternatives(alternatives, None, repeats),
            },
            ItemKind::Repeat(repeat) => self.choice(1, |this, _| {
                this.item(&repeat.item, repeats || repeat.count != Count::ZeroOrOne);
                let from = this.slots.len();
                repeat.separator.iter().for_each(|separator| this.item(&separator.item, true));
                this.slots[from..].iter_mut().for_each(|slot| slot.is_separator = true);
            }),
            ItemKind::Text(inner) | ItemKind::Spanned(inner) => self.item(inner, repeats),
        }
    }

    fn literals(&self, alternatives: &[Alternative]) -> Option<IndexSet<TerminalId>> {
        let literal = |alternative: &Alternative| match alternative.items[..] {
            [BoundItem { binding: None, item: Item { kind: ItemKind::Token(id), .. } }] => {
                self.views.grammar.token(id).is_literal.then_some(id)
            }
            _ => None,
        };
        alternatives.iter().map(literal).collect()
    }

    /// A hidden rule's children are its parent's.
    fn rule(&mut self, id: RuleId, repeats: bool) {
        let rule = self.views.grammar.rule(id);
        if let Some((class, view)) = self.views.child(id) {
            let name = snake_case(rule.template.as_ref().unwrap_or(&rule.name), "rule");
            return self.push(Some(name), class, view, repeats);
        }
        let rounds = self.open.iter().filter(|&&open| open == id).count();
        // A second round through a recursive one shows that its children repeat.
        if rounds < 2 && self.open.len() < MAX_HIDDEN_DEPTH && self.openings < MAX_OPENINGS {
            self.openings += 1;
            self.open.push(id);
            self.alternatives(&rule.alternatives, Some(id), repeats || rounds > 0);
            self.open.pop();
        }
    }
}
