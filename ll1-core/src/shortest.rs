//! A shortest sentence of each nonterminal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// For each productive nonterminal, a derivation of as few terminals as possible, and among those
/// one of the fewest steps.
///
/// Forty rules like `A1 -> A2 A2` have a shortest sentence of 2⁴⁰ terminals, so lengths saturate
/// and nothing is written out that takes more than [`Shortest::MAX_STEPS`] steps.
///
/// ```
/// use ll1_core::{Shortest, Symbol, notation};
///
/// let grammar = notation::read("S -> ( S ) | [ ]")?.grammar;
/// let start = Symbol::Nonterminal(grammar.starts()[0]);
/// let sentence = Shortest::new(&grammar).sentence(&[start]).unwrap();
/// assert!(sentence.iter().map(|&id| grammar.terminal_name(id)).eq(["[", "]"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shortest<'a> {
    grammar: &'a Grammar,
    best: Vec<Option<(Cost, ProductionId)>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    terminals: usize,
    steps: usize,
}

impl Cost {
    const TERMINAL: Self = Self { terminals: 1, steps: 0 };
    const STEP: Self = Self { terminals: 0, steps: 1 };

    fn plus(self, other: Self) -> Self {
        Self {
            terminals: self.terminals.saturating_add(other.terminals),
            steps: self.steps.saturating_add(other.steps),
        }
    }
}

impl<'a> Shortest<'a> {
    /// The most productions and terminals, together, of a derivation that is written out.
    pub const MAX_STEPS: usize = 100_000;

    /// Knuth's generalisation of Dijkstra's algorithm to grammars.
    pub fn new(grammar: &'a Grammar) -> Self {
        let uses = grammar.occurrences();
        let mut shortest = Self { grammar, best: vec![None; uses.len()] };
        let mut awaited: Vec<usize> = grammar
            .productions()
            .map(|(_, p)| p.body.iter().filter_map(|symbol| symbol.nonterminal()).count())
            .collect();
        let mut ready: BinaryHeap<_> =
            grammar.productions().filter_map(|(id, _)| shortest.offer(id)).collect();
        while let Some(Reverse((cost, id))) = ready.pop() {
            let head = grammar.production(id).head.index();
            if shortest.best[head].is_none() {
                shortest.best[head] = Some((cost, id));
                for user in &uses[head] {
                    awaited[user.production.index()] -= 1;
                    if awaited[user.production.index()] == 0 {
                        ready.extend(shortest.offer(user.production));
                    }
                }
            }
        }
        shortest
    }

    /// The production that a shortest derivation of `head` begins with; `None` if `head` is
    /// unproductive. Always following these ends.
    pub fn production(&self, head: NonterminalId) -> Option<ProductionId> {
        self.best[head.index()].map(|(_, id)| id)
    }

    /// The length of the shortest sentence of the symbols; `None` if one is unproductive.
    pub fn length(&self, symbols: &[Symbol]) -> Option<usize> {
        self.cost(symbols).map(|cost| cost.terminals)
    }

    /// A shortest sentence of the symbols; `None` if there is none or it is past the limit.
    pub fn sentence(&self, symbols: &[Symbol]) -> Option<Vec<TerminalId>> {
        self.expand(symbols).map(|(sentence, _)| sentence)
    }

    /// The leftmost derivation of [`Shortest::sentence`].
    pub fn derivation(&self, symbols: &[Symbol]) -> Option<Vec<ProductionId>> {
        self.expand(symbols).map(|(_, derivation)| derivation)
    }

    fn expand(&self, symbols: &[Symbol]) -> Option<(Vec<TerminalId>, Vec<ProductionId>)> {
        let cost = self.cost(symbols)?;
        if cost.steps.saturating_add(cost.terminals) > Self::MAX_STEPS {
            return None;
        }
        let (mut sentence, mut derivation) = (Vec::new(), Vec::new());
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(id) => sentence.push(id),
                Symbol::Nonterminal(head) => {
                    let id = self.production(head)?;
                    derivation.push(id);
                    pending.extend(self.grammar.production(id).body.iter().rev());
                }
            }
        }
        Some((sentence, derivation))
    }

    fn offer(&self, id: ProductionId) -> Option<Reverse<(Cost, ProductionId)>> {
        Some(Reverse((self.cost(&self.grammar.production(id).body)?.plus(Cost::STEP), id)))
    }

    fn cost(&self, symbols: &[Symbol]) -> Option<Cost> {
        symbols.iter().try_fold(Cost::default(), |sum, symbol| match symbol {
            Symbol::Terminal(_) => Some(sum.plus(Cost::TERMINAL)),
            Symbol::Nonterminal(id) => Some(sum.plus(self.best[id.index()]?.0)),
        })
    }
}
