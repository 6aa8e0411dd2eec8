//! Regular languages: from a deterministic automaton to an LL(1) grammar.

use crate::{Grammar, NonterminalId, Origin, Symbol, graph};
use std::collections::HashMap;

/// A deterministic finite automaton that starts in state 0.
///
/// ```
/// use ll1_core::notation;
/// use ll1_core::regular::{Dfa, State};
///
/// let state = |is_accepting, next| State { is_accepting, next: vec![Some(next)] };
/// let odd = Dfa { states: vec![state(false, 1), state(true, 2), state(false, 3), state(true, 0)] };
/// let grammar = odd.minimal().unwrap().to_grammar(&[vec!["a".into()]]);
/// assert_eq!(notation::write(&grammar), "S -> a A\nA -> a S | ε\n");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    /// At least one.
    pub states: Vec<State>,
}

/// One state of a [`Dfa`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    /// Whether the input may end here.
    pub is_accepting: bool,
    /// For each letter of the alphabet, the state that it leads to.
    pub next: Vec<Option<usize>>,
}

impl State {
    fn renumbered(&self, mut number: impl FnMut(usize) -> Option<usize>) -> Self {
        let next = self.next.iter().map(|next| next.and_then(&mut number)).collect();
        Self { is_accepting: self.is_accepting, next }
    }
}

impl Dfa {
    /// The smallest automaton for the same language, with its states in breadth-first order; `None`
    /// if the language is empty. This is Moore's algorithm, at worst quadratic in the states.
    pub fn minimal(&self) -> Option<Self> {
        let mut blocks: Vec<_> = self.live().into_iter().map(|live| live.then_some(0)).collect();
        blocks[0]?;
        loop {
            let mut numbers = HashMap::new();
            let mut number = |state: &State| {
                let fresh = numbers.len();
                *numbers.entry(state.renumbered(|next| blocks[next])).or_insert(fresh)
            };
            let finer = self.states.iter().zip(&blocks).map(|(s, block)| block.map(|_| number(s)));
            let finer: Vec<_> = finer.collect();
            if finer == blocks {
                return Some(self.merged(&blocks));
            }
            blocks = finer;
        }
    }

    /// The right-linear grammar with a nonterminal for each state. It is LL(1), since the automaton
    /// is deterministic. `letters[i]` names the terminals that letter `i` stands for.
    pub fn to_grammar(&self, letters: &[Vec<String>]) -> Grammar {
        let mut grammar = Grammar::new();
        let names = letters.iter().enumerate();
        let mut names: Vec<_> =
            names.flat_map(|(i, all)| all.iter().map(move |n| (n, i))).collect();
        names.sort();
        let terminals: Vec<_> = names.iter().map(|&(n, i)| (grammar.add_terminal(n), i)).collect();
        let capitals = ('A'..='Z').filter(|&c| c != 'S');
        let capitals: Vec<_> = std::iter::once('S').chain(capitals).map(String::from).collect();
        let use_capitals = self.states.len() <= capitals.len()
            && !names.iter().any(|(name, _)| capitals.contains(name));
        for index in 0..self.states.len() {
            let capital = capitals.get(index).filter(|_| use_capitals).cloned();
            grammar.add_nonterminal(capital.unwrap_or_else(|| format!("S{index}")));
        }
        for (head, state) in grammar.nonterminals().zip(&self.states) {
            let moves = terminals.iter().filter_map(|&(terminal, letter)| {
                let next = NonterminalId::new(state.next[letter]?);
                Some(vec![Symbol::Terminal(terminal), Symbol::Nonterminal(next)])
            });
            for body in moves.chain(state.is_accepting.then(Vec::new)) {
                grammar.add_production(head, body, Origin::new(head.index()));
            }
        }
        grammar.add_start(NonterminalId::new(0));
        grammar
    }

    /// For each state, whether it can reach one that accepts.
    fn live(&self) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (index, state) in self.states.iter().enumerate() {
            state.next.iter().flatten().for_each(|&next| sources[next].push(index));
        }
        graph::reachable(&sources, (0..sources.len()).filter(|&i| self.states[i].is_accepting))
    }

    /// One state for each block that the start leads to.
    fn merged(&self, blocks: &[Option<usize>]) -> Self {
        let (mut members, mut states) = (vec![0], Vec::new());
        let mut numbers = HashMap::from([(0, 0)]);
        while let Some(&member) = members.get(states.len()) {
            states.push(self.states[member].renumbered(|next| {
                Some(*numbers.entry(blocks[next]?).or_insert_with(|| {
                    members.push(next);
                    members.len() - 1
                }))
            }));
        }
        Self { states }
    }
}
