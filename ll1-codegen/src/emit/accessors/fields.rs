//! The accessors of one kind of node: one for each binding, and one for each rule and named token
//! among its children. The tree stores no field names, so a binding is found by the tokens round it
//! and by how many children like it come first.

use super::slots::{Shape, Slot};
use super::views::{Class, Views};
use crate::emit::declarations::code_span;
use crate::model::{Alternative, RuleId};
use ll1_core::TerminalId;
use ll1_core::sorted::Set;
use proc_macro2::Ident;
use std::ops::Range;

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
    /// Tokens that tell the alternative from others of the same kind: one of each set.
    pub needs: Vec<Set<TerminalId>>,
    pub after: Set<TerminalId>,
    pub before: Set<TerminalId>,
    pub skip: usize,
}

impl Locator {
    /// The slots of another alternative in which it might find a child of this class.
    fn finds(&self, class: &Class, shape: &Shape) -> Vec<usize> {
        let slots = &shape.slots;
        let with = |tokens: &Set<TerminalId>| -> Vec<usize> {
            (0..slots.len()).filter(|&it| !slots[it].class.tokens.is_disjoint(tokens)).collect()
        };
        let start = if self.after.is_empty() {
            Some(0)
        } else {
            with(&self.after).first().map(|it| it + 1)
        };
        let Some(start) = start.filter(|_| self.needs.iter().all(|it| !with(it).is_empty())) else {
            return Vec::new();
        };
        let is_end = |&index: &usize| {
            let Slot { class, path, .. } = &slots[index];
            (path.is_empty() && class.kinds.is_empty() && class.tokens.is_subset(&self.before))
                || self.needs.iter().any(|it| it.is_subset(&self.before) && with(it) == [index])
        };
        let region = (start..slots.len()).take_while(|index| !is_end(index));
        let found: Vec<_> = region.filter(|&it| slots[it].class.overlaps(class)).collect();
        let repeats = found.iter().any(|&index| slots[index].repeats);
        found.into_iter().skip(if repeats { 0 } else { self.skip }).collect()
    }
}

pub(super) fn fields(views: &Views, kind: &Ident) -> Vec<Field> {
    let mut shapes = Vec::new();
    for (index, rule) in views.grammar.rules.iter().enumerate() {
        let has_kind = |alternative: &&Alternative| {
            let name = alternative.node_name.as_ref().map(ToString::to_string);
            views.kinds.of(RuleId(index), name.as_deref()) == kind
        };
        shapes.extend(rule.alternatives.iter().filter(has_kind).map(|it| Shape::new(views, it)));
    }
    let (mut fields, mut by_type) = (bound_fields(&shapes), Vec::new());
    shapes.iter().flat_map(|it| typed_fields(&it.slots)).for_each(|it| merge(&mut by_type, it));
    by_type.retain(|field| fields.iter().all(|it| it.name != field.name));
    fields.extend(by_type);
    fields
}

/// A name gets no accessor if that could give a child which is not bound to it.
fn bound_fields(shapes: &[Shape]) -> Vec<Field> {
    let (mut found, mut unclear) = (Vec::new(), Set::new());
    for (number, shape) in shapes.iter().enumerate() {
        for (name, range) in shape.bindings.iter().filter(|(_, range)| !range.is_empty()) {
            match bound_field(name, shape, range.clone()) {
                Some(field) => found.push((name, number, field)),
                None => _ = unclear.insert(name),
            }
        }
    }
    if shapes.len() > 1 {
        for (_, number, field) in &mut found {
            let shape = &shapes[*number];
            let marks = (0..shape.slots.len()).filter(|&it| shape.is_landmark(it));
            let certain = marks.map(|it| &shape.slots[it]).filter(|slot| slot.path.is_empty());
            field.locators[0].needs.extend(certain.map(|slot| slot.class.tokens.clone()));
        }
    }
    for (name, number, field) in &found {
        let namesakes = || found.iter().filter(|it| it.0 == *name);
        let mut class = Class::default();
        namesakes().for_each(|it| class.add(&it.2.class));
        let is_mistaken = |(other, shape): (usize, &Shape)| {
            let is_alike = other == *number
                || namesakes().any(|it| it.1 == other && it.2.locators == field.locators);
            !is_alike
                && field.locators[0].finds(&class, shape).iter().any(|&it| !shape.binds(name, it))
        };
        unclear.extend(shapes.iter().enumerate().any(is_mistaken).then_some(*name));
    }
    let mut fields = Vec::new();
    found.into_iter().filter(|it| !unclear.contains(it.0)).for_each(|it| merge(&mut fields, it.2));
    fields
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
fn bound_field(name: &str, shape: &Shape, range: Range<usize>) -> Option<Field> {
    let slots = &shape.slots;
    let has_node = slots[range.clone()].iter().any(|slot| slot.name.is_some());
    let is_own =
        |&index: &usize| !slots[index].is_separator && (slots[index].name.is_some() || !has_node);
    let own: Vec<usize> = range.filter(is_own).collect();
    let (first, last) = (*own.first()?, *own.last()?);
    let own: Vec<_> = own.iter().map(|&index| &slots[index]).collect();
    let is_rival =
        |slot: &&Slot| own.iter().any(|it| it.class.overlaps(&slot.class) && !slot.excludes(it));
    let opens =
        |index: usize, slot: &Slot| shape.is_landmark(index) && slots[index].comes_with(slot);
    let after = (0..first).rfind(|&index| own.iter().all(|it| opens(index, it)));
    let earlier: Vec<_> =
        slots[after.map_or(0, |index| index + 1)..first].iter().filter(is_rival).collect();
    let mut locator = Locator { skip: earlier.len(), ..Locator::default() };
    locator.after.extend(after.iter().flat_map(|&index| slots[index].class.tokens.iter().copied()));
    let later = last + 1..slots.len();
    locator.before.extend(
        later
            .clone()
            .filter(|&it| shape.is_landmark(it))
            .flat_map(|it| slots[it].class.tokens.iter().copied()),
    );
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
