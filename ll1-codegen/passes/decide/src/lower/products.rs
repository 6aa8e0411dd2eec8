//! Picks from a lowered grammar the markers of one product, so that none pays for another.
//!
//! For `#[recover(0)] rule n -> u8 = "x" { 1 }`, lowering gives the token, an action, a node and a
//! stand-in. Values keep the action, recovered values the stand-in too, and the tree only the node.

use super::{Lowered, Mark, Signature, Written};
use ll1_core::NonterminalId;
use ll1_core::marked::{Marker, Op, Role, Sequence, Value};

/// What a set of rule functions produces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    /// The actions' values.
    Values,
    /// The actions' values, as far as broken input allows.
    RecoveredValues,
    /// The lossless tree.
    Tree,
}

/// An operator loop's first parameters: where its left operand began, in the input and in the tree.
pub(super) const LOOP_POSITIONS: usize = 2;

impl<'g> Written<'g> {
    /// The same productions with the markers of one product.
    pub fn only(&self, product: Product) -> Lowered<'g> {
        let all = &self.0;
        let mut out = Lowered { product, ..all.clone() };
        for id in all.grammar.ids() {
            let nonterminal = &mut out.grammar[id];
            if product == Product::Tree {
                nonterminal.has_value = false;
                nonterminal.parameters = if nonterminal.sealed { LOOP_POSITIONS } else { 0 };
                if nonterminal.role == Role::Inline {
                    nonterminal.role = Role::Callable;
                }
                let parameters = vec![None; nonterminal.parameters];
                out.signatures.insert(id, Signature { parameters, result: None });
            }
            nonterminal.alternatives.iter_mut().for_each(|it| all.strip(&mut it.body, product));
        }
        for mark in &mut out.marks {
            match mark {
                Mark::Suspend(suspension) => all.strip(&mut suspension.rest, product),
                Mark::Action(action) => action.has_range |= product == Product::RecoveredValues,
                _ => {}
            }
        }
        for tail in all.grammar.ids().filter(|&id| all.grammar[id].sealed) {
            out.drop_idle_positions(tail);
        }
        out
    }

    /// How many of a marker's first arguments only recovered values have.
    pub(crate) fn extra_positions(&self, marker: Marker) -> usize {
        if matches!(self.0.mark(marker), Mark::Action(it) if !it.has_range) { 2 } else { 0 }
    }
}

impl Lowered<'_> {
    fn strip(&self, body: &mut Sequence, product: Product) {
        body.bypass(|marker| match *self.mark(marker) {
            Mark::Recover(_) => product != Product::RecoveredValues,
            Mark::Node { rule, ref name } => {
                product != Product::Tree || (name.is_none() && self.model.rule(rule).hidden)
            }
            Mark::Action(_) | Mark::Extend => product == Product::Tree,
            _ => false,
        });
        for step in &mut body.steps {
            match (step.op, product) {
                (Op::Marker(marker), _) => match self.mark(marker) {
                    Mark::Action(it) if !it.has_range && product == Product::Values => {
                        step.arguments.drain(..2);
                    }
                    Mark::Resume if product == Product::Tree => {
                        step.arguments.truncate(LOOP_POSITIONS);
                    }
                    _ => {}
                },
                (Op::Symbol(_), Product::Tree) => {
                    let is_loop = step.callee().is_some_and(|id| self.grammar[id].sealed);
                    step.arguments.truncate(if is_loop { LOOP_POSITIONS } else { 0 });
                }
                (Op::Symbol(_), _) => {}
            }
        }
        body.result = body.result.filter(|_| product != Product::Tree);
        body.drop_unused_markers();
    }

    /// A position that only went round an operator loop would be an unused variable.
    fn drop_idle_positions(&mut self, tail: NonterminalId) {
        let rule = self.grammar[tail].owner;
        let mut idle = self.idle_positions(tail);
        let renumber = |value: &mut Value, idle: &[usize], parameters| {
            let gone = idle.iter().filter(|&&it| it < value.0 && value.0 < parameters);
            value.0 -= gone.count();
        };
        idle.reverse();
        let drop_from =
            |arguments: &mut Vec<Value>| idle.iter().for_each(|&it| _ = arguments.remove(it));
        let pass_fewer = |body: &mut Sequence| {
            let calls = body.steps.iter_mut().filter(|step| step.callee() == Some(tail));
            calls.for_each(|call| drop_from(&mut call.arguments));
        };
        for id in [rule, tail] {
            let parameters = self.grammar[id].parameters;
            for alternative in &mut self.grammar[id].alternatives {
                let body = &mut alternative.body;
                pass_fewer(body);
                for step in &mut body.steps {
                    let Op::Marker(marker) = step.op else { continue };
                    match &mut self.marks[marker.id] {
                        Mark::Resume => drop_from(&mut step.arguments),
                        Mark::Suspend(suspension) => {
                            pass_fewer(&mut suspension.rest);
                            suspension.capture_inputs();
                            step.arguments.clone_from(&suspension.captured);
                        }
                        _ => {}
                    }
                }
                body.drop_unused_markers();
                let arguments = body.steps.iter_mut().flat_map(|step| &mut step.arguments);
                arguments.for_each(|value| renumber(value, &idle, parameters));
            }
        }
        self.grammar[tail].parameters -= idle.len();
        idle.iter().for_each(|&it| _ = self.signatures[&tail].parameters.remove(it));
    }

    /// Those of an operator loop's positions that no marker takes, ascending.
    fn idle_positions(&self, tail: NonterminalId) -> Vec<usize> {
        fn takes(lowered: &Lowered, body: &Sequence, value: Value) -> bool {
            body.steps.iter().any(|step| match step.op {
                Op::Symbol(_) => false,
                Op::Marker(marker) => match lowered.mark(marker) {
                    Mark::Suspend(suspension) => takes(lowered, &suspension.rest, value),
                    Mark::Resume => false,
                    _ => step.arguments.contains(&value),
                },
            })
        }
        let alternatives = &self.grammar[tail].alternatives;
        let is_idle = |&at: &usize| !alternatives.iter().any(|it| takes(self, &it.body, Value(at)));
        (0..LOOP_POSITIONS).filter(is_idle).collect()
    }
}
