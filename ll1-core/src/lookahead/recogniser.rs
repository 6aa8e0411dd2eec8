//! An Earley recogniser that starts inside one production and, at its end, goes on after every use
//! of its head. Its states form a trie of the prefixes read.
//!
//! Predicting, and leaving the production, are put off until the next token is known. Until then
//! FIRST and FOLLOW sets say what may come, so a state costs only what its token touches.

use crate::limit::Budget;
use crate::{
    Analysis, Grammar, NonterminalId, Occurrence, ProductionId, Symbol, TerminalId, TerminalSet,
    TooLarge,
};
use std::collections::{BTreeMap, BTreeSet};

pub(super) type StateId = usize;

/// A production of which the first `dot` symbols have been read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    production: ProductionId,
    dot: usize,
    /// The state that holds its callers; `None` if it began before the prefix, so that any use of
    /// its head may be the caller.
    origin: Option<StateId>,
}

impl Item {
    fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

#[derive(Default)]
struct State {
    /// For each nonterminal that began with the token just read, the items that wait for its end.
    callers: BTreeMap<NonterminalId, Vec<Item>>,
    /// The items that the token advanced, itself or by ending a nonterminal.
    items: Vec<Item>,
    expected: TerminalSet,
}

pub(super) struct Recogniser<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    uses: Vec<Vec<Occurrence>>,
    states: Vec<State>,
}

impl<'a> Recogniser<'a> {
    pub(super) fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let mut uses = grammar.occurrences();
        for uses in &mut uses {
            uses.retain(|at| analysis.is_reachable(grammar.production(at.production).head));
        }
        Self { grammar, analysis, uses, states: Vec::new() }
    }

    /// The state at the front of a production.
    pub(super) fn start(&mut self, production: ProductionId) -> StateId {
        self.states.push(State {
            callers: BTreeMap::new(),
            items: vec![Item { production, dot: 0, origin: None }],
            expected: self.analysis.guide(production).clone(),
        });
        self.states.len() - 1
    }

    /// The terminals that can be read next.
    pub(super) fn expected(&self, state: StateId) -> &TerminalSet {
        &self.states[state].expected
    }

    /// The state after reading `token`.
    pub(super) fn read(
        &mut self,
        from: StateId,
        token: TerminalId,
        budget: &mut Budget,
    ) -> Result<StateId, TooLarge> {
        let (id, scanned) = (self.states.len(), self.scan(from, token, budget)?);
        self.states.push(scanned);
        self.complete(id, budget)?;
        Ok(id)
    }

    /// Predicts what can begin with `token`, and moves over it.
    fn scan(
        &self,
        from: StateId,
        token: TerminalId,
        budget: &mut Budget,
    ) -> Result<State, TooLarge> {
        let origin = Some(self.states.len());
        let (mut state, mut left) = (State::default(), BTreeSet::new());
        let mut work = self.states[from].items.clone();
        while let Some(item) = work.pop() {
            budget.spend(1)?;
            let production = self.grammar.production(item.production);
            match production.body.get(item.dot) {
                Some(&Symbol::Terminal(id)) if id == token => state.items.push(item.advanced()),
                Some(Symbol::Terminal(_)) => {}
                Some(&Symbol::Nonterminal(id)) => {
                    if self.analysis.first(id).contains(token) {
                        let callers = state.callers.entry(id).or_default();
                        if callers.is_empty() {
                            let alternatives = self.grammar.alternatives(id).iter();
                            work.extend(alternatives.map(|&p| Item {
                                production: p,
                                dot: 0,
                                origin,
                            }));
                        }
                        callers.push(item);
                    }
                    if self.analysis.is_nullable(id) {
                        work.push(item.advanced());
                    }
                }
                None => {
                    let head = production.head;
                    if item.origin.is_none()
                        && self.analysis.follow(head).contains(token)
                        && left.insert(head)
                    {
                        work.extend(self.uses[head.index()].iter().map(|at| Item {
                            production: at.production,
                            dot: at.position + 1,
                            origin: None,
                        }));
                    }
                }
            }
        }
        Ok(state)
    }

    /// Advances the callers of every item that can end here, and gathers what is expected.
    fn complete(&mut self, id: StateId, budget: &mut Budget) -> Result<(), TooLarge> {
        let mut work = std::mem::take(&mut self.states[id].items);
        let (mut items, mut ended) = (Vec::new(), BTreeSet::new());
        let mut expected = TerminalSet::new();
        while let Some(item) = work.pop() {
            let production = self.grammar.production(item.production);
            let (head, rest) =
                (production.head, self.analysis.leading(&production.body[item.dot..]));
            budget.spend(1 + rest.len())?;
            items.push(item);
            expected.union_with(&self.analysis.first_of(rest));
            if self.analysis.all_nullable(rest) && ended.insert((head, item.origin)) {
                match item.origin {
                    None => _ = expected.union_with(self.analysis.follow(head)),
                    Some(origin) => {
                        let callers = &self.states[origin].callers[&head];
                        work.extend(callers.iter().map(|caller| caller.advanced()));
                    }
                }
            }
        }
        items.sort_unstable();
        items.dedup();
        self.states[id].items = items;
        self.states[id].expected = expected;
        Ok(())
    }
}
