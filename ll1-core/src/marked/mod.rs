//! Grammars whose productions carry markers, and rewrites towards LL(1) that keep them.
//!
//! A marker stands for anything that happens during a parse, such as a semantic action. Here it is
//! opaque: it takes values, gives one, and has a [`Timing`] that says how far it may be moved.
//! After [`MarkedGrammar::rewritten`], any input runs the same effects on the same values in the
//! same order as before.
//!
//! ```
//! use ll1_core::marked::{Alternative, MarkedGrammar, Nonterminal, Op, Role, Sequence};
//! use ll1_core::{NonterminalId, Origin, Symbol};
//!
//! // S -> S a | b
//! let mut grammar = MarkedGrammar::default();
//! let [a, b] = ["a", "b"].map(|name| Symbol::Terminal(grammar.add_terminal(name)));
//! let rule = Nonterminal::new("S", Role::Rule, NonterminalId::new(0));
//! let s = grammar.add(Nonterminal { rewrite: true, ..rule });
//! for symbols in [vec![Symbol::Nonterminal(s), a], vec![b]] {
//!     let mut body = Sequence::default();
//!     for symbol in symbols {
//!         body.push(Op::Symbol(symbol), Vec::new());
//!     }
//!     grammar[s].alternatives.push(Alternative::new(body, Origin::new(0)));
//! }
//! grammar.starts.push(s);
//!
//! // S -> b S', S' -> a S' | ε
//! let plain = grammar.rewritten().plain();
//! assert_eq!(plain.nonterminal_name(NonterminalId::new(1)), "S'");
//! assert_eq!(plain.productions().len(), 3);
//! ```

mod bounds;
mod determinise;
mod facts;
mod failures;
mod history;
mod left_corner;
mod mend;
mod prefix;
mod repeat;
mod sequence;
mod shape;
mod tidy;
mod undo;

pub use bounds::Room;
pub use history::History;
pub use repeat::{Fidelity, Obstacle, Repeated};
pub use sequence::{Marker, Op, Sequence, Step, Timing, Value};
pub use undo::{Undo, UndoPrograms};

use crate::{Grammar, NonterminalId, Origin, TerminalId, TerminalSet};
use std::collections::HashSet;
use std::ops::{Index, IndexMut};

/// Nonterminals that take and give values.
#[derive(Clone, Debug, Default)]
pub struct MarkedGrammar {
    /// The names of the terminals after [`TerminalId::END`].
    terminals: Vec<String>,
    nonterminals: Vec<Nonterminal>,
    /// The start symbols.
    pub starts: Vec<NonterminalId>,
    wasted_work: usize,
    failures: failures::Failures,
    stops: Vec<bounds::Stop>,
    /// See [`Self::make_adaptive`].
    adaptive_rules: HashSet<NonterminalId>,
}

/// A nonterminal and its alternatives.
#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// Its name.
    pub name: String,
    /// Whether it can be a function.
    pub role: Role,
    /// The rule that it is, or is a part of.
    pub owner: NonterminalId,
    /// How many values it takes. In its alternatives they are the first [`Value`]s.
    pub parameters: usize,
    /// Whether its alternatives have a result.
    pub has_value: bool,
    /// Whether its alternatives may be rewritten.
    pub rewrite: bool,
    /// Whether its alternatives must not be copied to where it is used.
    pub sealed: bool,
    /// How its alternatives are told apart.
    pub strategy: Strategy,
    /// Its productions.
    pub alternatives: Vec<Alternative>,
}

impl Nonterminal {
    /// One without parameters, a value or alternatives.
    pub fn new(name: impl Into<String>, role: Role, owner: NonterminalId) -> Self {
        Self {
            name: name.into(),
            role,
            owner,
            parameters: 0,
            has_value: false,
            rewrite: false,
            sealed: false,
            strategy: Strategy::OneToken,
            alternatives: Vec::new(),
        }
    }
}

/// What a nonterminal can be in a recursive-descent parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A rule of the grammar as written: a function.
    Rule,
    /// A part of a rule that can be a function if it must.
    Callable,
    /// A part of a rule that can only be written out in place, so any recursion in it is a loop.
    Inline,
}

/// How a choice is made where one token does not settle it. Later variants can do more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strategy {
    /// It is not: that is a conflict.
    OneToken,
    /// On up to this many tokens.
    Lookahead(usize),
    /// By trying the alternatives in order.
    Backtrack,
}

/// One production.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// Its symbols and markers.
    pub body: Sequence,
    /// What it was made from.
    pub origin: Origin,
    /// What selects it, apart from its guide set.
    pub selection: Selection,
    /// Whether it is the common prefix of several alternatives, `origin` being the first's.
    pub merged: bool,
}

impl Alternative {
    /// One that only its guide set selects.
    pub fn new(body: Sequence, origin: Origin) -> Self {
        Self { body, origin, selection: Selection::default(), merged: false }
    }
}

/// What selects an alternative, apart from its guide set.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Selection {
    /// It wins a conflict.
    pub preferred: bool,
    /// It is left only these tokens: for the rest, a copy of it stands among its siblings.
    pub only: Option<TerminalSet>,
    /// An opaque condition. A guarded alternative is tried first, so it conflicts with nothing.
    pub guard: Option<usize>,
    /// An opaque test made before its first token, so only equal gates can share a prefix.
    pub gate: Option<usize>,
    /// Its markers work only in its own rule, so it must not be copied out.
    pub pinned: bool,
}

impl MarkedGrammar {
    /// Adds a terminal.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> TerminalId {
        self.terminals.push(name.into());
        TerminalId::new(self.terminals.len())
    }

    /// Adds a nonterminal.
    pub fn add(&mut self, nonterminal: Nonterminal) -> NonterminalId {
        self.nonterminals.push(nonterminal);
        NonterminalId::new(self.nonterminals.len() - 1)
    }

    /// Leaves the conflicts of a rule and its parts to a predictor, which takes the first
    /// alternative that leads to a sentence. Factoring would change which one that is, so a rewrite
    /// only removes their left recursion, and factors where one alternative is preferred.
    pub fn make_adaptive(&mut self, rule: NonterminalId) {
        self.adaptive_rules.insert(rule);
    }

    /// Whether it is an adaptive rule or a part of one. A rewrite spreads that along a cycle of
    /// left recursion.
    pub fn is_adaptive(&self, id: NonterminalId) -> bool {
        self[id].strategy != Strategy::Backtrack && self.adaptive_rules.contains(&self[id].owner)
    }

    /// Every nonterminal's id.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = NonterminalId> + use<> {
        (0..self.nonterminals.len()).map(NonterminalId::new)
    }

    /// The grammar without its markers. Terminals and nonterminals keep their ids, and
    /// alternatives their order. Parts of rules are named after their rule, with primes.
    pub fn plain(&self) -> Grammar {
        let mut plain = Grammar::new();
        for name in &self.terminals {
            plain.add_terminal(name.clone());
        }
        let mut parts = vec![0; self.nonterminals.len()];
        for nonterminal in &self.nonterminals {
            let (name, count) = (&nonterminal.name, &mut parts[nonterminal.owner.index()]);
            if nonterminal.role == Role::Rule || nonterminal.alternatives.is_empty() {
                plain.add_nonterminal(name.clone());
            } else {
                *count += 1;
                let suffix = if *count > 3 { format!("'{count}") } else { "'".repeat(*count) };
                plain.add_nonterminal(format!("{name}{suffix}"));
            }
        }
        for id in self.ids() {
            for alternative in &self[id].alternatives {
                plain.add_production(id, alternative.body.symbols().collect(), alternative.origin);
            }
        }
        for &start in &self.starts {
            plain.add_start(start);
        }
        plain
    }

    /// An equivalent grammar in which the nonterminals that allow it have lost their left
    /// recursion, their common prefixes, and the conflicts between a part of them and what comes
    /// after it. Whatever cannot be mended within the bounds is left as it was.
    ///
    /// Nonterminals keep their ids; those that no start symbol reaches lose their alternatives.
    pub fn rewritten(&self) -> Self {
        self.rewritten_with_history().0
    }

    /// The same, with a record from which the rewrite can be repeated or undone.
    pub fn rewritten_with_history(&self) -> (Self, History) {
        self.rewritten_within(Room::Fixed)
    }

    /// The same with a choice of limits.
    pub fn rewritten_within(&self, room: Room) -> (Self, History) {
        let (mut grammar, mut history) = (self.clone(), History::default());
        if grammar.nonterminals.iter().any(|nonterminal| nonterminal.rewrite) {
            history.cycles = left_corner::remove_left_recursion(&mut grammar);
            history.rounds.push(mend::factor_prefixes(&mut grammar, room));
            history.rounds.extend(mend::merge_with_what_follows(&mut grammar, room));
            history.rounds.retain(|round| !round.roots.is_empty());
        }
        tidy::remove_dead_parts(&mut grammar);
        (grammar, history)
    }

    /// Takes the markers out of alternatives that will never be taken, and with them the values
    /// that only those needed. Their symbols stay, so that the sets do not change.
    pub fn retire(&mut self, never_taken: &[(NonterminalId, usize)]) {
        for &(id, index) in never_taken {
            let body = &mut self[id].alternatives[index].body;
            body.steps.retain(|step| step.symbol().is_some());
            body.steps.iter_mut().for_each(|step| step.arguments.clear());
            body.result = None;
        }
        tidy::remove_dead_parts(self);
    }

    /// The steps that [`MarkedGrammar::rewritten`] spent on conflicts that it could not mend. They
    /// can far outweigh the rest of its work, so a caller that rewrites many times should count them.
    pub fn wasted_work(&self) -> usize {
        self.wasted_work - self.failures.spared
    }

    /// A new part of the same rule as `sibling`.
    fn add_part(&mut self, sibling: NonterminalId, parameters: usize) -> NonterminalId {
        self.add(self.new_part(sibling, parameters))
    }

    fn new_part(&self, sibling: NonterminalId, parameters: usize) -> Nonterminal {
        let Nonterminal { name, owner, has_value, strategy, .. } = &self[sibling];
        let part = Nonterminal::new(name.clone(), Role::Inline, *owner);
        let (has_value, strategy) = (*has_value, *strategy);
        Nonterminal { parameters, has_value, strategy, rewrite: true, ..part }
    }

    /// Adds unused parts until there are `count` nonterminals.
    fn pad_to(&mut self, count: usize) {
        while self.nonterminals.len() < count {
            self.add_part(NonterminalId::new(0), 0);
        }
    }
}

impl Index<NonterminalId> for MarkedGrammar {
    type Output = Nonterminal;

    fn index(&self, id: NonterminalId) -> &Nonterminal {
        &self.nonterminals[id.index()]
    }
}

impl IndexMut<NonterminalId> for MarkedGrammar {
    fn index_mut(&mut self, id: NonterminalId) -> &mut Nonterminal {
        &mut self.nonterminals[id.index()]
    }
}
