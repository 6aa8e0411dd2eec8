//! How a typed view finds the children that an accessor stands for. What recovery made up keeps
//! its place, so that a missing token does not shift the children round it.

use super::{Element, ElementKind, Node, NodeKind, Tok};

/// The children after one of some tokens and before one of others, but for the first few.
pub struct Place {
    /// It applies to nodes that have a token of each of these sets.
    pub needs: &'static [&'static [Tok]],
    pub after: &'static [Tok],
    pub before: &'static [Tok],
    pub skip: usize,
}

impl Element<'_> {
    fn missing(self) -> Option<ElementKind> {
        self.node()?.missing()
    }

    fn counts_as(self, nodes: &[NodeKind], tokens: &[Tok]) -> bool {
        match self.missing().unwrap_or(self.kind()) {
            ElementKind::Node(kind) => nodes.contains(&kind),
            ElementKind::Token(kind) => tokens.contains(&kind),
        }
    }
}

impl<'tree> Node<'tree> {
    /// The children of these kinds, at the first of `places` that has any; `None` for one made up.
    pub(super) fn select(
        self,
        nodes: &'static [NodeKind],
        tokens: &'static [Tok],
        places: &'static [Place],
    ) -> impl Iterator<Item = Option<Element<'tree>>> {
        let has = move |set: &&[Tok]| self.children_with_tokens().any(|it| it.counts_as(&[], set));
        let at = move |place: &'static Place| {
            let mut children = self.children_with_tokens();
            if !place.after.is_empty() {
                children.find(|child| child.counts_as(&[], place.after));
            }
            children
                .take_while(move |child| !child.counts_as(&[], place.before))
                .filter(move |child| child.counts_as(nodes, tokens))
                .skip(place.skip)
        };
        let mut found = places.iter().filter(|place| place.needs.iter().all(has)).map(at);
        let children = found.find(|it| it.clone().next().is_some()).into_iter().flatten();
        children.map(|child| child.missing().is_none().then_some(child))
    }
}
