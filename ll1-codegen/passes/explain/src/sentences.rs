//! Short sentences that go through some rules, among which to look for one that a fix loses.
//!
//! In `unary = atom | "(" kind ")" unary | atom "++"`, the conflict is shown with `( x )` and
//! `( k ) x`. `#[backtrack]` accepts both, and loses `x ++`. So each production of the rules is put
//! into some of its contexts, and those sentences and the examples are then varied at random.

use indexmap::IndexMap;
use ll1_core::random::Random;
use ll1_core::{Grammar, Occurrence, ProductionId, Shortest, Symbol, Tree};
use std::collections::VecDeque;

/// How many derivations are made, equal ones included.
const MAX_DERIVATIONS: usize = 600;
/// The most productions that a derivation is given at a time.
const MAX_GROWTH: usize = 2_000;
/// The most uses that a context goes through before it heads for a start symbol.
const MAX_DETOURS: usize = 3;
/// The most subtrees of one derivation that are replaced.
const MAX_VARIATIONS: usize = 3;

pub(super) struct Sentences<'a> {
    grammar: &'a Grammar,
    shortest: Shortest<'a>,
    uses: Vec<Vec<Occurrence>>,
    /// For each nonterminal in use but the start symbols, its use that is nearest to one.
    entrances: Vec<Option<Occurrence>>,
}

impl<'a> Sentences<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut entrances = vec![None; grammar.nonterminals().len()];
        let mut seen = vec![false; entrances.len()];
        grammar.starts().iter().for_each(|start| seen[start.index()] = true);
        let mut queue = VecDeque::from_iter(grammar.starts().iter().copied());
        while let Some(head) = queue.pop_front() {
            for &production in grammar.alternatives(head) {
                for (position, symbol) in grammar.production(production).body.iter().enumerate() {
                    if let Some(id) = symbol.nonterminal().filter(|id| !seen[id.index()]) {
                        seen[id.index()] = true;
                        entrances[id.index()] = Some(Occurrence { production, position });
                        queue.push_back(id);
                    }
                }
            }
        }
        Self { grammar, shortest: Shortest::new(grammar), uses: grammar.occurrences(), entrances }
    }

    /// The examples, and sentences like them or with one of the productions, shortest first. They
    /// are the same on every run.
    pub fn around(&self, examples: &[Tree], productions: &[ProductionId]) -> Vec<Tree> {
        let mut random = Random::new(0);
        let mut found = IndexMap::new();
        let mut add = |tree: Tree| {
            let sentence: Vec<_> = tree.terminals().collect();
            found.entry((tree.nodes()[0].symbol, sentence)).or_insert(tree);
        };
        examples.iter().cloned().for_each(&mut add);
        let mut productions = productions.iter().cycle();
        for round in 0..MAX_DERIVATIONS {
            let seed = match round % 2 {
                0 if !examples.is_empty() => Some(examples[round / 2 % examples.len()].clone()),
                _ => productions.next().and_then(|&id| self.placed(id, &mut random)),
            };
            let Some(mut tree) = seed else { continue };
            add(tree.clone());
            for _ in 0..=random.below(MAX_VARIATIONS) {
                tree = self.varied(&tree, &mut random).unwrap_or(tree);
            }
            add(tree);
        }
        found.sort_by_cached_key(|(_, sentence), _| sentence.len());
        found.into_values().collect()
    }

    /// A sentence that uses the production, in a context picked at random.
    fn placed(&self, id: ProductionId, random: &mut Random) -> Option<Tree> {
        let mut derivation = self.completed(id)?;
        let mut detours = random.below(MAX_DETOURS + 1);
        loop {
            let head = self.grammar.production(derivation[0]).head.index();
            let detour = self.uses[head].get(random.below(self.uses[head].len()));
            let Some(at) = detour.copied().filter(|_| detours > 0).or(self.entrances[head]) else {
                return Tree::from_leftmost(self.grammar, &derivation);
            };
            detours = detours.saturating_sub(1);
            let body = &self.grammar.production(at.production).body;
            let before = self.least(&body[..at.position])?;
            let after = self.least(&body[at.position + 1..])?;
            derivation = [vec![at.production], before, derivation, after].concat();
            (derivation.len() <= MAX_GROWTH).then_some(())?;
        }
    }

    /// The tree with another production at one of its choices.
    fn varied(&self, tree: &Tree, random: &mut Random) -> Option<Tree> {
        let rivals = |index: usize| match tree.nodes()[index].symbol {
            Symbol::Nonterminal(head) => self.grammar.alternatives(head),
            Symbol::Terminal(_) => &[],
        };
        let choices: Vec<_> = (0..tree.nodes().len()).filter(|&it| rivals(it).len() > 1).collect();
        let index = *choices.get(random.below(choices.len()))?;
        let subtree = self.completed(rivals(index)[random.below(rivals(index).len())])?;
        let [before, after] =
            [&tree.nodes()[..index], &tree.nodes()[index + tree.nodes()[index].size..]]
                .map(|nodes| nodes.iter().filter_map(|node| node.production));
        Tree::from_leftmost(self.grammar, &Vec::from_iter(before.chain(subtree).chain(after)))
    }

    /// The shortest leftmost derivation that begins with the production.
    fn completed(&self, id: ProductionId) -> Option<Vec<ProductionId>> {
        Some([vec![id], self.least(&self.grammar.production(id).body)?].concat())
    }

    fn least(&self, symbols: &[Symbol]) -> Option<Vec<ProductionId>> {
        self.shortest.derivation(symbols).filter(|derivation| derivation.len() <= MAX_GROWTH)
    }
}
