//! The cheapest ways from a start symbol down to a nonterminal.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::BinaryHeap;

use super::Facts;
use crate::{NonterminalId, Occurrence, Symbol, TerminalId, TerminalSet};

/// A place for a nonterminal in a sentence, and the token that the parser sees there.
pub(super) struct Context {
    /// The uses that lead from a start symbol to the nonterminal.
    pub path: Vec<Occurrence>,
    pub token: TerminalId,
    pub follow_chain: Option<Vec<Occurrence>>,
}

/// The fewest terminals on either side of a place. What is before it counts first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Margins {
    before: usize,
    after: usize,
}

impl Margins {
    fn around(facts: &Facts, at: Occurrence) -> Self {
        Self { before: facts.length(facts.before(at)), after: facts.length(facts.after(at)) }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            before: self.before.saturating_add(other.before),
            after: self.after.saturating_add(other.after),
        }
    }
}

pub(super) struct Contexts {
    /// For each nonterminal in some sentence, its least margins and the use that has them; a
    /// start symbol needs no use.
    nearest: Vec<Option<(Margins, Option<Occurrence>)>>,
}

impl Contexts {
    /// Dijkstra's algorithm, from the start symbols down.
    pub(super) fn new(facts: &Facts) -> Self {
        let mut nearest = vec![None; facts.uses.len()];
        let starts = facts.grammar.starts().iter();
        let mut queue: BinaryHeap<_> =
            starts.map(|&start| Reverse((Margins::default(), None, start))).collect();
        while let Some(Reverse((margins, used_at, head))) = queue.pop() {
            if nearest[head.index()].is_some() {
                continue;
            }
            nearest[head.index()] = Some((margins, used_at));
            for &production in facts.grammar.alternatives(head) {
                let body = facts.body(production);
                let Some(mut after) = facts.shortest.length(body) else { continue };
                let mut before = 0_usize;
                for (position, &symbol) in body.iter().enumerate() {
                    let length = facts.length(&[symbol]);
                    after = after.saturating_sub(length);
                    if let Symbol::Nonterminal(used) = symbol {
                        let at = Some(Occurrence { production, position });
                        queue.push(Reverse((margins.plus(Margins { before, after }), at, used)));
                    }
                    before = before.saturating_add(length);
                }
            }
        }
        Self { nearest }
    }

    /// The number of terminals around `head` on its [`Contexts::path`].
    pub(super) fn size(&self, head: NonterminalId) -> Option<usize> {
        self.nearest[head.index()].map(|(margins, _)| margins.before.saturating_add(margins.after))
    }

    /// The uses, outermost first, that reach `head` after the fewest terminals.
    pub(super) fn path(&self, facts: &Facts, mut head: NonterminalId) -> Option<Vec<Occurrence>> {
        let mut path = Vec::new();
        while let (_, Some(at)) = self.nearest[head.index()]? {
            path.push(at);
            head = facts.grammar.production(at.production).head;
        }
        path.reverse();
        Some(path)
    }

    /// The context with the fewest terminals before `head` in which one of `tokens` can come right
    /// after it. The search goes up, through the rules that can end with `head`.
    pub(super) fn followed_by(
        &self,
        facts: &Facts,
        head: NonterminalId,
        tokens: &TerminalSet,
    ) -> Option<Context> {
        let mut ends_with = BTreeMap::new();
        let mut sources = Vec::new();
        let mut queue = BinaryHeap::from([Reverse((Margins::default(), None, head))]);
        while let Some(Reverse((margins, last, rule))) = queue.pop() {
            if ends_with.contains_key(&rule) {
                continue;
            }
            ends_with.insert(rule, last);
            if tokens.contains(TerminalId::END) && facts.grammar.starts().contains(&rule) {
                sources.push((margins, TerminalId::END, None, rule));
            }
            for &at in &facts.uses[rule.index()] {
                let user = facts.grammar.production(at.production).head;
                let Some((outside, _)) = self.nearest[user.index()] else { continue };
                let margins = margins.plus(Margins::around(facts, at));
                let supplied = facts.sets.first_of(facts.after(at)).intersection(tokens);
                if let Some(token) = supplied.iter().next() {
                    sources.push((margins.plus(outside), token, Some(at), rule));
                }
                if facts.sets.all_nullable(facts.after(at)) {
                    queue.push(Reverse((margins, Some((at, rule)), user)));
                }
            }
        }
        let (_, token, source, mut rule) = sources.into_iter().min()?;
        let mut chain = Vec::from_iter(source);
        let mut path = match source {
            Some(at) => self.path(facts, facts.grammar.production(at.production).head)?,
            None => Vec::new(),
        };
        while let Some((at, inner)) = ends_with[&rule] {
            chain.push(at);
            rule = inner;
        }
        path.extend(&chain);
        chain.reverse();
        Some(Context { path, token, follow_chain: Some(chain) })
    }
}
