//! Pairs of alternatives that one token of lookahead cannot tell apart.

use crate::{Analysis, Grammar, NonterminalId, ProductionId, TerminalSet};

/// Why two guide sets overlap. When several reasons hold, the first of this list is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    /// Both alternatives can be empty.
    BothEmpty,
    /// Both can begin with the same terminal.
    FirstFirst,
    /// One can be empty, and the other can begin with a terminal that can follow their head.
    FirstFollow,
}

/// Two productions of one nonterminal whose guide sets overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The nonterminal that has to choose.
    pub head: NonterminalId,
    /// The two productions, in the grammar's order.
    pub productions: [ProductionId; 2],
    /// Why they collide.
    pub kind: ConflictKind,
    /// Every terminal that is in both guide sets.
    pub tokens: TerminalSet,
}

impl Conflict {
    /// The conflict between two productions of one nonterminal, if they have one.
    pub fn between(
        grammar: &Grammar,
        analysis: &Analysis,
        productions: [ProductionId; 2],
    ) -> Option<Self> {
        let [guide, other_guide] = productions.map(|id| analysis.guide(id));
        if !guide.intersects(other_guide) {
            return None;
        }
        let [one, other] = productions.map(|id| grammar.production(id));
        let kind = if analysis.all_nullable(&one.body) && analysis.all_nullable(&other.body) {
            ConflictKind::BothEmpty
        } else if analysis.first_of(&one.body).intersects(&analysis.first_of(&other.body)) {
            ConflictKind::FirstFirst
        } else {
            ConflictKind::FirstFollow
        };
        Some(Self { head: one.head, productions, kind, tokens: guide.intersection(other_guide) })
    }
}

/// Every conflict of the grammar, by nonterminal. They are found as they are asked for, since `n`
/// alternatives can make `n (n - 1) / 2` of them.
///
/// ```
/// use ll1_core::{Analysis, ConflictKind, conflicts, notation};
///
/// let grammar = notation::read("S -> A a \n A -> a A | ε")?.grammar;
/// let analysis = Analysis::new(&grammar);
/// let conflict = conflicts(&grammar, &analysis).next().unwrap();
/// assert_eq!(grammar.nonterminal_name(conflict.head), "A");
/// assert_eq!(conflict.kind, ConflictKind::FirstFollow);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn conflicts<'a>(
    grammar: &'a Grammar,
    analysis: &'a Analysis,
) -> impl Iterator<Item = Conflict> + 'a {
    grammar.nonterminals().flat_map(|head| conflicts_of(grammar, analysis, head))
}

/// The conflicts of one nonterminal: each alternative against those before it.
pub fn conflicts_of<'a>(
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    head: NonterminalId,
) -> impl Iterator<Item = Conflict> + 'a {
    let alternatives = grammar.alternatives(head);
    let mut taken = TerminalSet::new();
    alternatives.iter().enumerate().flat_map(move |(index, &later)| {
        // Comparing with the union first keeps a rule without conflicts linear.
        let rivals = if taken.intersects(analysis.guide(later)) { index } else { 0 };
        taken.union_with(analysis.guide(later));
        alternatives[..rivals]
            .iter()
            .filter_map(move |&earlier| Conflict::between(grammar, analysis, [earlier, later]))
    })
}
