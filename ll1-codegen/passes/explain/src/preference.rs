//! Finds, sets and clears the `#[prefer]` of an alternative or a repetition.

use super::precedence::unwrapped;
use ll1_core::{NonterminalId, Origin};
use ll1_decide::lower::{Lowered, SourceKind};
use ll1_model::{Alternative, Item, ItemKind, Place, Repeat, RuleId};
use std::ptr;

/// Its attribute, if it has one.
pub(super) fn of(source: SourceKind) -> Option<Place> {
    match source {
        SourceKind::Alternative(alternative) => alternative.prefer,
        SourceKind::More(repeat) => repeat.prefer,
        SourceKind::NoMore(_) | SourceKind::NoOperator => None,
    }
}

/// The productions whose `#[prefer]` makes an alternative of `head` win. Where a rewrite has hidden
/// which, all those of its rule.
pub(super) fn behind(lowered: &Lowered, head: NonterminalId, winner: usize) -> Vec<Origin> {
    let winner = &lowered.grammar[head].alternatives[winner];
    let source = lowered.source(winner.origin);
    if of(source.kind).is_some() && !winner.merged {
        return vec![winner.origin];
    }
    let rules = [source.rule, RuleId(lowered.grammar[head].owner.index())];
    let sources = (0..).map(Origin::new).zip(&lowered.sources);
    let own = sources.filter(|(_, it)| rules.contains(&it.rule) && of(it.kind).is_some());
    own.map(|(origin, _)| origin).collect()
}

/// The first production that has the very attribute that this one has.
pub(super) fn first_bearer(lowered: &Lowered, origin: Origin) -> Origin {
    let repetition = |kind| match kind {
        SourceKind::Alternative(it) => leading_repetition(it).map(ptr::from_ref),
        SourceKind::More(it) => Some(ptr::from_ref(it)),
        SourceKind::NoMore(_) | SourceKind::NoOperator => None,
    };
    let Some(own) = repetition(lowered.source(origin).kind) else { return origin };
    let first = lowered.sources.iter().position(|it| repetition(it.kind) == Some(own));
    first.map_or(origin, Origin::new)
}

/// An attribute at the start of an alternative is read as being on this too.
fn leading_repetition(alternative: &Alternative) -> Option<&Repeat> {
    match unwrapped(&alternative.items.first()?.item) {
        ItemKind::Repeat(repeat) => Some(repeat),
        _ => None,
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
        let leading = leading_repetition(original);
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
