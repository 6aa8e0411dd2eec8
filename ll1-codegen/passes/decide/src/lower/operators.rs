//! Lowers a rule with precedence to two nonterminals that only ever hand over to each other:
//!
//! ```text
//! e  -> primary e' | prefix e
//! e' -> infix e | postfix e' | ε
//! ```
//!
//! That has the rule's language, and shows the LL(1) check only the conflicts that precedence does
//! not settle. The grouping is done by markers: an operator that waits for its right operand is set
//! aside on a stack, a [`Gate`] lets an operator in only if it binds tighter than the one on top,
//! and else that one is finished first.

use super::marks::{Mark, Suspension};
use super::products::LOOP_POSITIONS;
use super::{Lowerer, Opening, Signature, SourceKind};
use ll1_core::NonterminalId;
use ll1_core::marked::{Sequence, Value};
use ll1_model::{Alternative, Fixity, Operator};

/// What an operator with a left operand needs of the operator that was last set aside.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Gate {
    /// It must be at least that one's floor.
    pub power: usize,
    /// If so, being equal to the floor is an error: only its own level has that floor.
    pub is_nonassoc: bool,
}

impl<'g> Lowerer<'g> {
    pub(super) fn lower_operators(&mut self) {
        let rule = self.current();
        let has_value = self.out.grammar[self.head()].has_value;
        let result = rule.ty.clone().filter(|_| has_value);
        let mut parameters = vec![None; LOOP_POSITIONS];
        parameters.extend(result.clone().map(Some));
        let count = parameters.len();
        let signature = Some(Signature { parameters, result });
        let tail = self.add_part(format!("{}'", rule.name), count, has_value, signature);
        self.out.grammar[tail].sealed = true;
        for alternative in &rule.alternatives {
            self.lower_operator(alternative, tail);
        }
        let mut done = Sequence::with_parameters(count);
        let value = self.run(&mut done, Mark::Resume, (0..count).map(Value));
        done.result = has_value.then_some(value);
        self.add_production(tail, done, SourceKind::NoOperator, rule.place);
    }

    /// `tail` takes its left operand's start and node count, then its value.
    fn lower_operator(&mut self, written: &'g Alternative, tail: NonterminalId) {
        let has_value = self.out.grammar[tail].has_value;
        let head = if has_left_operand(written) { tail } else { self.head() };
        let mut body = Sequence::with_parameters(self.out.grammar[head].parameters);
        let mut opening = self.open(&mut body);
        if head == tail {
            let left = Some(has_value.then_some(Value(LOOP_POSITIONS)));
            opening = Opening { start: Value(0), nodes: Value(1), left };
        }
        let value = self.rule_alternative(&mut body, written, opening);
        let right = body.last_call().filter(|_| has_right_operand(written));
        let noted = [opening.start, opening.nodes].into_iter();
        body.finish_with(tail, noted.chain(value).collect(), has_value);
        let Some(operator) = written.operator else {
            self.add_written(head, body, written);
            return;
        };
        let (power, floor) = self.strength(operator);
        let is_nonassoc = operator.fixity == Fixity::Nonassoc;
        if let Some((index, _)) = right {
            let mut rest = body.split_off(index);
            let operand = rest.steps.remove(0).out;
            let mut suspension =
                Suspension { floor, is_nonassoc, captured: Vec::new(), operand, rest };
            suspension.capture_inputs();
            let captured = suspension.captured.clone();
            self.run(&mut body, Mark::Suspend(suspension), captured);
            body.finish_with(self.head(), Vec::new(), has_value);
        }
        let gate = (head == tail).then(|| self.gate_id(Gate { power, is_nonassoc }));
        let selection = &mut self.add_written(head, body, written).selection;
        (selection.gate, selection.pinned) = (gate, true);
    }

    /// The operator's power, and the floor that it sets for its right operand.
    fn strength(&self, operator: Operator) -> (usize, usize) {
        let operators = || self.current().alternatives.iter().filter_map(|it| it.operator);
        let mut lower: Vec<_> =
            operators().map(|it| it.level).filter(|&l| l < operator.level).collect();
        lower.sort_unstable();
        lower.dedup();
        let power = 2 * (lower.len() + 1);
        let level_groups_right =
            operators().any(|it| it.level == operator.level && it.fixity == Fixity::Right);
        let admits_own_level = operator.fixity == Fixity::Nonassoc || level_groups_right;
        (power, power + usize::from(!admits_own_level))
    }

    fn gate_id(&mut self, gate: Gate) -> usize {
        self.out.gates.iter().position(|&known| known == gate).unwrap_or_else(|| {
            self.out.gates.push(gate);
            self.out.gates.len() - 1
        })
    }
}

pub(super) fn has_left_operand(alternative: &Alternative) -> bool {
    alternative.operator.is_some_and(|operator| operator.fixity != Fixity::Prefix)
}

fn has_right_operand(alternative: &Alternative) -> bool {
    alternative.operator.is_some_and(|operator| operator.fixity != Fixity::Postfix)
}
