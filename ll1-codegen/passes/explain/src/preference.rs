//! Finds, sets and clears the `#[prefer]` of an alternative or a repetition.

use super::precedence::unwrapped;
use ll1_decide::lower::SourceKind;
use ll1_model::{Alternative, Item, ItemKind, Place};
use std::ptr;

/// Its attribute, if it has one.
pub(super) fn of(source: SourceKind) -> Option<Place> {
    match source {
        SourceKind::Alternative(alternative) => alternative.prefer,
        SourceKind::More(repeat) => repeat.prefer,
        SourceKind::NoMore(_) | SourceKind::NoOperator => None,
    }
}

/// Walks both, and gives `attribute` to what stands in `copies` as `target` does in `originals`.
pub(super) fn set(
    originals: &[Alternative],
    copies: &mut [Alternative],
    target: SourceKind,
    attribute: Option<Place>,
) {
    for (original, copy) in originals.iter().zip(copies) {
        // At the start of an alternative, the attribute is read as being on a leading repetition
        // too.
        let leading = original.items.first().and_then(|first| match unwrapped(&first.item) {
            ItemKind::Repeat(repeat) => Some(&**repeat),
            _ => None,
        });
        let is_at_start = match target {
            SourceKind::Alternative(it) => ptr::eq(it, original),
            SourceKind::More(it) => leading.is_some_and(|leading| ptr::eq(it, leading)),
            SourceKind::NoMore(_) | SourceKind::NoOperator => false,
        };
        if is_at_start && originals.len() > 1 {
            copy.prefer = attribute;
        }
        let target = leading.filter(|_| is_at_start).map_or(target, SourceKind::More);
        for (original, copy) in original.items.iter().zip(&mut copy.items) {
            set_within(&original.item, &mut copy.item, target, attribute);
        }
    }
}

fn set_within(original: &Item, copy: &mut Item, target: SourceKind, attribute: Option<Place>) {
    match (&original.kind, &mut copy.kind) {
        (ItemKind::Group(originals), ItemKind::Group(copies)) => {
            set(originals, copies, target, attribute);
        }
        (ItemKind::Text(original), ItemKind::Text(copy))
        | (ItemKind::Spanned(original), ItemKind::Spanned(copy)) => {
            set_within(original, copy, target, attribute);
        }
        (ItemKind::Repeat(repeat), ItemKind::Repeat(copy)) => {
            if matches!(target, SourceKind::More(it) if ptr::eq(it, &**repeat)) {
                copy.prefer = attribute;
            }
            set_within(&repeat.item, &mut copy.item, target, attribute);
            if let (Some(original), Some(copy)) = (&repeat.separator, &mut copy.separator) {
                set_within(&original.item, &mut copy.item, target, attribute);
            }
        }
        _ => {}
    }
}
