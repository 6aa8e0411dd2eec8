//! Makes the automata of adaptive choices.
//!
//! In `stmt = NAME "=" value | NAME "(" ")"`, the token after `NAME` decides. An automaton finds
//! that out at run time by reading on, in as many steps as it takes. Where the sides nest alike, or
//! only the caller knows which one fits, it hands over to the search in the runtime.
//!
//! An automaton takes an alternative only if each other one either cannot go on, or is *dominated*:
//! it comes later, and can go on only where the earlier one can too. That is why a dangling `else`
//! is settled by its first token, and needs no automaton at all.

mod minimise;
mod moves;
mod openings;
mod stacks;
mod subsets;

use crate::decide::{Decided, Method, SoftKeyword};
use crate::table::{RowMethod, Table};
use ll1_core::graph::reachable;
use ll1_core::{NonterminalId, TerminalSet};
use std::rc::Rc;

/// How an adaptive choice is made on the tokens that several alternatives can take.
#[derive(Clone, Default)]
pub struct Prediction {
    /// One for each set of `#[nonassoc]` operators that can be waiting, which is nearly always just
    /// the empty set. Without one, the choice is searched.
    automata: Vec<(Vec<usize>, Rc<Automaton>)>,
}

impl Prediction {
    /// Its automata: usually one.
    pub fn automata(&self) -> impl Iterator<Item = &Automaton> {
        self.automata.iter().map(|(_, automaton)| &**automaton)
    }

    pub(crate) fn automaton(&self, floors: &[usize]) -> Option<&Automaton> {
        self.automata.iter().find(|(own, _)| own == floors).map(|(_, automaton)| &**automaton)
    }
}

/// Reads tokens until it knows the alternative. A token without an edge is an error.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Automaton {
    /// The edges of each state, whose sets are disjoint. State 0 looks at the choice's own token,
    /// and has edges only for those that several alternatives can take.
    pub states: Vec<Vec<(TerminalSet, Next)>>,
}

/// Where an edge leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Next {
    /// To the alternative with this index.
    Take(usize),
    /// To this state, which looks at the following token.
    State(usize),
    /// To the search.
    Search,
}

impl Automaton {
    /// Whether some input is left to the search.
    pub fn may_search(&self) -> bool {
        self.states.is_empty() || self.states.iter().flatten().any(|edge| edge.1 == Next::Search)
    }

    /// Whether it decides some input itself.
    pub fn may_decide(&self) -> bool {
        self.states.iter().flatten().any(|edge| matches!(edge.1, Next::Take(_)))
    }

    /// The most tokens that it looks at, or `None` if it has a loop.
    pub fn depth(&self) -> Option<usize> {
        let mut level = vec![0];
        for depth in 1..=self.states.len() {
            let edges = level.iter().flat_map(|&state| &self.states[state]);
            level = edges.filter_map(|&(_, next)| next.state()).collect();
            level.sort_unstable();
            level.dedup();
            if level.is_empty() {
                return Some(depth);
            }
        }
        self.states.is_empty().then_some(0)
    }
}

impl Next {
    fn state(self) -> Option<usize> {
        if let Self::State(state) = self { Some(state) } else { None }
    }
}

/// Gives each adaptive choice its automata, and makes a plain switch of what its first token settles.
pub(crate) fn add_automata(decided: &mut Decided, soft: &[SoftKeyword]) {
    if !decided.is_adaptive() {
        return;
    }
    let table = Table::new(decided);
    let mut builder = subsets::Builder::new(decided, &table.rows, soft);
    let mut made = vec![Vec::new(); decided.decisions.len()];
    for (number, row) in table.rows.iter().enumerate() {
        if let (Some(id), RowMethod::Adaptive(predictor)) = (row.nonterminal, &row.method)
            && !predictor.is_tried
        {
            // A rule function asks on these, whichever operators are waiting.
            let unguarded = decided.live(id).filter(|(_, it)| it.selection.guard.is_none());
            let guides = &decided.decisions[id.index()].guides;
            let contested = TerminalSet::shared_by(unguarded.map(|(index, _)| &guides[index]));
            made[id.index()].push((row.floors.clone(), builder.automaton(number, contested)));
        }
    }
    // A trial need only match a beginning of the input, so the order settles nothing for it.
    let calls: Vec<Vec<_>> = table.rows.iter().map(|row| row.callees().collect()).collect();
    let tried = (0..calls.len()).filter(|&row| table.rows[row].method.is_tried());
    let is_in_trial = reachable(&calls, tried);
    for (index, mut automata) in made.into_iter().enumerate().filter(|(_, it)| !it.is_empty()) {
        let id = NonterminalId::new(index);
        if let ([(_, only)], false) = (&mut automata[..], is_in_trial[table.open_row_of(id)]) {
            narrow_guides(decided, id, only);
        }
        let decision = &mut decided.decisions[index];
        decision.method = match &automata[..] {
            [(_, only)] if only.states[0].is_empty() => Method::OneToken,
            _ => {
                let automata = automata.into_iter().map(|(floors, it)| (floors, Rc::new(it)));
                Method::Adaptive(Prediction { automata: automata.collect() })
            }
        };
    }
}

/// Moves what the first token settles from the automaton to the guide sets. An alternative that is
/// never taken keeps its tokens, so that its code is still written and rustc checks its actions.
fn narrow_guides(decided: &mut Decided, id: NonterminalId, automaton: &mut Automaton) {
    let alternatives = &decided.lowered.grammar[id].alternatives;
    let decision = &mut decided.decisions[id.index()];
    automaton.states[0].retain(|(tokens, next)| {
        let Next::Take(winner) = *next else { return true };
        let loses = |&index: &usize| {
            index != winner
                && alternatives[index].selection.guard.is_none()
                && decision.guides[index].intersects(tokens)
        };
        let losers: Vec<_> = (0..alternatives.len()).filter(loses).collect();
        let narrowed: Vec<_> =
            losers.iter().map(|&index| decision.guides[index].difference(tokens)).collect();
        if narrowed.iter().any(TerminalSet::is_empty) {
            return true;
        }
        for (index, guide) in losers.into_iter().zip(narrowed) {
            decision.guides[index] = guide;
        }
        decision.settled_by_order.union_with(tokens);
        false
    });
}
