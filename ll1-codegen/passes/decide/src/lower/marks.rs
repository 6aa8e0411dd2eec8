//! What the markers in a lowered grammar stand for.

use super::spelling;
use super::types::{repeat_type, value_type};
use ll1_core::marked::{Sequence, Timing, Value};
use ll1_model::{Action, Grammar, Item, Repeat, RuleId};
use proc_macro2::TokenStream;
use std::mem::Discriminant;

/// Each variant's comment begins with its arguments.
#[derive(Clone)]
pub enum Mark<'g> {
    /// Where the next token begins.
    Start,
    /// Where the last token ended.
    End,
    /// How many nodes the tree has so far.
    NodeCount,
    /// `()`.
    Unit,
    /// `None`, for want of this item.
    Absent(&'g Item),
    /// (value): `Some`.
    Present,
    /// An empty list.
    NewList(&'g Repeat),
    /// (list, value): the longer `Vec`.
    Push,
    /// (collection, value): the longer collection. `Extend` is the user's code, so it is an effect.
    Extend,
    /// (start, end): `$x`.
    Text,
    /// (start, end, value): `@x`.
    Spanned,
    /// (start and end if it has a range, then a value for each binding).
    Action(ActionMark<'g>),
    /// (start, end, the value if the rule has one): the stand-in, if the rule failed.
    Recover(RuleId),
    /// (start, end, node count at the start): a node of the tree.
    Node {
        /// The rule that matched.
        rule: RuleId,
        /// The `#[name]` of its alternative.
        name: Option<String>,
    },
    /// (the captured values): sets an operator aside until its right operand has been read.
    Suspend(Suspension),
    /// (the operator loop's parameters): finishes the operator last set aside, or else the rule.
    Resume,
}

/// One run of an action.
#[derive(Clone)]
pub struct ActionMark<'g> {
    /// The user's code.
    pub action: &'g Action,
    /// Each pattern, and the item that it binds.
    pub bindings: Vec<(&'g TokenStream, &'g Item)>,
    /// Known for a rule's own alternatives.
    pub ty: Option<TokenStream>,
    /// Whether this product gives it its start and end.
    pub has_range: bool,

    /// How its alternative is written, if another that is written alike may run it for both.
    pub spelling: Option<String>,
}

/// What is left to do for an operator once its right operand has been read.
#[derive(Clone)]
pub struct Suspension {
    /// The least power of an operator that may be part of the operand.
    pub floor: usize,
    /// Whether another operator of its level may not follow.
    pub is_nonassoc: bool,
    /// How `rest` refers to the marker's arguments.
    pub captured: Vec<Value>,
    /// How it refers to the right operand.
    pub operand: Value,
    /// Markers, and a last call that goes back to the operator loop.
    pub rest: Sequence,
}

impl Suspension {
    /// Captures what `rest` needs, and no more.
    pub(super) fn capture_inputs(&mut self) {
        self.rest.drop_unused_markers();
        self.captured = self.rest.inputs().into_iter().filter(|&it| it != self.operand).collect();
    }
}

pub(super) type SharedKey<'g> = (Discriminant<Mark<'g>>, Option<RuleId>, Option<String>);

impl<'g> Mark<'g> {
    pub(super) fn timing(&self) -> Timing {
        use Mark::*;
        match self {
            Start | End => Timing::Position,
            NodeCount => Timing::Checkpoint,
            Unit | Absent(_) | Present | NewList(_) | Push | Text | Spanned => Timing::Pure,
            Extend | Action(_) | Node { .. } | Suspend(_) | Resume => Timing::Effect,
            // If it put off a fallible action, the first error would not be that of a plain parse.
            Recover(_) => Timing::Loose,
        }
    }

    /// Marks with equal keys get one id, so that a rewrite can see that they do the same.
    pub(super) fn shared_key(&self, grammar: &Grammar) -> Option<SharedKey<'g>> {
        use Mark::*;
        let type_of = |item| value_type(grammar, item).map(|ty| ty.to_string());
        let (rule, text) = match self {
            Start | End | NodeCount | Unit | Present | Push | Extend | Text | Spanned => {
                (None, None)
            }
            Absent(item) => (None, Some(type_of(item)?)),
            NewList(repeat) => {
                let ty = repeat_type(grammar, repeat).map(|ty| ty.to_string());
                (None, Some(ty.unwrap_or_else(|| spelling::of_repeat(repeat))))
            }
            Action(mark) => (None, Some(mark.spelling.clone()?)),
            Recover(rule) => (Some(*rule), None),
            Node { rule, name } => (Some(*rule), name.clone()),
            Suspend(_) | Resume => return None,
        };
        Some((std::mem::discriminant(self), rule, text))
    }
}
