//! What the rewrites need to know of each nonterminal. A rewrite keeps every nonterminal's
//! language and effects, so these stay true while it runs.

use super::{Alternative, MarkedGrammar, Nonterminal, Role, Sequence, Strategy, Timing};
use crate::graph::{self, Components};
use crate::{Analysis, NonterminalId, Symbol, TerminalId, TerminalSet};

/// Stands for ε in a set of first tokens, where the end of input never appears.
pub(super) const EMPTY: TerminalId = TerminalId::END;

/// Nesting without end mostly shows as one call or effect that a thread comes to hold this often more.
pub(super) const MAX_EXTRA_REPEATS: usize = 3;

pub(super) struct Facts {
    pub analysis: Analysis,
    /// For each nonterminal, those that can stand at its front.
    pub left_corners: Vec<Vec<usize>>,
    pub cycles: Components,
    /// For each nonterminal, those that can stand at its end.
    ends_with: Vec<Vec<usize>>,
    /// How often any one alternative has the same call or effect.
    most_repeats: usize,
    has_effects: Vec<bool>,
    /// The tokens on which a nonterminal could go on although it could also be over.
    undecided_at_end: Vec<TerminalSet>,
}

impl Facts {
    pub fn new(grammar: &MarkedGrammar) -> Self {
        let plain = grammar.plain();
        let analysis = Analysis::new(&plain);
        let mut left_corners = vec![Vec::new(); grammar.ids().len()];
        for (_, production) in plain.productions() {
            let leading = analysis.leading(&production.body).iter();
            let corners = leading.filter_map(|symbol| Some(symbol.nonterminal()?.index()));
            left_corners[production.head.index()].extend(corners);
        }
        let cycles = Components::new(&left_corners);
        let has_effects = effects(grammar);
        let alternatives = grammar.ids().flat_map(|id| &grammar[id].alternatives);
        let most_repeats = alternatives.map(|it| it.body.most_repeats()).max().unwrap_or(0);
        let (ends_with, undecided_at_end) = (ends_with(grammar, &analysis), Vec::new());
        let mut facts = Self {
            analysis,
            left_corners,
            cycles,
            ends_with,
            most_repeats,
            has_effects,
            undecided_at_end,
        };
        facts.undecided_at_end = facts.undecided_tokens(grammar);
        facts
    }

    pub fn is_left_recursive(&self, id: NonterminalId) -> bool {
        self.cycles.is_cyclic(&self.left_corners, id.index())
    }

    /// A nonterminal is higher than any that can stand at its front.
    pub fn height(&self, id: NonterminalId) -> usize {
        self.cycles.of[id.index()]
    }

    /// How much more often a thread holds one call or effect than any alternative does.
    pub fn extra_repeats(&self, body: &Sequence) -> usize {
        body.most_repeats().saturating_sub(self.most_repeats)
    }

    /// The nonterminals that can stand at the front of any of these, below them.
    pub fn below(&self, ids: &[NonterminalId]) -> Vec<bool> {
        let corners = ids.iter().flat_map(|id| &self.left_corners[id.index()]);
        graph::reachable(&self.left_corners, corners.copied())
    }

    /// The nonterminals that cannot tell where they end in `body`, and the tokens in doubt.
    pub fn doubts(&self, body: &Sequence) -> (Vec<NonterminalId>, TerminalSet) {
        let (mut callees, mut tokens) = (Vec::new(), TerminalSet::new());
        for (index, step) in body.steps.iter().enumerate() {
            let Some(callee) = step.callee().filter(|_| self.clashes(body, index)) else {
                continue;
            };
            let undecided = &self.undecided_at_end[callee.index()];
            tokens.union_with(&undecided.intersection(&self.first_from(body, index + 1)));
            callees.push(callee.index());
        }
        let ends = graph::reachable(&self.ends_with, callees).into_iter().enumerate();
        (
            ends.filter(|&(_, can_end)| can_end).map(|(id, _)| NonterminalId::new(id)).collect(),
            tokens,
        )
    }

    pub fn has_effects(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|id| self.has_effects[id.index()])
    }

    /// Whether the alternatives of `id` can stand where `id` does, in a rule that has `strategy`.
    pub fn can_expand(&self, id: NonterminalId, it: &Nonterminal, strategy: Strategy) -> bool {
        let guarded = it.alternatives.iter().any(|a| a.selection.guard.is_some());
        let endless = it.role == Role::Rule && self.is_left_recursive(id);
        !(it.sealed || guarded || endless || it.strategy > strategy)
    }

    /// The tokens that select an alternative by beginning it, and [`EMPTY`] if it can be empty.
    pub fn first(&self, alternative: &Alternative) -> TerminalSet {
        let first = self.first_from(&alternative.body, 0);
        alternative.selection.only.as_ref().map_or(first.clone(), |only| first.intersection(only))
    }

    pub fn first_from(&self, body: &Sequence, index: usize) -> TerminalSet {
        let symbols: Vec<Symbol> = body.steps[index..].iter().filter_map(|s| s.symbol()).collect();
        let mut first = self.analysis.first_of(&symbols);
        if self.analysis.all_nullable(&symbols) {
            first.insert(EMPTY);
        }
        first
    }

    /// Whether the step at `index` cannot tell where it ends and the rest of `body` begins.
    pub fn clashes(&self, body: &Sequence, index: usize) -> bool {
        body.steps[index].callee().is_some_and(|id| {
            let undecided = &self.undecided_at_end[id.index()];
            !undecided.is_empty() && undecided.intersects(&self.first_from(body, index + 1))
        })
    }

    fn undecided_tokens(&self, grammar: &MarkedGrammar) -> Vec<TerminalSet> {
        let own = |id| match grammar.is_adaptive(id) {
            true => TerminalSet::new(),
            false => self.own_undecided(&grammar[id]),
        };
        let mut sets: Vec<_> = grammar.ids().map(own).collect();
        graph::gather(&self.ends_with, &mut sets);
        sets
    }

    fn own_undecided(&self, nonterminal: &Nonterminal) -> TerminalSet {
        let unsettled = nonterminal.alternatives.iter().filter(|alternative| {
            !alternative.selection.preferred && alternative.selection.guard.is_none()
        });
        let (empty, solid): (Vec<_>, Vec<_>) =
            unsettled.map(|a| self.first(a)).partition(|first| first.contains(EMPTY));
        let mut tokens = TerminalSet::new();
        if !empty.is_empty() && nonterminal.strategy != Strategy::Backtrack {
            solid.iter().for_each(|first| _ = tokens.union_with(first));
        }
        tokens
    }
}

fn ends_with(grammar: &MarkedGrammar, analysis: &Analysis) -> Vec<Vec<usize>> {
    let mut ends_with = vec![Vec::new(); grammar.ids().len()];
    for id in grammar.ids() {
        for alternative in &grammar[id].alternatives {
            for last in alternative.body.symbols().rev().map_while(Symbol::nonterminal) {
                ends_with[id.index()].push(last.index());
                if !analysis.is_nullable(last) {
                    break;
                }
            }
        }
    }
    ends_with
}

/// A guard counts, since it may look at what earlier effects did.
fn effects(grammar: &MarkedGrammar) -> Vec<bool> {
    let mut callers = vec![Vec::new(); grammar.ids().len()];
    let mut sources = Vec::new();
    for id in grammar.ids() {
        for Alternative { body, selection, .. } in &grammar[id].alternatives {
            for callee in body.symbols().filter_map(Symbol::nonterminal) {
                callers[callee.index()].push(id.index());
            }
            let has_effect = body.steps.iter().any(|step| step.timing() == Some(Timing::Effect));
            if has_effect || selection.guard.is_some() {
                sources.push(id.index());
            }
        }
    }
    graph::reachable(&callers, sources)
}
