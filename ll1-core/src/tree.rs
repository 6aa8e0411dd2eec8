//! Derivation trees.

use crate::{Grammar, ProductionId, Symbol, TerminalId};

/// A derivation tree, stored flat in preorder: no depth overflows the stack when it is built,
/// walked, compared or dropped. A node is known by its index in [`Tree::nodes`]; the root is 0.
///
/// ```
/// use ll1_core::{Grammar, Origin, Symbol, Tree};
///
/// // S -> a S | ε
/// let mut grammar = Grammar::new();
/// let (a, s) = (grammar.add_terminal("a"), grammar.add_nonterminal("S"));
/// let body = vec![Symbol::Terminal(a), Symbol::Nonterminal(s)];
/// let more = grammar.add_production(s, body, Origin::new(0));
/// let done = grammar.add_production(s, vec![], Origin::new(1));
///
/// let tree = Tree::from_leftmost(&grammar, &[more, more, done]).unwrap();
/// assert_eq!(tree.terminals().collect::<Vec<_>>(), [a, a]);
/// assert_eq!(tree.bracketed(&grammar), "S(a S(a S()))");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    nodes: Vec<Node>,
}

/// One node of a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// Its label.
    pub symbol: Symbol,
    /// The production that expands it; `None` for a terminal. One with an empty body gives a node
    /// without children.
    pub production: Option<ProductionId>,
    /// The index of its parent; `None` for the root.
    pub parent: Option<usize>,
    /// The number of its ancestors.
    pub depth: usize,
    /// The number of nodes in its subtree, itself included.
    pub size: usize,
}

impl Tree {
    /// The tree of a leftmost derivation: the productions in the order that a top-down parser
    /// applies them. `None` unless they derive a string of terminals from the first one's head.
    pub fn from_leftmost(grammar: &Grammar, derivation: &[ProductionId]) -> Option<Self> {
        let root = grammar.production(*derivation.first()?).head;
        let mut unused = derivation.iter();
        let mut nodes = Vec::new();
        let mut pending = vec![(Symbol::Nonterminal(root), None, 0)];
        while let Some((symbol, parent, depth)) = pending.pop() {
            let mut node = Node { symbol, production: None, parent, depth, size: 1 };
            if let Symbol::Nonterminal(head) = symbol {
                let id = *unused.next().filter(|&&id| grammar.production(id).head == head)?;
                let children = grammar.production(id).body.iter().rev();
                pending.extend(children.map(|&child| (child, Some(nodes.len()), depth + 1)));
                node.production = Some(id);
            }
            nodes.push(node);
        }
        for index in (1..nodes.len()).rev() {
            let Node { parent, size, .. } = nodes[index];
            nodes[parent?].size += size;
        }
        unused.next().is_none().then_some(Self { nodes })
    }

    /// The tree of the productions in the order that they end, children before their parent, as a
    /// bottom-up parser reduces them. `None` unless they make exactly one tree.
    pub fn from_reductions(grammar: &Grammar, reductions: &[ProductionId]) -> Option<Self> {
        let mut children = Vec::with_capacity(reductions.len());
        let mut roots: Vec<usize> = Vec::new();
        for (index, &id) in reductions.iter().enumerate() {
            let body = &grammar.production(id).body;
            let count = body.iter().filter_map(|symbol| symbol.nonterminal()).count();
            children.push(roots.split_off(roots.len().checked_sub(count)?));
            roots.push(index);
        }
        if roots.len() != 1 {
            return None;
        }
        let mut leftmost = Vec::with_capacity(reductions.len());
        while let Some(index) = roots.pop() {
            leftmost.push(reductions[index]);
            roots.extend(children[index].iter().rev());
        }
        Self::from_leftmost(grammar, &leftmost)
    }

    /// Every node, each before its children and these from left to right.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The indices of a node's children, from left to right.
    pub fn children(&self, index: usize) -> impl Iterator<Item = usize> + '_ {
        let end = index + self.nodes[index].size;
        let within = move |child: usize| (child < end).then_some(child);
        std::iter::successors(within(index + 1), move |&child| {
            within(child + self.nodes[child].size)
        })
    }

    /// The productions of the leftmost derivation.
    pub fn leftmost(&self) -> impl Iterator<Item = ProductionId> + '_ {
        self.nodes.iter().filter_map(|node| node.production)
    }

    /// The sentence that the tree derives.
    pub fn terminals(&self) -> impl Iterator<Item = TerminalId> + '_ {
        self.nodes.iter().filter_map(|node| node.symbol.terminal())
    }

    /// The tree on one line, with each node's children in parentheses after its name.
    pub fn bracketed(&self, grammar: &Grammar) -> String {
        let (mut text, mut open) = (String::new(), 0);
        for (index, node) in self.nodes.iter().enumerate() {
            text.push_str(&")".repeat(open - node.depth));
            if node.parent.is_some_and(|parent| parent + 1 != index) {
                text.push(' ');
            }
            text.push_str(grammar.symbol_name(node.symbol));
            open = node.depth;
            if node.production.is_some() {
                text.push('(');
                open += 1;
            }
        }
        text + &")".repeat(open)
    }
}
