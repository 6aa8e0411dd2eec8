//! Checks that each value that is wanted is there, and that each binding is of use.

use super::Faults;
use super::scope::{Scope, Symbol};
use crate::read::ast::{Alternative, Item, ItemKind, Rule};
use crate::read::node::Node;
use indexmap::IndexSet;
use ll1_model::Diagnostic;
use std::collections::HashMap;

pub(super) fn check(scope: &Scope, faults: &mut Faults) {
    let mut walk = Walk { scope, rule: 0, wanted_parameters: IndexSet::new(), found: Vec::new() };
    // Whether an argument's value is wanted depends on the template, which may pass it on again.
    loop {
        let known = walk.wanted_parameters.len();
        walk.found.clear();
        (0..scope.file.rules.len()).for_each(|index| walk.rule(index));
        if walk.wanted_parameters.len() == known {
            break;
        }
    }
    walk.found.into_iter().for_each(|diagnostic| faults.report(diagnostic));
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    Wanted,
    Dropped,
}

impl Value {
    fn wanted_if(condition: bool) -> Self {
        if condition { Self::Wanted } else { Self::Dropped }
    }
}

struct Walk<'a> {
    scope: &'a Scope<'a>,
    /// The index of the rule being walked.
    rule: usize,
    /// Pairs of a template and a parameter whose value it uses.
    wanted_parameters: IndexSet<(usize, usize)>,
    found: Vec<Diagnostic>,
}

fn has_value(alternative: &Alternative) -> bool {
    alternative.action.is_some() || alternative.items.len() == 1
}

impl Walk<'_> {
    fn is_tree(&self) -> bool {
        self.scope.file.attributes.tree.is_some()
    }

    fn rule(&mut self, index: usize) {
        self.rule = index;
        let Rule { name, ty, alternatives, .. } = &self.scope.file.rules[index];
        let value = Value::wanted_if(ty.is_some());
        self.alternatives(alternatives, value, &format!("`{}` has a type", name.text));
    }

    /// `reason` says why the value is wanted.
    fn alternatives(&mut self, alternatives: &[Alternative], value: Value, reason: &str) {
        for alternative in alternatives {
            let lacks_action = value == Value::Wanted && !has_value(alternative);
            if lacks_action {
                self.found.push(missing_action(alternative, reason));
            }
            if !self.is_tree() || alternative.action.is_some() {
                self.bindings(alternative, lacks_action);
            }
            for bound in &alternative.items {
                let is_wanted = match alternative.action {
                    Some(_) => {
                        bound.binding.as_ref().is_some_and(|pattern| !pattern.nodes[0].is_word("_"))
                    }
                    None => value == Value::Wanted && !lacks_action,
                };
                self.item(&bound.item, Value::wanted_if(is_wanted));
            }
        }
    }

    fn item(&mut self, item: &Item, value: Value) {
        match &item.kind {
            ItemKind::Literal(_) => {}
            ItemKind::Name(name, arguments) => {
                let symbol = self.scope.look_up(&name.text, &self.scope.file.rules[self.rule]);
                if let (Some(Symbol::Parameter(index)), Value::Wanted) = (symbol, value) {
                    self.wanted_parameters.insert((self.rule, index));
                }
                for (index, argument) in arguments.iter().enumerate() {
                    let is_wanted = matches!(symbol, Some(Symbol::Rule(template))
                        if self.wanted_parameters.contains(&(template, index)));
                    self.item(argument, Value::wanted_if(is_wanted));
                }
            }
            ItemKind::Group(alternatives) => {
                let binds = |a: &Alternative| a.items.iter().any(|bound| bound.binding.is_some());
                let is_unit = !alternatives.iter().all(has_value)
                    && alternatives
                        .iter()
                        .all(|a| a.action.is_none() && (self.is_tree() || !binds(a)));
                let value = if is_unit { Value::Dropped } else { value };
                self.alternatives(alternatives, value, "the value of its group is used");
            }
            ItemKind::Repeat(repeat) => {
                self.item(&repeat.item, value);
                repeat.separator.iter().for_each(|item| self.item(item, Value::Dropped));
            }
            ItemKind::Text(inner) => self.item(inner, Value::Dropped),
            ItemKind::Spanned(inner) => self.item(inner, value),
        }
    }

    fn bindings(&mut self, alternative: &Alternative, lacks_action: bool) {
        let patterns = alternative.items.iter().filter_map(|bound| bound.binding.as_ref());
        let variables: Vec<Node> = patterns.flat_map(|pattern| pattern.variables()).collect();
        let mut first_places = HashMap::new();
        for variable in &variables {
            let name = name_of(variable);
            if let Some(&first) = first_places.get(name) {
                let message = format!("`{name}` is bound twice in one alternative");
                self.found.push(
                    Diagnostic::error("duplicate-binding", message)
                        .label(variable.place, "")
                        .label(first, "first bound here"),
                );
            }
            first_places.entry(name).or_insert(variable.place);
        }
        let is_idle =
            alternative.action.is_none() && !lacks_action && first_places.len() == variables.len();
        if let Some(variable) = variables.iter().find(|v| is_idle && !name_of(v).starts_with('_')) {
            let message =
                format!("`{}` is bound, but there is no action to use it", name_of(variable));
            self.found.push(
                Diagnostic::warning("unused-binding", message)
                    .label(variable.place, "")
                    .help("remove the binding, or end its alternative with an action"),
            );
        }
    }
}

fn name_of(variable: &Node) -> &str {
    variable.word().unwrap_or_default().trim_start_matches("r#")
}

fn missing_action(alternative: &Alternative, reason: &str) -> Diagnostic {
    Diagnostic::error("missing-action", "this alternative needs an action")
        .label(alternative.place, "")
        .note(format!("{reason}, and only a lone item passes its value on"))
        .help("end it with `{ value }`")
}
