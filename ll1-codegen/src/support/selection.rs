//! How a typed view finds the children that an accessor stands for.

use super::{Element, Node, NodeKind, Tok};

/// The children after one of some tokens and before one of others, but for the first few.
pub struct Place {
    pub after: &'static [Tok],
    pub before: &'static [Tok],
    pub skip: usize,
}

impl<'tree> Node<'tree> {
    /// The children of these kinds, at the first of `places` that has any.
    pub(super) fn select(
        self,
        nodes: &'static [NodeKind],
        tokens: &'static [Tok],
        places: &'static [Place],
    ) -> impl Iterator<Item = Element<'tree>> {
        let is_one_of = |child: &Element<'_>, kinds: &[Tok]| {
            child.token().is_some_and(|it| kinds.contains(&it.kind()))
        };
        let at = move |place: &'static Place| {
            self.children_with_tokens()
                .skip_while(move |child| !place.after.is_empty() && !is_one_of(child, place.after))
                .take_while(move |child| !is_one_of(child, place.before))
                .filter(move |child| {
                    is_one_of(child, tokens)
                        || child.node().is_some_and(|it| nodes.contains(&it.kind()))
                })
                .skip(place.skip)
        };
        places.iter().map(at).find(|found| found.clone().next().is_some()).into_iter().flatten()
    }
}
