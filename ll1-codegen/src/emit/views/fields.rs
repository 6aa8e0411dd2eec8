//! The accessors of one kind of node: one for each binding, and one for each rule and named token
//! among its children.

use super::automaton::Automaton;
use super::contents::Contents;
use super::slots::{Shape, Slot};
use super::trials::{Productions, has_two_readings};
use super::view_types::{Class, Views};
use super::{expansion, landmarks};
use crate::emit::declarations::code_span;
use indexmap::IndexSet;
use ll1_model::{Alternative, RuleId};
use proc_macro2::Ident;

pub(super) struct Field {
    /// The binding, rule or token that it is for.
    pub name: String,
    pub method: String,
    pub doc: String,
    pub class: Class,
    /// Its type, unless that is a plain node or token.
    pub view: Option<Ident>,
    pub is_list: bool,
    /// Whether other children can be of its class too, so that it takes the automaton to find it.
    pub is_matched: bool,
}

pub(super) fn fields(
    views: &Views,
    contents: &Contents,
    productions: Productions,
    kind: &Ident,
) -> (Vec<Field>, Automaton) {
    let rules = alternatives_of(views, kind);
    let alternatives = rules.iter().flat_map(|(_, alternatives)| alternatives);
    let shapes: Vec<_> = alternatives.map(|it| Shape::new(views, it)).collect();
    let automaton = expansion::automaton(views, contents, &rules, None);
    let (mut fields, mut by_type) = (Vec::new(), Vec::new());
    shapes.iter().flat_map(|it| typed_fields(&it.slots)).for_each(|it| merge(&mut by_type, it));
    let names: IndexSet<_> = automaton.children().flat_map(|child| child.bindings.keys()).collect();
    for name in names {
        let mut field = bound_field(name, &automaton, &shapes);
        match by_type.iter().position(|it| it.name == *name) {
            None => {}
            Some(rival) if landmarks::stands_out(name, &shapes) => _ = by_type.remove(rival),
            Some(rival) if !field.is_matched && field.class == by_type[rival].class => continue,
            Some(_) => field.method.push('_'),
        }
        fields.push(field);
    }
    fields.extend(by_type);
    if fields.iter().any(|it| it.is_matched) && has_two_readings(&automaton) {
        return (fields, expansion::automaton(views, contents, &rules, Some(productions)));
    }
    (fields, automaton)
}

/// The alternatives that make a node of this kind, rule by rule.
fn alternatives_of<'a>(views: &Views<'a>, kind: &Ident) -> Vec<(RuleId, Vec<&'a Alternative>)> {
    let mut rules = Vec::new();
    for (index, rule) in views.grammar.rules.iter().enumerate() {
        let has_kind = |alternative: &&Alternative| {
            let name = alternative.node_name.as_ref().map(ToString::to_string);
            views.kinds.of(RuleId(index), name.as_deref()) == kind
        };
        let alternatives: Vec<_> = rule.alternatives.iter().filter(has_kind).collect();
        rules.extend((!alternatives.is_empty()).then_some((RuleId(index), alternatives)));
    }
    rules
}

impl Field {
    fn over(name: &str, doc: String, children: &[(&Class, &Option<Ident>)], is_list: bool) -> Self {
        let mut class = Class::default();
        children.iter().for_each(|child| class.add(child.0));
        let view =
            children[0].1.clone().filter(|_| children.iter().all(|it| it.1 == children[0].1));
        let is_taken =
            matches!(name, "cast" | "node" | "gen") || syn::parse_str::<Ident>(name).is_err();
        let method = if is_taken { format!("{name}_") } else { name.to_owned() };
        Self { name: name.to_owned(), method, doc, class, view, is_list, is_matched: false }
    }
}

fn bound_field(name: &str, automaton: &Automaton, shapes: &[Shape]) -> Field {
    let own = automaton.children().filter_map(|it| Some((&it.class, it.bindings.get(name)?)));
    // In a recursive hidden rule a binding is a list, even if only one round can reach it.
    let repeats = |shape: &Shape| shape.bound_to(name).flatten().any(|it| shape.slots[it].repeats);
    let is_list = automaton.counts(name)[0] > 1 || shapes.iter().any(repeats);
    let doc = format!(" What is bound to {}.", code_span(name));
    let field = Field::over(name, doc, &own.collect::<Vec<_>>(), is_list);
    let mut others = automaton.children().filter(|it| !it.bindings.contains_key(name));
    Field { is_matched: others.any(|it| it.class.overlaps(&field.class)), ..field }
}

fn typed_fields(slots: &[Slot]) -> impl Iterator<Item = Field> {
    slots.iter().enumerate().filter_map(|(index, slot)| {
        let is_first = slots[..index].iter().all(|it| it.name != slot.name);
        let name = slot.name.as_ref().filter(|_| is_first)?;
        let alike: Vec<_> = slots.iter().filter(|it| it.name == slot.name).collect();
        let is_list = (alike.iter().enumerate())
            .any(|(i, a)| a.repeats || alike[..i].iter().any(|b| !a.excludes(b)));
        let children: Vec<_> = alike.iter().map(|it| (&it.class, &it.view)).collect();
        Some(Field::over(name, format!(" Its {} children.", code_span(name)), &children, is_list))
    })
}

fn merge(fields: &mut Vec<Field>, new: Field) {
    let Some(old) = fields.iter_mut().find(|it| it.name == new.name) else {
        return fields.push(new);
    };
    old.class.add(&new.class);
    old.is_list |= new.is_list;
    old.view.take_if(|view| new.view.as_ref() != Some(view));
}
