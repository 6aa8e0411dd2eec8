//! Shortest sentences that open with a given token.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::BinaryHeap;

use super::Facts;
use crate::{NonterminalId, Occurrence, ProductionId, Symbol, TerminalId};

/// For the nonterminals that can begin with one token: the length of the shortest such sentence,
/// and the symbol of the production that yields the token.
type Openers = BTreeMap<NonterminalId, (usize, Occurrence)>;

/// The [`Openers`] of the tokens asked about so far.
#[derive(Default)]
pub(super) struct Openings {
    by_token: BTreeMap<TerminalId, Openers>,
    /// For each symbol, the places where nothing need come before it. Filled on first use.
    corners: BTreeMap<Symbol, Vec<Occurrence>>,
}

impl Openings {
    /// The length of the shortest sentence of `symbols` that opens with `token`; the greatest
    /// number if there is none.
    pub(super) fn length(&mut self, facts: &Facts, token: TerminalId, symbols: &[Symbol]) -> usize {
        let best = best_corner(facts, self.openers(facts, token), token, symbols);
        best.map_or(usize::MAX, |(length, _)| length)
    }

    /// Continues a leftmost derivation with that sentence. For the end of input it is the empty one.
    pub(super) fn derive(
        &mut self,
        facts: &Facts,
        token: TerminalId,
        symbols: &[Symbol],
        derivation: &mut Vec<ProductionId>,
    ) -> Option<()> {
        if token == TerminalId::END {
            return facts.derive(symbols, derivation);
        }
        let openers = self.openers(facts, token);
        let (_, position) = best_corner(facts, openers, token, symbols)?;
        let (mut corner, mut path) = (symbols[position], Vec::new());
        while let Symbol::Nonterminal(head) = corner {
            let (_, at) = openers[&head];
            path.push(at);
            corner = facts.body(at.production)[at.position];
        }
        facts.derive(&symbols[..position], derivation)?;
        derivation.extend(facts.descend(&path)?);
        facts.derive(&facts.remainder(&path), derivation)?;
        facts.derive(&symbols[position + 1..], derivation)
    }

    /// Dijkstra's algorithm, from the token up.
    fn openers(&mut self, facts: &Facts, token: TerminalId) -> &Openers {
        if self.by_token.is_empty() {
            self.corners = corners(facts);
        }
        self.by_token.entry(token).or_insert_with(|| {
            let offers = |symbol: Symbol, length: usize| {
                let places = self.corners.get(&symbol).into_iter().flatten();
                places.map(move |&at| {
                    Reverse((length.saturating_add(facts.length(facts.after(at))), at))
                })
            };
            let mut openers = Openers::new();
            let mut queue: BinaryHeap<_> = offers(Symbol::Terminal(token), 1).collect();
            while let Some(Reverse((length, at))) = queue.pop() {
                let head = facts.grammar.production(at.production).head;
                openers.entry(head).or_insert_with(|| {
                    queue.extend(offers(Symbol::Nonterminal(head), length));
                    (length, at)
                });
            }
            openers
        })
    }
}

fn corners(facts: &Facts) -> BTreeMap<Symbol, Vec<Occurrence>> {
    let mut corners = BTreeMap::<_, Vec<_>>::new();
    for (production, _) in facts.grammar.productions() {
        let body = facts.body(production);
        if facts.shortest.length(body).is_some() {
            for (position, &symbol) in facts.sets.leading(body).iter().enumerate() {
                corners.entry(symbol).or_default().push(Occurrence { production, position });
            }
        }
    }
    corners
}

/// The least length of a sentence that opens with `token`, and which symbol yields the token.
fn best_corner(
    facts: &Facts,
    openers: &Openers,
    token: TerminalId,
    symbols: &[Symbol],
) -> Option<(usize, usize)> {
    let whole = facts.length(symbols);
    let leading = facts.sets.leading(symbols).iter().enumerate();
    let choices = leading.filter_map(|(position, &symbol)| {
        let opening = match symbol {
            Symbol::Terminal(id) => (id == token).then_some(1)?,
            Symbol::Nonterminal(id) => openers.get(&id)?.0,
        };
        Some((whole.saturating_add(opening - facts.length(&[symbol])), position))
    });
    choices.min()
}
