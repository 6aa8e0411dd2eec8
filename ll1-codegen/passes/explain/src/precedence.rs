//! The levels that a fix gives to the operators of a rule that has none.

use ll1_model::{Alternative, Fixity, Grammar, Item, ItemKind, Operator, RuleId};

/// The inside of its attribute.
pub(super) fn spelled(operator: Operator) -> String {
    let name = match operator.fixity {
        Fixity::Left => "left",
        Fixity::Right => "right",
        Fixity::Nonassoc => "nonassoc",
        Fixity::Prefix => "prefix",
        Fixity::Postfix => "postfix",
    };
    format!("{name}({})", operator.level)
}

/// Whether the rule has operators that compete for an operand, an operand, and no precedence yet.
pub(super) fn wants_precedence(model: &Grammar, id: RuleId) -> bool {
    let (operators, alternatives) = (operators(model, id), &model.rule(id).alternatives);
    let has_other_than = |fixity| operators.iter().any(|(_, operator)| operator.fixity != fixity);
    let is_just_itself =
        |it: &Alternative| matches!(&it.items[..], [only] if is_rule(&only.item, id));
    has_other_than(Fixity::Prefix)
        && has_other_than(Fixity::Postfix)
        && operators.len() < alternatives.len()
        && alternatives.iter().all(|it| it.operator.is_none() && !is_just_itself(it))
}

/// The alternatives with the rule itself at an end, by index. As is usual, later infix operators
/// bind tighter, prefix ones tighter still, and postfix ones most.
pub(super) fn operators(model: &Grammar, id: RuleId) -> Vec<(usize, Operator)> {
    let alternatives = &model.rule(id).alternatives;
    let fixity = |alternative: &Alternative| {
        let [first, .., last] = &alternative.items[..] else { return None };
        match (is_rule(&first.item, id), is_rule(&last.item, id)) {
            (true, true) => Some(Fixity::Left),
            (false, true) => Some(Fixity::Prefix),
            (true, false) => Some(Fixity::Postfix),
            (false, false) => None,
        }
    };
    let infix_levels = alternatives.iter().filter(|it| fixity(it) == Some(Fixity::Left)).count();
    let (mut operators, mut infix_level) = (Vec::new(), 0);
    for (index, alternative) in alternatives.iter().enumerate() {
        let Some(fixity) = fixity(alternative) else { continue };
        infix_level += usize::from(fixity == Fixity::Left);
        let level = match fixity {
            Fixity::Prefix => infix_levels + 1,
            Fixity::Postfix => infix_levels + 2,
            _ => infix_level,
        };
        let level = u32::try_from(level).unwrap_or(u32::MAX);
        operators.push((index, Operator { fixity, level, place: alternative.place }));
    }
    operators
}

fn is_rule(item: &Item, id: RuleId) -> bool {
    matches!(unwrapped(item), ItemKind::Rule(used) if *used == id)
}

/// The item without any `$` and `@`.
pub(super) fn unwrapped(item: &Item) -> &ItemKind {
    match &item.kind {
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => unwrapped(inner),
        kind => kind,
    }
}
