//! Which type stands for each rule: a struct for one kind of node, or an enum for a rule that has
//! named alternatives or is a hidden choice.

use crate::emit::node_kinds::NodeKinds;
use indexmap::{IndexMap, IndexSet};
use ll1_core::TerminalId;
use ll1_model::{Grammar, ItemKind, RuleId};
use proc_macro2::Ident;
use quote::format_ident;

/// What one child can be.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Class {
    pub kinds: IndexSet<Ident>,
    pub tokens: IndexSet<TerminalId>,
}

impl Class {
    pub fn add(&mut self, other: &Self) {
        self.kinds.extend(other.kinds.iter().cloned());
        self.tokens.extend(other.tokens.iter().copied());
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        !self.kinds.is_disjoint(&other.kinds) || !self.tokens.is_disjoint(&other.tokens)
    }
}

pub(super) struct Views<'a> {
    pub grammar: &'a Grammar,
    pub kinds: &'a NodeKinds,
    /// For each rule that always leaves exactly one child, what that can be.
    classes: Vec<Option<Class>>,
    /// By the rule's own kind: its name, and what all its instances can be.
    enums: IndexMap<Ident, (&'a str, Class)>,
}

impl<'a> Views<'a> {
    pub fn new(grammar: &'a Grammar, kinds: &'a NodeKinds) -> Self {
        let ids = || (0..grammar.rules.len()).map(RuleId);
        let classes: Vec<_> = ids().map(|id| class_of(grammar, kinds, id)).collect();
        let mut enums = IndexMap::new();
        for (id, class) in ids().zip(&classes) {
            let rule = grammar.rule(id);
            let is_choice =
                rule.hidden || rule.alternatives.iter().any(|it| it.node_name.is_some());
            if let Some(class) = class.as_ref().filter(|class| is_choice && !class.kinds.is_empty())
            {
                let name = rule.template.as_deref().unwrap_or(&rule.name);
                enums
                    .entry(kinds.of(id, None).clone())
                    .or_insert((name, Class::default()))
                    .1
                    .add(class);
            }
        }
        Self { grammar, kinds, classes, enums }
    }

    pub fn enums(&self) -> impl Iterator<Item = (&Ident, &str, &Class)> {
        self.enums.iter().map(|(name, (rule, class))| (name, *rule, class))
    }

    /// A kind's name, unless the enum of its rule has that.
    pub fn struct_name(&self, kind: &Ident) -> Ident {
        let mut name = kind.clone();
        while self.enums.contains_key(&name)
            || (name != *kind && self.kinds.all.iter().any(|it| it.0 == name))
        {
            name = format_ident!("{name}Node");
        }
        name
    }

    pub fn leaves_one_child(&self, rule: RuleId) -> bool {
        self.classes[rule.0].is_some()
    }

    /// The one child that a rule leaves, and its type unless that is a token.
    pub fn child(&self, rule: RuleId) -> Option<(Class, Option<Ident>)> {
        let class = self.classes[rule.0].clone()?;
        let view = (!class.kinds.is_empty()).then(|| self.kinds.of(rule, None).clone());
        Some((class, view))
    }
}

fn class_of(grammar: &Grammar, kinds: &NodeKinds, rule: RuleId) -> Option<Class> {
    let (mut class, mut seen, mut work) = (Class::default(), IndexSet::from([rule]), vec![rule]);
    while let Some(id) = work.pop() {
        for alternative in &grammar.rule(id).alternatives {
            let name = alternative.node_name.as_ref().map(ToString::to_string);
            if name.is_some() || !grammar.rule(id).hidden {
                class.kinds.insert(kinds.of(id, name.as_deref()).clone());
                continue;
            }
            let [only] = &alternative.items[..] else { return None };
            match only.item.kind {
                ItemKind::Token(token) => _ = class.tokens.insert(token),
                ItemKind::Rule(inner) => work.extend(seen.insert(inner).then_some(inner)),
                _ => return None,
            }
        }
    }
    Some(class)
}
