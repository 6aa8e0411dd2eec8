//! The way from the grammar that has the faults back to the grammar that the user wrote.
//!
//! A conflict in `a = "x"* "x"` is found between two productions of a helper rule, which a rewrite
//! may since have merged with others. The message has to speak of "this repetition" in `a`.

use ll1_core::marked::{Alternative, Role};
use ll1_core::{Analysis, NonterminalId, Occurrence, Origin, Production, ProductionId, TooLarge};
use ll1_decide::Decided;
use ll1_decide::lower::{Lowered, Source, SourceKind};
use ll1_model::Place;
use ll1_model::{Fixity, Grammar, RuleId};

/// Nonterminals of the written grammar have the same ids in the decided one. Productions do not,
/// and are those of the decided one unless a name says otherwise.
pub(super) struct FaultContext<'a, 'g> {
    pub decided: &'a Decided<'g>,
    /// The grammar as written, without markers.
    pub plain: ll1_core::Grammar,
    pub analysis: Analysis,
    by_origin: Vec<ProductionId>,
}

impl<'a, 'g> FaultContext<'a, 'g> {
    pub fn new(written: &Lowered<'g>, decided: &'a Decided<'g>) -> Self {
        let plain = written.grammar.plain();
        let mut by_origin: Vec<_> = plain.productions().map(|(id, _)| id).collect();
        by_origin.sort_by_key(|&id| plain.production(id).origin);
        Self { decided, analysis: Analysis::new(&plain), plain, by_origin }
    }

    pub fn lowered(&self) -> &'a Lowered<'g> {
        &self.decided.lowered
    }

    pub fn model(&self) -> &'g Grammar {
        self.lowered().model
    }

    pub fn production(&self, id: ProductionId) -> &'a Production {
        self.decided.plain.production(id)
    }

    pub fn source(&self, id: ProductionId) -> Source<'g> {
        self.lowered().source(self.production(id).origin)
    }

    /// Whether the production stands for several alternatives, or none, and only borrows its
    /// source.
    pub fn is_merged(&self, id: ProductionId) -> bool {
        let head = self.production(id).head;
        let index = self.decided.plain.alternatives(head).partition_point(|&other| other < id);
        let Alternative { merged, .. } = self.lowered().grammar[head].alternatives[index];
        merged
    }

    /// Whether taking the production means that a repetition or a rule is over. The user wrote no
    /// alternative for it.
    pub fn is_ending(&self, id: ProductionId) -> bool {
        matches!(self.source(id).kind, SourceKind::NoMore(_) | SourceKind::NoOperator)
            || self.is_merged(id) && self.production(id).body.is_empty()
    }

    pub fn written_production(&self, origin: Origin) -> ProductionId {
        self.by_origin[origin.index()]
    }

    /// Whether no rewrite has touched the production.
    pub fn is_as_written(&self, id: ProductionId) -> bool {
        let production = self.production(id);
        production == self.plain.production(self.written_production(production.origin))
    }

    pub fn is_rule(&self, id: NonterminalId) -> bool {
        self.lowered().grammar[id].role == Role::Rule
    }

    /// Whether it is the part of a rule with precedence that reads the operators.
    pub fn is_operator_loop(&self, id: NonterminalId) -> bool {
        self.lowered().grammar[id].sealed
    }

    /// The rule that a nonterminal is, or is a part of.
    pub fn owner(&self, id: NonterminalId) -> RuleId {
        RuleId(self.lowered().grammar[id].owner.index())
    }

    /// A rule's name, or a part in the grammar's notation. A part that the user did not write goes
    /// by the name of its rule.
    pub fn name(&self, id: NonterminalId) -> &'a str {
        let lowered = self.lowered();
        let description = lowered.descriptions.get(&id).filter(|_| !self.is_operator_loop(id));
        description.unwrap_or(&lowered.rule_of(id).name)
    }

    /// The note for a fault that is left because the rewrite of `rule` came to a limit.
    pub fn rewrite_stopped(&self, (rule, limit): (NonterminalId, TooLarge)) -> String {
        format!("the rewrite of rule `{}` gave up, as {limit}", self.lowered().rule_of(rule).name)
    }

    /// The item that a symbol of the written grammar stands for, or else all that it is part of.
    pub fn written_place(&self, at: Occurrence) -> Place {
        let source = self.lowered().source(self.plain.production(at.production).origin);
        match source.kind {
            SourceKind::Alternative(alternative) => {
                let index = at.position + usize::from(has_left_operand(source));
                alternative.items.get(index).map_or(source.place, |bound| bound.item.place)
            }
            _ => source.place,
        }
    }
}

/// Whether it is an operator whose production begins after its first item.
pub(super) fn has_left_operand(source: Source) -> bool {
    matches!(source.kind, SourceKind::Alternative(alternative)
        if alternative.operator.is_some_and(|operator| operator.fixity != Fixity::Prefix))
}
