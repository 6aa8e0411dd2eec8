//! Adds the actions and drops the bindings that it takes for a grammar's Rust to be well typed.

use crate::grammar::{Choice, Count, Grammar, Item, Type};

/// Also labels the new actions, counting them in `actions`. A copy keeps the label of its original.
pub fn make_well_typed(grammar: &mut Grammar, actions: &mut usize) {
    let rules = grammar.rules.iter().map(|rule| rule.body.ty).collect();
    let mut typing = Typing { rules, actions };
    grammar.rules.iter_mut().for_each(|rule| typing.mend(&mut rule.body));
}

struct Typing<'a> {
    rules: Vec<Type>,
    actions: &'a mut usize,
}

fn name(ty: Type) -> String {
    format!("{ty:?}")
}

impl Typing<'_> {
    fn mend(&mut self, choice: &mut Choice) {
        for alternative in &mut choice.alternatives {
            let groups = alternative.items.iter_mut().flat_map(|bound| bound.item.groups());
            groups.for_each(|group| self.mend(group));
            let passes_value_on = matches!(&alternative.items[..],
                [only] if self.type_of(&only.item) == Some(name(choice.ty)));
            if choice.ty != Type::Unit && !passes_value_on {
                alternative.action.get_or_insert_default();
            }
            if let Some(action) = alternative.action.as_mut().filter(|it| it.label == 0) {
                *self.actions += 1;
                action.label = *self.actions;
            }
            for bound in &mut alternative.items {
                bound.is_bound &=
                    alternative.action.is_some() && self.type_of(&bound.item).is_some();
            }
        }
    }

    /// `None` if a group in it has alternatives of different types, or of which only some have
    /// a value.
    fn type_of(&self, item: &Item) -> Option<String> {
        Some(match item {
            Item::Token(_) | Item::Text(_) => "Text".to_owned(),
            Item::Rule(rule) => name(self.rules[*rule]),
            Item::Spanned(inner) => format!("Spanned<{}>", self.type_of(inner)?),
            Item::Repeat(repeat) if repeat.count == Count::Optional => {
                format!("Option<{}>", self.type_of(&repeat.item)?)
            }
            Item::Repeat(repeat) => format!("Vec<{}>", self.type_of(&repeat.item)?),
            Item::Group(choice) if !choice.has_value() => {
                let has_no_action = choice.alternatives.iter().all(|it| it.action.is_none());
                has_no_action.then(|| name(Type::Unit))?
            }
            Item::Group(choice) => {
                let mut types = choice.alternatives.iter().map(|it| match it.action {
                    Some(_) => Some(name(choice.ty)),
                    None => self.type_of(&it.items[0].item),
                });
                let first = types.next()??;
                types.all(|other| other.as_ref() == Some(&first)).then_some(first)?
            }
        })
    }
}
