//! Twists whose outcome no oracle may know, for the families that mix every feature: preferences
//! that rule out inputs, conditions of several parts, and a context that actions change.

use super::{Inventor, Twist, twists};
use crate::grammar::{Alternative, Choice, Condition, Count, Grammar, Item, Repeat};
use crate::grammar::{Separator, Type};

/// The rarer shapes stand here more than once.
pub const EVERY_TWIST: &[Twist] = &[
    Inventor::grow,
    twists::left_recursion,
    twists::left_recursion,
    twists::common_prefix,
    twists::longer_copy,
    twists::prefix_behind_rules,
    twists::prefix_behind_rules,
    twists::trailing_separator,
    twists::optional_prefix,
    twists::operator,
    twists::operator,
    twists::lookahead,
    twists::backtrack,
    twists::backtrack,
    twists::preferred_ending,
    twists::preferred_alternative,
    twists::self_nesting,
    overlapping_lists,
    overlapping_lists,
    overlapping_lists,
    preferred_lookalike,
    preferred_repetition,
    compound_condition,
    condition_on_context,
    actions_on_context,
    fallible_actions,
    rule_without_actions,
    hidden_rule,
];

pub const WITHOUT_REWRITES: &[Twist] = &[
    Inventor::grow,
    twists::operator,
    twists::lookahead,
    twists::lookahead,
    twists::backtrack,
    twists::backtrack,
    twists::preferred_ending,
    twists::preferred_alternative,
    twists::self_nesting,
    preferred_lookalike,
    preferred_repetition,
    compound_condition,
    compound_condition,
    condition_on_context,
    actions_on_context,
    fallible_actions,
    hidden_rule,
];

impl Inventor {
    /// A new rule that is a choice of these sequences, and has no actions.
    fn bare_rule(&mut self, grammar: &mut Grammar, sequences: Vec<Vec<Item>>) -> Item {
        let alternative = |items: Vec<Item>| Alternative {
            items: items.into_iter().map(Item::unbound).collect(),
            ..Alternative::default()
        };
        let alternatives = sequences.into_iter().map(alternative).collect();
        Item::Rule(self.add_rule(grammar, Choice { ty: Type::Unit, alternatives }))
    }

    fn condition_of(&mut self, depth: usize) -> Condition {
        let pair = |this: &mut Self| Box::new([(); 2].map(|()| this.condition_of(depth - 1)));
        match self.dice.below(if depth == 0 { 2 } else { 4 }) {
            0 => self.peek(),
            1 => Condition::Not(Box::new(self.peek())),
            2 => Condition::Both(pair(self)),
            _ => Condition::Either(pair(self)),
        }
    }
}

/// Calls `change` on the alternatives of a choice, and of the groups in it.
pub fn for_each_alternative(choice: &mut Choice, change: &mut impl FnMut(&mut Alternative)) {
    for alternative in &mut choice.alternatives {
        change(alternative);
        let groups = alternative.items.iter_mut().flat_map(|bound| bound.item.groups());
        groups.for_each(|group| for_each_alternative(group, change));
    }
}

/// `#[prefer] name+ "=" | value+ ";"`, with `name = "x"` and `value = "x" | "y"`. A rewrite has to
/// open both rules inside their loops, and the preference settles what it leaves.
fn overlapping_lists(inventor: &mut Inventor, grammar: &mut Grammar) {
    let (user, old_rules) = (inventor.dice.below(grammar.rules.len()), grammar.rules.len());
    let shared: Vec<_> = (0..inventor.dice.pick(&[1, 1, 2])).map(|_| inventor.token()).collect();
    let lead = inventor.dice.one_in(2).then(|| inventor.token());
    let separator = inventor.dice.one_in(4).then(|| inventor.token());
    let separator = separator.map(|item| Separator { item, may_trail: false });
    let mut sides = [4, 1].map(|odds_of_more| {
        let more = inventor.dice.one_in(odds_of_more).then(|| vec![inventor.token()]);
        let mut item =
            inventor.bare_rule(grammar, [shared.clone()].into_iter().chain(more).collect());
        if inventor.dice.one_in(5) {
            item = inventor.bare_rule(grammar, vec![vec![item]]);
        }
        let count = inventor.dice.pick(&[Count::Some, Count::Some, Count::Some, Count::Any]);
        let list = Repeat { separator: separator.clone(), ..Repeat::new(item, count) };
        let end = match inventor.dice.below(6) {
            0 => None,
            1 | 2 => Some(inventor.token().repeated(Count::Optional)),
            3 if old_rules > 1 => Some(Item::Rule(inventor.dice.below(old_rules))),
            _ => Some(inventor.token()),
        };
        let list = inventor.perhaps_wrapped(Item::Repeat(Box::new(list)));
        let mut side =
            inventor.alternative_of(lead.iter().cloned().chain([list]).chain(end).collect());
        let binds_list = inventor.dice.one_in(3);
        side.items[lead.iter().len()].is_bound &= binds_list;
        side
    });
    if !inventor.dice.one_in(4) {
        inventor.dice.pick_mut(&mut sides).is_preferred = true;
    }
    inventor.choice_in(&mut grammar.rules[user].body).alternatives.extend(sides);
}

pub fn preferred_lookalike(inventor: &mut Inventor, grammar: &mut Grammar) {
    let choice = inventor.any_choice(grammar);
    inventor.add_lookalike(choice).is_preferred = true;
}

/// `#[prefer] x* (x | y)`, which loses every input that ends in `x`.
pub fn preferred_repetition(inventor: &mut Inventor, grammar: &mut Grammar) {
    let (item, lead) = (inventor.item(0), inventor.token());
    let either = vec![vec![item.clone()], inventor.tail()];
    let either = Item::Group(inventor.group_of(either));
    let count = inventor.dice.pick(&[Count::Optional, Count::Any, Count::Some]);
    let repeat = Item::Repeat(Box::new(Repeat { is_preferred: true, ..Repeat::new(item, count) }));
    let alternative = inventor.alternative_of(vec![lead, repeat, either]);
    inventor.any_choice(grammar).alternatives.push(alternative);
}

pub fn compound_condition(inventor: &mut Inventor, grammar: &mut Grammar) {
    let (condition, choice) = (inventor.condition_of(2), inventor.any_choice(grammar));
    inventor.add_lookalike(choice).condition = Some(condition);
}

pub fn condition_on_context(inventor: &mut Inventor, grammar: &mut Grammar) {
    let condition = match inventor.dice.below(3) {
        0 => Condition::Context,
        1 => Condition::Not(Box::new(Condition::Context)),
        _ => Condition::Both(Box::new([Condition::Context, inventor.peek()])),
    };
    let choice = inventor.any_choice(grammar);
    inventor.add_lookalike(choice).condition = Some(condition);
    if inventor.dice.one_in(2) {
        actions_on_context(inventor, grammar);
    }
}

fn actions_on_context(inventor: &mut Inventor, grammar: &mut Grammar) {
    for rule in &mut grammar.rules {
        for_each_alternative(&mut rule.body, &mut |alternative| {
            alternative
                .action
                .iter_mut()
                .for_each(|it| it.changes_context = inventor.dice.one_in(2));
        });
    }
}

pub fn fallible_actions(inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.dice.pick_mut(&mut grammar.rules);
    for_each_alternative(&mut rule.body, &mut |alternative| {
        alternative.action.iter_mut().for_each(|action| action.is_fallible = true);
    });
}

/// Only its tree nodes and its stand-in are then left for a rewrite to keep in order.
fn rule_without_actions(inventor: &mut Inventor, grammar: &mut Grammar) {
    let body = &mut inventor.dice.pick_mut(&mut grammar.rules).body;
    body.ty = Type::Unit;
    for_each_alternative(body, &mut |alternative| {
        alternative.action = None;
        let groups = alternative.items.iter_mut().flat_map(|bound| bound.item.groups());
        groups.for_each(|group| group.ty = Type::Unit);
    });
}

pub fn hidden_rule(inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.dice.pick_mut(&mut grammar.rules);
    rule.is_hidden = !rule.is_public;
}
