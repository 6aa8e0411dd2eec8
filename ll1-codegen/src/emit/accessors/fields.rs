//! The accessors of one kind of node: one for each binding, and one for each rule and named token
//! among its children. The tree stores no field names, so a binding is found by the tokens round it
//! and by how many children like it come first.

use super::views::{Class, Views};
use crate::emit::declarations::code_span;
use crate::emit::names::snake_case;
use crate::model::{Alternative, BoundItem, Count, Item, ItemKind, RuleId};
use ll1_core::TerminalId;
use proc_macro2::{Ident, TokenTree};
use std::collections::BTreeSet;
use std::ops::Range;

/// How deep hidden rules are opened up, and the most children looked at for one alternative.
const MAX_HIDDEN_DEPTH: usize = 8;
const MAX_SLOTS: usize = 512;

pub(super) struct Field {
    pub name: String,
    pub doc: String,
    pub class: Class,
    /// Its type, unless that is a plain node or token.
    pub view: Option<Ident>,
    pub is_list: bool,
    /// One for each way in which the node's alternatives place it.
    pub locators: Vec<Locator>,
}

/// Among the children after one of some tokens and before one of others, all but the first few.
#[derive(Default, PartialEq)]
pub(super) struct Locator {
    pub after: BTreeSet<TerminalId>,
    pub before: BTreeSet<TerminalId>,
    pub skip: usize,
}

/// A place in an alternative where there can be a child.
struct Slot {
    /// The rule or named token that it is, as a method's name.
    name: Option<String>,
    class: Class,
    view: Option<Ident>,
    /// The choices that lead to it, each as its number and the way taken.
    path: Vec<(usize, usize)>,
    repeats: bool,
    is_separator: bool,
}

impl Slot {
    fn excludes(&self, other: &Self) -> bool {
        let fork = self.path.iter().zip(&other.path).find(|(a, b)| a != b);
        fork.is_some_and(|(a, b)| a.0 == b.0) && !self.repeats
    }

    /// Whether there is exactly one of this whenever there is `other`.
    fn comes_with(&self, other: &Self) -> bool {
        !self.repeats && other.path.starts_with(&self.path)
    }
}

pub(super) fn fields(views: &Views, kind: &Ident) -> Vec<Field> {
    let (mut bound, mut by_type) = (Vec::new(), Vec::new());
    for (index, rule) in views.grammar.rules.iter().enumerate() {
        let has_kind = |alternative: &&Alternative| {
            let name = alternative.node_name.as_ref().map(ToString::to_string);
            views.kinds.of(RuleId(index), name.as_deref()) == kind
        };
        for alternative in rule.alternatives.iter().filter(has_kind) {
            let mut flat = Flattener {
                views,
                slots: Vec::new(),
                bindings: Vec::new(),
                path: Vec::new(),
                choices: 0,
                open: Vec::new(),
            };
            flat.alternative(alternative, false);
            for (name, range) in &flat.bindings {
                bound_field(name, &flat.slots, range.clone())
                    .into_iter()
                    .for_each(|it| merge(&mut bound, it));
            }
            typed_fields(&flat.slots).for_each(|it| merge(&mut by_type, it));
        }
    }
    by_type.retain(|field: &Field| bound.iter().all(|it: &Field| it.name != field.name));
    bound.extend(by_type);
    bound
}

fn merge(fields: &mut Vec<Field>, new: Field) {
    let Some(old) = fields.iter_mut().find(|it| it.name == new.name) else {
        return fields.push(new);
    };
    old.class.add(&new.class);
    old.is_list |= new.is_list;
    old.view.take_if(|view| new.view.as_ref() != Some(view));
    for locator in new.locators {
        if !old.locators.contains(&locator) {
            old.locators.push(locator);
        }
    }
}

fn field_over(name: &str, doc: String, slots: &[&Slot], locator: Locator) -> Field {
    let mut class = Class::default();
    slots.iter().for_each(|slot| class.add(&slot.class));
    let view =
        slots[0].view.clone().filter(|view| slots.iter().all(|it| it.view.as_ref() == Some(view)));
    let is_list = slots
        .iter()
        .enumerate()
        .any(|(i, a)| a.repeats || slots[..i].iter().any(|b| !a.excludes(b)));
    let is_taken =
        matches!(name, "cast" | "node" | "gen") || syn::parse_str::<Ident>(name).is_err();
    let name = if is_taken { format!("{name}_") } else { name.to_owned() };
    Field { name, doc, class, view, is_list, locators: vec![locator] }
}

fn typed_fields(slots: &[Slot]) -> impl Iterator<Item = Field> {
    slots.iter().filter_map(|slot| {
        let alike: Vec<_> = slots.iter().filter(|it| it.name == slot.name).collect();
        let name = slot.name.as_ref()?;
        Some(field_over(
            name,
            format!(" Its {} children.", code_span(name)),
            &alike,
            Locator::default(),
        ))
    })
}

/// `None` if the children of the binding cannot be told from others like them.
fn bound_field(name: &str, slots: &[Slot], range: Range<usize>) -> Option<Field> {
    let has_node = slots[range.clone()].iter().any(|slot| slot.name.is_some());
    let is_own =
        |&index: &usize| !slots[index].is_separator && (slots[index].name.is_some() || !has_node);
    let own: Vec<usize> = range.filter(is_own).collect();
    let (first, last) = (*own.first()?, *own.last()?);
    let own: Vec<_> = own.iter().map(|&index| &slots[index]).collect();
    let is_landmark = |index: usize| {
        let slot = &slots[index];
        let alike = slots.iter().filter(|other| other.class.overlaps(&slot.class)).count();
        slot.class.kinds.is_empty() && !slot.repeats && alike == 1
    };
    let is_rival =
        |slot: &&Slot| own.iter().any(|it| it.class.overlaps(&slot.class) && !slot.excludes(it));
    let opens = |index: usize, slot: &Slot| is_landmark(index) && slots[index].comes_with(slot);
    let after = (0..first).rfind(|&index| own.iter().all(|it| opens(index, it)));
    let earlier: Vec<_> =
        slots[after.map_or(0, |index| index + 1)..first].iter().filter(is_rival).collect();
    let mut locator = Locator { skip: earlier.len(), ..Locator::default() };
    locator.after.extend(after.iter().flat_map(|&index| &slots[index].class.tokens));
    let later = last + 1..slots.len();
    locator
        .before
        .extend(later.clone().filter(|&it| is_landmark(it)).flat_map(|it| &slots[it].class.tokens));
    let is_certain = own.len() == 1
        && !own[0].repeats
        && own[0].path.len() == after.map_or(0, |it| slots[it].path.len());
    let mut later_rivals = later.filter(|&index| is_rival(&&slots[index]));
    let is_clear = earlier.iter().all(|rival| own.iter().all(|it| rival.comes_with(it)))
        && (is_certain
            || later_rivals
                .all(|rival| (last + 1..rival).any(|index| opens(index, &slots[rival]))));
    is_clear
        .then(|| field_over(name, format!(" What is bound to {}.", code_span(name)), &own, locator))
}

struct Flattener<'a> {
    views: &'a Views<'a>,
    slots: Vec<Slot>,
    bindings: Vec<(String, Range<usize>)>,
    path: Vec<(usize, usize)>,
    choices: usize,
    /// The hidden rules being opened up.
    open: Vec<RuleId>,
}

impl Flattener<'_> {
    fn alternative(&mut self, alternative: &Alternative, repeats: bool) {
        for bound in &alternative.items {
            let from = self.slots.len();
            self.item(&bound.item, repeats);
            if let Some(TokenTree::Ident(name)) = bound.binding.clone().into_iter().flatten().last()
            {
                let name = snake_case(name.to_string().trim_start_matches("r#"), "");
                self.bindings.extend((!name.is_empty()).then_some((name, from..self.slots.len())));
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

    fn literals(&self, alternatives: &[Alternative]) -> Option<BTreeSet<TerminalId>> {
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
        if rounds < 2 && self.open.len() < MAX_HIDDEN_DEPTH {
            self.open.push(id);
            self.alternatives(&rule.alternatives, Some(id), repeats || rounds > 0);
            self.open.pop();
        }
    }
}
