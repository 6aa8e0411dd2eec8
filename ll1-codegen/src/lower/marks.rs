//! What the markers in a lowered grammar stand for.

use super::spelling;
use super::types::{repeat_type, value_type};
use crate::model::{Action, Alternative, Grammar, Item, ItemKind, Repeat, RuleId};
use ll1_core::marked::{Sequence, Timing, Value};
use proc_macro2::TokenStream;
use std::mem::Discriminant;

/// Each variant's comment begins with its arguments.
#[derive(Clone)]
pub(crate) enum Mark<'g> {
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
    Node { rule: RuleId, name: Option<String> },
    /// (the captured values): sets an operator aside until its right operand has been read.
    Suspend(Suspension),
    /// (the operator loop's parameters): finishes the operator last set aside, or else the rule.
    Resume,
}

#[derive(Clone)]
pub(crate) struct ActionMark<'g> {
    pub action: &'g Action,
    /// Each pattern, and the item that it binds.
    pub bindings: Vec<(&'g TokenStream, &'g Item)>,
    /// Known for a rule's own alternatives.
    pub ty: Option<TokenStream>,
    pub has_range: bool,
    /// Whether the next token had a say in where the alternative ended.
    pub is_open_ended: bool,
    pub is_operator: bool,
    /// How its alternative is written, if another that is written alike may run it for both.
    pub spelling: Option<String>,
}

/// What is left to do for an operator once its right operand has been read.
#[derive(Clone)]
pub(crate) struct Suspension {
    /// The least power of an operator that may be part of the operand.
    pub floor: usize,
    pub is_nonassoc: bool,
    /// How `rest` refers to the marker's arguments, and to the operand.
    pub captured: Vec<Value>,
    pub operand: Value,
    /// Markers, and a last call that goes back to the operator loop.
    pub rest: Sequence,
}

pub(super) type SharedKey<'g> = (Discriminant<Mark<'g>>, Option<RuleId>, Option<String>);

impl<'g> Mark<'g> {
    pub fn timing(&self) -> Timing {
        use Mark::*;
        match self {
            Start | End => Timing::Position,
            NodeCount => Timing::Checkpoint,
            Unit | Absent(_) | Present | NewList(_) | Push | Text | Spanned => Timing::Pure,
            Extend | Action(_) | Recover(_) | Node { .. } | Suspend(_) | Resume => Timing::Effect,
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

/// For each rule, whether a token after it can decide where it ends.
pub(super) fn open_ended_rules(grammar: &Grammar) -> Vec<bool> {
    let mut open = vec![false; grammar.rules.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        // Rules mostly use later ones, so backwards takes fewer rounds.
        for (index, rule) in grammar.rules.iter().enumerate().rev() {
            let extends_itself = |alternative: &Alternative| {
                let first = alternative.items.first().map(|bound| &bound.item.kind);
                matches!(first, Some(ItemKind::Rule(id)) if id.0 == index)
            };
            let is_open = |a| extends_itself(a) || is_open_ended(a, &open);
            if !open[index] && rule.alternatives.iter().any(is_open) {
                (open[index], changed) = (true, true);
            }
        }
    }
    open
}

pub(super) fn is_open_ended(alternative: &Alternative, rules: &[bool]) -> bool {
    fn item_is_open(item: &Item, rules: &[bool]) -> bool {
        match &item.kind {
            ItemKind::Token(_) => false,
            ItemKind::Rule(id) => rules[id.0],
            ItemKind::Group(alternatives) => alternatives.iter().any(|a| is_open_ended(a, rules)),
            ItemKind::Repeat(_) => true,
            ItemKind::Text(inner) | ItemKind::Spanned(inner) => item_is_open(inner, rules),
        }
    }
    alternative.items.last().is_none_or(|last| item_is_open(&last.item, rules))
}
