//! Random sentences that, between them, use every production.

use crate::limit::Budget;
use crate::{Grammar, NonterminalId, Occurrence, ProductionId, Shortest, Symbol, TooLarge, Tree};
use std::collections::VecDeque;

pub use crate::random::Random;

/// The most productions and terminals, together, in one sample.
pub const MAX_STEPS: usize = 100_000;

/// How many derivations are tried for one sample before giving up.
const MAX_ATTEMPTS: usize = 400;

/// How many refused derivations are aimed at one production before it is left out.
const MAX_AIMS: usize = 40;

/// The most free choices in one derivation. After them, each rule ends as soon as it can.
const MAX_CHOICES: usize = 24;

/// A source of derivation trees. As long as any production is unused, each tree uses a new one.
///
/// ```
/// use ll1_core::{notation, sample::Sampler};
///
/// let grammar = notation::read("S -> a S | b")?.grammar;
/// let mut sampler = Sampler::new(&grammar, grammar.starts()[0], 7);
/// while sampler.has_more_to_cover() {
///     let tree = sampler.sample(|tree| Some(tree.clone())).unwrap().unwrap();
///     assert_eq!(tree.terminals().last().map(|id| grammar.terminal_name(id)), Some("b"));
/// }
/// assert_eq!(sampler.unused().count(), 0);
/// # Ok::<(), notation::Error>(())
/// ```
#[derive(Debug)]
pub struct Sampler<'g> {
    grammar: &'g Grammar,
    start: NonterminalId,
    shortest: Shortest<'g>,
    /// For each nonterminal that some sentence uses, its productions that derive anything.
    usable: Vec<Vec<ProductionId>>,
    /// For each nonterminal but the start, its use that is nearest to the start.
    entrances: Vec<Option<Occurrence>>,
    is_used: Vec<bool>,
    /// The productions still to aim at, the next one last, each with the aims it has had.
    targets: Vec<(ProductionId, usize)>,
    random: Random,
}

impl<'g> Sampler<'g> {
    /// The same grammar and seed give the same samples, on any machine.
    pub fn new(grammar: &'g Grammar, start: NonterminalId, seed: u64) -> Self {
        let shortest = Shortest::new(grammar);
        let mut usable = vec![Vec::new(); grammar.nonterminals().len()];
        let mut entrances = vec![None; usable.len()];
        let mut queue = VecDeque::from([start]);
        while let Some(head) = queue.pop_front() {
            for &production in grammar.alternatives(head) {
                let body = &grammar.production(production).body;
                if shortest.length(body).is_none() {
                    continue;
                }
                usable[head.index()].push(production);
                for (position, symbol) in body.iter().enumerate() {
                    let is_new = |id: &NonterminalId| entrances[id.index()].is_none();
                    if let Some(id) = symbol.nonterminal().filter(|&id| id != start).filter(is_new)
                    {
                        entrances[id.index()] = Some(Occurrence { production, position });
                        queue.push_back(id);
                    }
                }
            }
        }
        let mut random = Random::new(seed);
        let mut targets: Vec<_> = usable.iter().flatten().map(|&id| (id, 0)).collect();
        targets.sort_by_cached_key(|_| random.next());
        let is_used = vec![false; grammar.productions().len()];
        Self { grammar, start, shortest, usable, entrances, is_used, targets, random }
    }

    /// Whether the next sample will aim at a production that none has used.
    pub fn has_more_to_cover(&self) -> bool {
        !self.targets.is_empty()
    }

    /// The productions that some sentence uses, but no sample so far.
    pub fn unused(&self) -> impl Iterator<Item = ProductionId> + '_ {
        self.usable.iter().flatten().copied().filter(|id| !self.is_used[id.index()])
    }

    /// What `accept` makes of the first random tree that it does not refuse. `None` if the language
    /// is empty, or if it refuses hundreds in a row.
    ///
    /// # Errors
    ///
    /// If a tree takes more than [`MAX_STEPS`].
    pub fn sample<T>(
        &mut self,
        mut accept: impl FnMut(&Tree) -> Option<T>,
    ) -> Result<Option<T>, TooLarge> {
        for attempt in 0..MAX_ATTEMPTS {
            // After a refusal, plainer trees stand a better chance.
            let Some(tree) = self.derive(attempt == 0, MAX_CHOICES >> (attempt % 4))? else {
                break;
            };
            let accepted = accept(&tree);
            if accepted.is_some() {
                tree.leftmost().for_each(|id| self.is_used[id.index()] = true);
            }
            if let Some((_, aims)) = self.targets.last_mut() {
                *aims += 1;
            }
            let is_settled = |&mut (id, aims): &mut (ProductionId, usize)| {
                self.is_used[id.index()] || aims >= MAX_AIMS
            };
            while self.targets.pop_if(is_settled).is_some() {}
            if accepted.is_some() {
                return Ok(accepted);
            }
        }
        Ok(None)
    }

    /// A tree that uses the next target, with other unused productions favoured if `is_greedy`.
    fn derive(&mut self, is_greedy: bool, max_choices: usize) -> Result<Option<Tree>, TooLarge> {
        let mut route = self.route_to_target();
        let mut choices = 1 + self.random.below(max_choices);
        let mut budget = Budget::new(MAX_STEPS, "steps for one sentence");
        let (mut derivation, mut novelties) = (Vec::new(), Vec::new());
        let mut pending = vec![(Symbol::Nonterminal(self.start), true)];
        while let Some((symbol, is_on_route)) = pending.pop() {
            let Symbol::Nonterminal(head) = symbol else { continue };
            let (id, onward) = if let Some(leg) = route.pop_if(|_| is_on_route) {
                leg
            } else if let Some(id) = self.novelty(head, &novelties).filter(|_| is_greedy) {
                novelties.push(id);
                (id, None)
            } else {
                let Some(shortest) = self.shortest.production(head) else { return Ok(None) };
                let usable = &self.usable[head.index()];
                let is_free = choices > 0 && usable.len() > 1;
                choices -= usize::from(is_free);
                (if is_free { usable[self.random.below(usable.len())] } else { shortest }, None)
            };
            let body = self.grammar.production(id).body.iter().enumerate();
            budget.spend(1 + body.len())?;
            derivation.push(id);
            pending
                .extend(body.rev().map(|(position, &symbol)| (symbol, Some(position) == onward)));
        }
        Ok(Tree::from_leftmost(self.grammar, &derivation))
    }

    /// From the next target back to the start: each production, and where in it the way goes on.
    fn route_to_target(&self) -> Vec<(ProductionId, Option<usize>)> {
        let target = self.targets.last().map(|&(id, _)| (id, None));
        let legs = std::iter::successors(target, |&(id, _)| {
            let entrance = self.entrances[self.grammar.production(id).head.index()]?;
            Some((entrance.production, Some(entrance.position)))
        });
        legs.collect()
    }

    /// A production of `head` that is neither in a sample nor among those just `taken`.
    fn novelty(&mut self, head: NonterminalId, taken: &[ProductionId]) -> Option<ProductionId> {
        if taken.len() >= MAX_CHOICES {
            return None;
        }
        let usable = self.usable[head.index()].iter().copied();
        let new: Vec<_> =
            usable.filter(|id| !self.is_used[id.index()] && !taken.contains(id)).collect();
        new.get(self.random.below(new.len())).copied()
    }
}
