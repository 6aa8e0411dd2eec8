//! Text that is equal for two items exactly if they were written alike, Rust and all.

use ll1_model::{Alternative, BoundItem, Item, ItemKind, Repeat};

pub(super) fn of_alternative(alternative: &Alternative) -> String {
    let bound = |it: &BoundItem| {
        let binding = it.binding.as_ref().map(ToString::to_string).unwrap_or_default();
        format!("{binding}:{} ", of_item(&it.item))
    };
    let items: String = alternative.items.iter().map(bound).collect();
    match &alternative.action {
        Some(action) => format!("{items}{{{} {}}}", action.is_fallible, action.code.tokens),
        None => items,
    }
}

pub(super) fn of_repeat(repeat: &Repeat) -> String {
    let collection = repeat.collection.as_ref().map(ToString::to_string).unwrap_or_default();
    let separator =
        repeat.separator.as_ref().map(|it| format!("{} {}", of_item(&it.item), it.may_trail));
    let (item, count) = (of_item(&repeat.item), repeat.count as u8);
    format!("[{item} {count} {} {} <{collection}>]", repeat.lazy, separator.unwrap_or_default())
}

fn of_item(item: &Item) -> String {
    match &item.kind {
        ItemKind::Token(id) => format!("token{}", id.index()),
        ItemKind::Rule(id) => format!("rule{}", id.0),
        ItemKind::Group(alternatives) => {
            format!("({})", alternatives.iter().map(of_alternative).collect::<Vec<_>>().join("|"))
        }
        ItemKind::Repeat(repeat) => of_repeat(repeat),
        ItemKind::Text(inner) => format!("${}", of_item(inner)),
        ItemKind::Spanned(inner) => format!("@{}", of_item(inner)),
    }
}
