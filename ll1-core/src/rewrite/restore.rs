//! Turning a tree of the rewritten grammar back into a tree of the given one.
//!
//! Every new production carries a [`Recipe`] that says how to write one of its nodes with older
//! productions. Undoing the newest first walks the tree back through the rewrite, step by step.

use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use super::MAX_RESTORED_NODES;
use crate::limit::Budget;
use crate::{Grammar, NonterminalId, Production, ProductionId, Shortest, Symbol, TooLarge, Tree};

/// What a production stands for.
#[derive(Clone, Debug)]
pub(super) enum Recipe {
    /// Itself: it is part of the given grammar.
    Given,
    /// `outer`, with its first symbol expanded by `inner`.
    Substituted { outer: ProductionId, inner: ProductionId },
    /// `whole`, with the `omitted` symbols deriving nothing.
    Shortened { whole: ProductionId, omitted: Range<usize> },
    /// `A -> β A'`: this `A -> β`, wrapped in one `A -> A α` for each round of `A'`.
    Seed(ProductionId),
    /// `A -> α A'`: the production whose ending `A'` derives.
    Prefix,
    /// The ending of this production, or `None` for the `ε` that ends a repetition. It is older
    /// than the `Seed` or `Prefix` above it, which takes it apart.
    Tail(Option<ProductionId>),
}

#[derive(Clone, Debug)]
pub(super) struct Recipes {
    by_production: Vec<Recipe>,
    /// For each nonterminal that a rewrite may omit, how its empty tree begins.
    empty: BTreeMap<NonterminalId, ProductionId>,
}

impl Recipes {
    pub(super) fn new(given: &Grammar) -> Self {
        let shortest = Shortest::new(given);
        let empty = (given.nonterminals())
            .filter(|&head| shortest.length(&[Symbol::Nonterminal(head)]) == Some(0))
            .filter_map(|head| Some((head, shortest.production(head)?)));
        Self {
            by_production: vec![Recipe::Given; given.productions().len()],
            empty: empty.collect(),
        }
    }

    /// Takes note of the production that was last added to the history.
    pub(super) fn record(&mut self, id: ProductionId, production: &Production, recipe: Recipe) {
        if matches!(recipe, Recipe::Tail(None)) {
            self.empty.insert(production.head, id);
        }
        self.by_production.push(recipe);
    }

    pub(super) fn restore(
        &self,
        history: &Grammar,
        sources: &[ProductionId],
        tree: &Tree,
    ) -> Result<Tree, TooLarge> {
        let mut restoration = Restoration {
            recipes: self,
            history,
            nodes: Vec::new(),
            newest: BinaryHeap::new(),
            budget: Budget::new(MAX_RESTORED_NODES, "nodes for the empty parts of a tree"),
        };
        for (index, node) in tree.nodes().iter().enumerate() {
            let production = node.production.map(|id| sources[id.index()]);
            restoration.newest.extend(production.map(|id| (id, index)));
            restoration.nodes.push(Node { production, children: tree.children(index).collect() });
        }
        while let Some((production, index)) = restoration.newest.pop() {
            restoration.undo(production, index)?;
        }
        Ok(Tree::from_leftmost(history, &restoration.leftmost())
            .expect("undoing every step leaves a derivation in the given grammar"))
    }
}

#[derive(Default)]
struct Node {
    production: Option<ProductionId>,
    children: Vec<usize>,
}

struct Restoration<'a> {
    recipes: &'a Recipes,
    history: &'a Grammar,
    nodes: Vec<Node>,
    /// The nodes yet to be looked at, by their productions, whose ids are in order of creation.
    newest: BinaryHeap<(ProductionId, usize)>,
    budget: Budget,
}

impl Restoration<'_> {
    fn undo(&mut self, production: ProductionId, index: usize) -> Result<(), TooLarge> {
        let mut children = std::mem::take(&mut self.nodes[index].children);
        let older = match self.recipes.by_production[production.index()].clone() {
            Recipe::Given | Recipe::Tail(_) => {
                self.nodes[index].children = children;
                return Ok(());
            }
            Recipe::Substituted { outer, inner } => {
                let own = children.drain(..self.history.production(inner).body.len()).collect();
                children.insert(0, self.add(inner, own));
                outer
            }
            Recipe::Shortened { whole, omitted } => {
                let symbols = &self.history.production(whole).body[omitted.clone()];
                children.splice(omitted.start..omitted.start, self.add_empty(symbols)?);
                whole
            }
            Recipe::Seed(mut inner) => {
                while let Some((outer, mut rest)) = self.take_tail(&mut children) {
                    rest.insert(0, self.add(inner, children));
                    (inner, children) = (outer, rest);
                }
                inner
            }
            Recipe::Prefix => {
                let (whole, rest) = self.take_tail(&mut children).expect("a prefix has an ending");
                children.extend(rest);
                whole
            }
        };
        self.nodes[index] = Node { production: Some(older), children };
        self.newest.push((older, index));
        Ok(())
    }

    /// Removes the last child, and returns the production that it is the ending of, with its own
    /// children.
    fn take_tail(&mut self, children: &mut Vec<usize>) -> Option<(ProductionId, Vec<usize>)> {
        let tail = std::mem::take(&mut self.nodes[children.pop()?]);
        match self.recipes.by_production[tail.production?.index()] {
            Recipe::Tail(Some(whole)) => Some((whole, tail.children)),
            _ => None,
        }
    }

    fn add(&mut self, production: ProductionId, children: Vec<usize>) -> usize {
        self.newest.push((production, self.nodes.len()));
        self.nodes.push(Node { production: Some(production), children });
        self.nodes.len() - 1
    }

    /// Adds an empty tree for each of the symbols, and returns their roots.
    fn add_empty(&mut self, symbols: &[Symbol]) -> Result<Vec<usize>, TooLarge> {
        let mut index = self.nodes.len();
        let roots = self.add_empty_roots(symbols)?;
        while let Some(&Node { production: Some(id), .. }) = self.nodes.get(index) {
            self.nodes[index].children = self.add_empty_roots(&self.history.production(id).body)?;
            index += 1;
        }
        Ok(roots)
    }

    fn add_empty_roots(&mut self, symbols: &[Symbol]) -> Result<Vec<usize>, TooLarge> {
        self.budget.spend(symbols.len())?;
        let heads = symbols.iter().filter_map(|symbol| symbol.nonterminal());
        Ok(heads.map(|head| self.add(self.recipes.empty[&head], Vec::new())).collect())
    }

    fn leftmost(&self) -> Vec<ProductionId> {
        let (mut derivation, mut pending) = (Vec::new(), vec![0]);
        while let Some(index) = pending.pop() {
            derivation.extend(self.nodes[index].production);
            pending.extend(self.nodes[index].children.iter().rev());
        }
        derivation
    }
}
