//! The record of a rewrite, for a reader who wants to follow it.

use crate::{Grammar, NonterminalId, ProductionId};

/// One change to one rule. Its ids belong to [`Rewritten::history`](super::Rewritten::history).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The rule that is changed, added or dropped.
    pub rule: NonterminalId,
    /// What is done to it.
    pub action: Action,
    /// Its productions before.
    pub before: Vec<ProductionId>,
    /// Its productions afterwards, and then those of the new rule that the action names, if any.
    pub after: Vec<ProductionId>,
}

/// What a [`Step`] does to its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Where an alternative begins with this rule, its alternatives are written out.
    Substitute(NonterminalId),
    /// `A -> A α | β` becomes `A -> β A'` and `A' -> α A' | ε`, with this new rule as `A'`.
    RemoveDirectRecursion(NonterminalId),
    /// `A -> α β | α γ` becomes `A -> α A'` and `A' -> β | γ`, with this new rule as `A'`.
    Factor(NonterminalId),
    /// Symbols that can be empty and hide left recursion are split into their two cases.
    ExposeRecursion,
    /// The rule is new, and derives all that this one does but the empty string.
    DefineNonEmpty(NonterminalId),
    /// The cases in which the rule derives just itself are dropped.
    DropCycle,
    /// Alternatives that repeat an earlier one are dropped.
    DropDuplicates,
    /// Alternatives that derive no sentence are dropped.
    DropUnproductive,
    /// The rule is dropped, since the rewrite has replaced its last use.
    DropUnused,
}

impl Step {
    /// The step in a sentence, such as `substitute A at the front of B`.
    pub fn describe(&self, history: &Grammar) -> String {
        let name = |id| history.nonterminal_name(id);
        let rule = name(self.rule);
        match self.action {
            Action::Substitute(used) => format!("substitute {} at the front of {rule}", name(used)),
            Action::RemoveDirectRecursion(tail) => {
                format!("remove the direct left recursion of {rule}, with a new {}", name(tail))
            }
            Action::Factor(tail) => {
                format!("factor a common prefix out of {rule}, with a new {}", name(tail))
            }
            Action::ExposeRecursion => {
                format!("split the symbols that can be empty and hide left recursion in {rule}")
            }
            Action::DefineNonEmpty(whole) => format!("define {rule} as {} without ε", name(whole)),
            Action::DropCycle => format!("drop the cases in which {rule} derives just {rule}"),
            Action::DropDuplicates => format!("drop the repeated alternatives of {rule}"),
            Action::DropUnproductive => {
                format!("drop the alternatives of {rule} that derive no sentence")
            }
            Action::DropUnused => format!("drop {rule}, which is no longer used"),
        }
    }
}
