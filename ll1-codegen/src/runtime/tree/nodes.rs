//! The lossless tree as its users see it.

use super::{Input, Leaf, NO_NODE, NodeKind, Notes, Range, Record, Tok, Vec};

/// Every byte of an input, under the rules that matched it.
#[derive(Clone)]
pub struct Tree<'input> {
    pub(crate) input: &'input Input,
    pub(crate) leaves: Vec<Leaf>,
    pub(crate) nodes: Vec<Record>,
    /// The numbers of the nodes that recovery made up, ascending, and what each stands for.
    pub(crate) missing: Vec<(usize, ElementKind)>,
    // if noted_productions
    pub(crate) notes: Notes,
}

impl Tree<'_> {
    /// The node that covers the whole input.
    #[must_use]
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: self.nodes.len() - 1 }
    }

    /// Every leaf in order, skipped text included: together they spell the input.
    #[must_use]
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'_>> + ExactSizeIterator + Clone {
        self.root().tokens()
    }

    /// The leaf that holds the byte at `offset`.
    #[must_use]
    pub fn token_at(&self, offset: usize) -> Option<Token<'_>> {
        self.token(self.leaves.partition_point(|leaf| leaf.end as usize <= offset))
    }

    fn token(&self, index: usize) -> Option<Token<'_>> {
        (index < self.leaves.len()).then_some(Token { tree: self, index })
    }

    fn node(&self, index: u32) -> Option<Node<'_>> {
        (index != NO_NODE).then_some(Node { tree: self, index: index as usize })
    }

    fn offset_of(&self, leaf: usize) -> usize {
        leaf.checked_sub(1).map_or(0, |before| self.leaves[before].end as usize)
    }
}

/// What one rule matched, or a stretch that recovery made up or passed over.
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    tree: &'tree Tree<'tree>,
    index: usize,
}

impl<'tree> Node<'tree> {
    fn record(self) -> &'tree Record {
        &self.tree.nodes[self.index]
    }

    // if noted_productions
    pub(crate) fn notes(self) -> &'tree Notes {
        &self.tree.notes
    }

    pub(crate) fn leaves(self) -> Range<usize> {
        self.record().start as usize..self.record().end as usize
    }

    /// Its rule, the name of its alternative, or `Error`.
    #[must_use]
    pub fn kind(self) -> NodeKind {
        self.record().kind
    }

    /// For an `Error` node that recovery made up, the token or node that it stands for.
    #[must_use]
    pub fn missing(self) -> Option<ElementKind> {
        let found = self.tree.missing.binary_search_by_key(&self.index, |&(index, _)| index);
        Some(self.tree.missing[found.ok()?].1)
    }

    /// Its bytes, from its first token to its last. Only the root also has the skipped text round it.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.tree.offset_of(self.leaves().start)..self.tree.offset_of(self.leaves().end)
    }

    /// The input that it covers.
    #[must_use]
    pub fn text(self) -> &'tree Input {
        &self.tree.input[self.span()]
    }

    /// The node that it is a child of.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        self.tree.node(self.record().parent)
    }

    /// Its parent's next child node.
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        self.tree.node(self.record().next_sibling)
    }

    /// Its parent's previous child node.
    #[must_use]
    pub fn previous_sibling(self) -> Option<Self> {
        let before = self.tree.node(self.record().subtree.checked_sub(1)?)?;
        (before.record().parent == self.record().parent).then_some(before)
    }

    /// Its child nodes, in order.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        core::iter::successors(self.tree.node(self.record().first_child), |it| it.next_sibling())
    }

    /// Its child nodes and the leaves between them, in order.
    pub fn children_with_tokens(self) -> impl Iterator<Item = Element<'tree>> + Clone {
        let (mut leaves, mut children) = (self.leaves(), self.children().peekable());
        core::iter::from_fn(move || {
            match children.next_if(|it| it.leaves().start <= leaves.start) {
                Some(child) => {
                    leaves.start = leaves.start.max(child.leaves().end);
                    Some(Element::Node(child))
                }
                None => leaves.next().map(|index| Element::Token(Token { tree: self.tree, index })),
            }
        })
    }

    /// Itself, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        core::iter::successors(Some(self), |it| it.parent())
    }

    /// Itself and every node under it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        core::iter::successors(Some(self), move |node| {
            let mut climb = node.ancestors().take_while(|it| it.index != self.index);
            node.children().next().or_else(|| climb.find_map(Self::next_sibling))
        })
    }

    /// Every leaf under it, skipped text included.
    #[must_use]
    pub fn tokens(
        self,
    ) -> impl DoubleEndedIterator<Item = Token<'tree>> + ExactSizeIterator + Clone {
        self.leaves().map(move |index| Token { tree: self.tree, index })
    }
}

/// A leaf: a token, skipped text, or text that is no token.
#[derive(Clone, Copy)]
pub struct Token<'tree> {
    tree: &'tree Tree<'tree>,
    index: usize,
}

impl<'tree> Token<'tree> {
    /// Which token it is, or `Skipped` or `Invalid`.
    #[must_use]
    pub fn kind(self) -> Tok {
        self.tree.leaves[self.index].kind
    }

    /// Its bytes.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.tree.offset_of(self.index)..self.tree.offset_of(self.index + 1)
    }

    /// The input that it covers.
    #[must_use]
    pub fn text(self) -> &'tree Input {
        &self.tree.input[self.span()]
    }

    /// The innermost node that covers it.
    #[must_use]
    pub fn parent(self) -> Node<'tree> {
        let (tree, leaf) = (self.tree, self.index);
        let index = tree.nodes.partition_point(|node| node.end as usize <= leaf);
        Node { tree, index }
            .ancestors()
            .find(|it| it.leaves().contains(&leaf))
            .unwrap_or(tree.root())
    }

    /// The leaf after it.
    #[must_use]
    pub fn next_token(self) -> Option<Self> {
        self.tree.token(self.index + 1)
    }

    /// The leaf before it.
    #[must_use]
    pub fn previous_token(self) -> Option<Self> {
        self.tree.token(self.index.checked_sub(1)?)
    }
}

/// A child of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element<'tree> {
    /// A node.
    Node(Node<'tree>),
    /// A leaf.
    Token(Token<'tree>),
}

/// What a child of a node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ElementKind {
    /// A node of this kind.
    Node(NodeKind),
    /// A leaf of this kind.
    Token(Tok),
}

impl<'tree> Element<'tree> {
    pub(crate) fn leaf_after(self) -> usize {
        match self {
            Self::Node(node) => node.leaves().end,
            Self::Token(token) => token.index + 1,
        }
    }

    /// The kind of the node or leaf.
    #[must_use]
    pub fn kind(self) -> ElementKind {
        match self {
            Self::Node(node) => ElementKind::Node(node.kind()),
            Self::Token(token) => ElementKind::Token(token.kind()),
        }
    }

    /// The node, if it is one.
    #[must_use]
    pub fn node(self) -> Option<Node<'tree>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    /// The leaf, if it is one.
    #[must_use]
    pub fn token(self) -> Option<Token<'tree>> {
        if let Self::Token(token) = self { Some(token) } else { None }
    }

    /// Its bytes.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(token) => token.span(),
        }
    }

    /// The input that it covers.
    #[must_use]
    pub fn text(self) -> &'tree Input {
        match self {
            Self::Node(node) => Node::text(node),
            Self::Token(token) => Token::text(token),
        }
    }
}

impl<'tree> From<Node<'tree>> for Element<'tree> {
    fn from(node: Node<'tree>) -> Self {
        Self::Node(node)
    }
}

impl<'tree> From<Token<'tree>> for Element<'tree> {
    fn from(token: Token<'tree>) -> Self {
        Self::Token(token)
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl PartialEq for Token<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl Eq for Token<'_> {}

impl core::hash::Hash for Node<'_> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        state.write_usize(self.index);
    }
}

impl core::hash::Hash for Token<'_> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        state.write_usize(self.index);
    }
}
