//! Grammars and twists for adaptive choices, which need not be LL(1) in any form.

use super::{Inventor, Twist, mixtures, twists};
use crate::grammar::{Alternative, Choice, Count, Grammar, Item, Rule, Strategy, Type};
use crate::oracle::adaptive::cycles::has_first_derivations;
use crate::oracle::bnf::Bnf;
use crate::oracle::sets::Sets;

/// These leave a grammar the language of its productions.
pub const EXACT_TWISTS: &[Twist] = &[
    Inventor::grow,
    Inventor::grow,
    twists::left_recursion,
    twists::left_recursion,
    twists::common_prefix,
    twists::prefix_behind_rules,
    twists::trailing_separator,
    twists::optional_prefix,
    twists::self_nesting,
    hidden_left_recursion,
    nesting_alike,
    dangling_ending,
    ambiguous_operator,
    second_reading,
    lazy_repetition,
    lazy_repetition,
    mixtures::fallible_actions,
    mixtures::hidden_rule,
    template,
];

/// The other attributes, with enough of the above to leave choices open round them.
pub const MIXED_TWISTS: &[Twist] = &[
    Inventor::grow,
    twists::left_recursion,
    twists::common_prefix,
    twists::operator,
    twists::lookahead,
    twists::backtrack,
    twists::backtrack,
    twists::preferred_ending,
    twists::condition,
    mixtures::preferred_lookalike,
    mixtures::preferred_repetition,
    mixtures::compound_condition,
    mixtures::condition_on_context,
    mixtures::fallible_actions,
    hidden_left_recursion,
    nesting_alike,
    second_reading,
    lazy_repetition,
    rewritten_rule,
    template,
];

pub const OPERATOR_TWISTS: &[Twist] = &[
    twists::operator,
    twists::operator,
    twists::operator,
    twists::operator,
    operator_outside_its_rule,
    Inventor::grow,
    second_reading,
    lazy_repetition,
];

impl Inventor {
    /// A few rules over very few tokens, drawn whole. Most are ambiguous, and some have a fault.
    pub fn any_grammar(&mut self) -> Grammar {
        self.tokens = self.dice.pick(&[2, 3, 3, 4, 5]);
        let mut grammar = self.ll1_grammar(0);
        for _ in 0..self.dice.between(1, 7) {
            grammar = self.changed(&grammar, Self::grow);
        }
        grammar
    }

    /// The same without a fault.
    pub fn sound_grammar(&mut self) -> Grammar {
        std::iter::repeat_with(|| self.any_grammar()).find(is_sound).unwrap()
    }

    fn any_rule(&mut self, grammar: &Grammar) -> usize {
        self.dice.below(grammar.rules.len())
    }

    fn insert_alternative(&mut self, choice: &mut Choice, items: Vec<Item>) {
        let at = self.dice.below(choice.alternatives.len() + 1);
        choice.alternatives.insert(at, self.alternative_of(items));
    }
}

/// Whether it must compile once its rules are adaptive.
pub fn is_sound(grammar: &Grammar) -> bool {
    let bnf = Bnf::new(grammar);
    has_first_derivations(&bnf, &Sets::new(&bnf))
}

/// `term = "-"? term "!"`
fn hidden_left_recursion(inventor: &mut Inventor, grammar: &mut Grammar) {
    let (rule, count) =
        (inventor.any_rule(grammar), inventor.dice.pick(&[Count::Optional, Count::Any]));
    let front = vec![inventor.token().repeated(count), Item::Rule(rule)];
    let items = [front, inventor.tail()].concat();
    inventor.insert_alternative(&mut grammar.rules[rule].body, items);
}

/// `a "=" | b ";"`, where both rules nest in the same brackets, so that no automaton tells them apart.
fn nesting_alike(inventor: &mut Inventor, grammar: &mut Grammar) {
    let (user, [open, close, core]) =
        (inventor.any_rule(grammar), [(); 3].map(|()| inventor.token()));
    for _ in 0..2 {
        let nested = vec![open.clone(), Item::Rule(grammar.rules.len()), close.clone()];
        let other = inventor.dice.one_in(3).then(|| inventor.tail());
        let body =
            inventor.group_of([nested, vec![core.clone()]].into_iter().chain(other).collect());
        let rule = Item::Rule(inventor.add_rule(grammar, body));
        let end = (!inventor.dice.one_in(3)).then(|| inventor.token());
        inventor.insert_alternative(
            &mut grammar.rules[user].body,
            [rule].into_iter().chain(end).collect(),
        );
    }
}

/// `"if" x ("else" x)?`
fn dangling_ending(inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.any_rule(grammar);
    let ending = vec![inventor.token(), Item::Rule(rule)];
    let count = inventor.dice.pick(&[Count::Optional, Count::Any]);
    let ending = Item::Group(inventor.group_of(vec![ending])).repeated(count);
    let items = vec![inventor.token(), Item::Rule(rule), ending];
    inventor.insert_alternative(&mut grammar.rules[rule].body, items);
}

/// `e "+" e`, or `e e`, with no precedence.
fn ambiguous_operator(inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.any_rule(grammar);
    let mut items = vec![Item::Rule(rule); 2];
    if !inventor.dice.one_in(4) {
        items.insert(1, inventor.token());
    }
    inventor.insert_alternative(&mut grammar.rules[rule].body, items);
}

/// The items of an alternative again, with another action and perhaps in a rule of their own.
fn second_reading(inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.any_rule(grammar);
    let model = inventor.dice.pick_mut(&mut grammar.rules[rule].body.alternatives);
    let mut items: Vec<_> = model.items.iter().map(|it| it.item.clone()).collect();
    if inventor.dice.one_in(2) {
        let body = inventor.group_of(vec![items]);
        items = vec![Item::Rule(inventor.add_rule(grammar, body))];
    }
    inventor.insert_alternative(&mut grammar.rules[rule].body, items);
}

/// `#[lazy] x* x?`, or any repetition that is there made lazy.
fn lazy_repetition(inventor: &mut Inventor, grammar: &mut Grammar) {
    let choice = inventor.any_choice(grammar);
    let Alternative { items, operator, .. } = inventor.dice.pick_mut(&mut choice.alternatives);
    if operator.is_none() && inventor.dice.one_in(2) {
        let (item, counts) = (inventor.item(0), [Count::Optional, Count::Any, Count::Some]);
        let pair = [(); 2].map(|()| item.clone().repeated(inventor.dice.pick(&counts)));
        items.extend(pair.map(|item| inventor.bound(item)));
    }
    for bound in items {
        if let Item::Repeat(repeat) = &mut bound.item {
            repeat.is_lazy = !repeat.is_preferred && !inventor.dice.one_in(3);
        }
    }
}

/// `top = e "<" e`, where `<` is an operator of `e` too.
fn operator_outside_its_rule(inventor: &mut Inventor, grammar: &mut Grammar) {
    let model = inventor.dice.pick_mut(&mut grammar.rules[0].body.alternatives);
    let items: Vec<_> = model.items.iter().map(|it| it.item.clone()).collect();
    let body = inventor.group_of(vec![items.clone()]);
    let rule = inventor.add_rule(grammar, body);
    (grammar.rules[rule].is_public, grammar.rules[rule].is_hidden) = (true, false);
    if inventor.dice.one_in(2) {
        let items = vec![inventor.token(), Item::Rule(rule)];
        inventor.insert_alternative(&mut grammar.rules[0].body, items);
    }
}

fn rewritten_rule(inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.dice.pick_mut(&mut grammar.rules);
    rule.strategy = Strategy::Rewrite;
    inventor.add_lookalike(&mut rule.body);
}

fn template(inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.dice.pick_mut(&mut grammar.rules);
    rule.argument = (!rule.is_public).then(|| inventor.dice.below(inventor.tokens));
}

/// Ends each alternative with an empty rule of its own, so that a tree shows every choice.
pub fn sign_alternatives(_: &mut Inventor, grammar: &mut Grammar) {
    let mut count = grammar.rules.len();
    for rule in &mut grammar.rules {
        mixtures::for_each_alternative(&mut rule.body, &mut |alternative| {
            let last = alternative.items.len() - usize::from(alternative.operator.is_some());
            alternative.items.insert(last, Item::Rule(count).unbound());
            count += 1;
        });
    }
    let body = Choice { ty: Type::Unit, alternatives: vec![Alternative::default()] };
    grammar.rules.resize(count, Rule { body, ..Rule::default() });
}

/// Puts `#[adaptive]` on the rules that have a lazy repetition or a conflict, and no other attribute
/// that settles it.
pub fn mark_undecided_rules(grammar: &mut Grammar) {
    let bnf = Bnf::new(grammar);
    let undecided = Sets::new(&bnf).undecided_rules(&bnf);
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        if matches!(rule.strategy, Strategy::OneToken | Strategy::Adaptive) {
            let is_needed = undecided.contains(&index) || rule.body.has_lazy_repetition();
            rule.strategy = if is_needed { Strategy::Adaptive } else { Strategy::OneToken };
        }
    }
}
