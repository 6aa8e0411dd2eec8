//! Items in the grammar's own notation, without bindings or actions.

use ll1_model::{Alternative, Count, Grammar, Item, ItemKind, Repeat};

/// Longer groups are cut short, so that nested ones do not fill every label.
const MAX_GROUP_CHARS: usize = 48;

/// Its items, or `()`.
pub fn describe_alternative(grammar: &Grammar, alternative: &Alternative) -> String {
    let items: Vec<_> =
        alternative.items.iter().map(|it| describe_item(grammar, &it.item)).collect();
    if items.is_empty() { "()".into() } else { items.join(" ") }
}

pub(super) fn describe_item(grammar: &Grammar, item: &Item) -> String {
    match &item.kind {
        ItemKind::Token(id) => grammar.token(*id).written.clone(),
        ItemKind::Rule(id) => grammar.rule(*id).name.clone(),
        ItemKind::Group(alternatives) => {
            let each: Vec<_> =
                alternatives.iter().map(|it| describe_alternative(grammar, it)).collect();
            let inside = each.join(" | ");
            match inside.char_indices().nth(MAX_GROUP_CHARS) {
                Some((cut, _)) => {
                    format!("({} ...)", inside[..cut].rsplit_once(' ').map_or("", |(head, _)| head))
                }
                None => format!("({inside})"),
            }
        }
        ItemKind::Repeat(repeat) => {
            let element = describe_item(grammar, &repeat.item);
            let sign = match repeat.count {
                Count::ZeroOrOne => "?",
                Count::ZeroOrMore => "*",
                Count::OneOrMore => "+",
            };
            let Some(separator) = &repeat.separator else { return format!("{element}{sign}") };
            let trail = if separator.may_trail { "?" } else { "" };
            format!("({element} {sign}{sign}{trail} {})", describe_item(grammar, &separator.item))
        }
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => describe_item(grammar, inner),
    }
}

/// What can come after a list's first element.
pub(super) fn describe_rest(grammar: &Grammar, repeat: &Repeat) -> String {
    let element = describe_item(grammar, &repeat.item);
    match &repeat.separator {
        Some(separator) => format!("({} {element})*", describe_item(grammar, &separator.item)),
        None => format!("{element}*"),
    }
}
