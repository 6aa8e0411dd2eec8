//! Changes that take a grammar beyond LL(1), in the ways that people do.

use super::Inventor;
use crate::grammar::{Alternative, Choice, Condition, Count, Fixity, Grammar, Item};
use crate::grammar::{Operator, Strategy};

impl Inventor {
    pub(super) fn tail(&mut self) -> Vec<Item> {
        let token = self.token();
        [token].into_iter().chain(self.dice.one_in(2).then(|| self.item(1))).collect()
    }

    pub(super) fn any_choice<'g>(&mut self, grammar: &'g mut Grammar) -> &'g mut Choice {
        let rule = self.dice.pick_mut(&mut grammar.rules);
        self.choice_in(&mut rule.body)
    }

    /// Adds an alternative that begins as another does, and gives it.
    pub(super) fn add_lookalike<'g>(&mut self, choice: &'g mut Choice) -> &'g mut Alternative {
        let model = &self.dice.pick_mut(&mut choice.alternatives).items;
        let shared = self.dice.between(model.len().min(1), model.len());
        let mut items: Vec<_> = model[..shared].iter().map(|it| it.item.clone()).collect();
        if shared == model.len() || !self.dice.one_in(4) {
            items.extend(self.tail());
        }
        let at = self.dice.below(choice.alternatives.len() + 1);
        choice.alternatives.insert(at, self.alternative_of(items));
        &mut choice.alternatives[at]
    }

    pub(super) fn peek(&mut self) -> Condition {
        let tokens = (0..self.tokens).filter(|&kind| kind == 0 || self.dice.one_in(2)).collect();
        Condition::Peek { distance: self.dice.below(3), tokens }
    }

    /// Moves the front of an alternative to a rule of its own.
    fn hide_front(&mut self, grammar: &mut Grammar, rule: usize, alternative: usize) {
        let new_rule = Item::Rule(grammar.rules.len());
        let items = &mut grammar.rules[rule].body.alternatives[alternative].items;
        let length = self.dice.between(items.len().min(1), items.len());
        let front = items.splice(..length, [self.bound(new_rule)]).map(|it| it.item).collect();
        let other = self.dice.one_in(3).then(|| self.tail());
        let body = self.group_of([front].into_iter().chain(other).collect());
        self.add_rule(grammar, body);
    }
}

/// Direct, in a group, or through other rules.
pub fn left_recursion(inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.dice.below(grammar.rules.len());
    let itself = inventor.perhaps_wrapped(Item::Rule(rule));
    let front = match inventor.dice.below(8) {
        0 => itself.repeated(Count::Optional),
        1 | 2 => {
            let alternatives = vec![[vec![itself], inventor.tail()].concat(), inventor.tail()];
            Item::Group(inventor.group_of(alternatives))
        }
        _ => itself,
    };
    let items = [vec![front], inventor.tail()].concat();
    let alternatives = &mut grammar.rules[rule].body.alternatives;
    let mut place = (rule, inventor.dice.below(alternatives.len() + 1));
    alternatives.insert(place.1, inventor.alternative_of(items));
    for _ in 0..inventor.dice.pick(&[0, 0, 1, 1, 2]) {
        inventor.hide_front(grammar, place.0, place.1);
        place = (grammar.rules.len() - 1, 0);
    }
}

pub fn common_prefix(inventor: &mut Inventor, grammar: &mut Grammar) {
    let choice = inventor.any_choice(grammar);
    inventor.add_lookalike(choice);
}

pub fn prefix_behind_rules(inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.dice.below(grammar.rules.len());
    inventor.add_lookalike(&mut grammar.rules[rule].body);
    for index in 0..grammar.rules[rule].body.alternatives.len() {
        let is_operator = grammar.rules[rule].body.alternatives[index].operator.is_some();
        if !is_operator && inventor.dice.one_in(2) {
            inventor.hide_front(grammar, rule, index);
        }
    }
}

/// The longest alternative again, with the same bindings and groups, and more after it.
pub fn longer_copy(inventor: &mut Inventor, grammar: &mut Grammar) {
    let choice = inventor.any_choice(grammar);
    let mut copy = choice.alternatives.iter().max_by_key(|it| it.items.len()).unwrap().clone();
    copy.items.extend(inventor.tail().into_iter().map(|item| inventor.bound(item)));
    copy.action.iter_mut().for_each(|action| action.label = 0);
    choice.alternatives.push(copy);
}

/// `x ("," x)* ","?`
pub fn trailing_separator(inventor: &mut Inventor, grammar: &mut Grammar) {
    let (element, comma) = (inventor.item(0), inventor.token());
    let more = Item::Group(inventor.group_of(vec![vec![comma.clone(), element.clone()]]));
    let items = vec![element, more.repeated(Count::Any), comma.repeated(Count::Optional)];
    let alternative = inventor.alternative_of(items);
    inventor.any_choice(grammar).alternatives.push(alternative);
}

/// `x | x? ":" y`
pub fn optional_prefix(inventor: &mut Inventor, grammar: &mut Grammar) {
    let prefix = inventor.item(0);
    let longer = [vec![prefix.clone().repeated(Count::Optional)], inventor.tail()].concat();
    let alternatives = [vec![prefix], longer].map(|items| inventor.alternative_of(items));
    inventor.any_choice(grammar).alternatives.extend(alternatives);
}

pub fn operator(inventor: &mut Inventor, grammar: &mut Grammar) {
    // Most go to one rule, so that they meet.
    let rule = if inventor.dice.one_in(4) { inventor.dice.below(grammar.rules.len()) } else { 0 };
    let level = inventor.dice.between(1, 5);
    let infix = [Fixity::Right, Fixity::Nonassoc, Fixity::Left, Fixity::Nonassoc, Fixity::Left];
    let fixity = match (infix[level - 1], inventor.dice.below(5)) {
        (Fixity::Left | Fixity::Right, 0) => Fixity::Prefix,
        (Fixity::Left | Fixity::Right, 1) => Fixity::Postfix,
        (infix, _) => infix,
    };
    let mut items = vec![inventor.token()];
    if inventor.dice.one_in(4) {
        items.extend([Item::Rule(rule), inventor.token()]);
    }
    if fixity != Fixity::Prefix {
        items.insert(0, inventor.perhaps_wrapped(Item::Rule(rule)));
    }
    if fixity != Fixity::Postfix {
        items.push(inventor.perhaps_wrapped(Item::Rule(rule)));
    }
    let operator = Some(Operator { fixity, level });
    let alternative = Alternative { operator, ..inventor.alternative_of(items) };
    grammar.rules[rule].body.alternatives.push(alternative);
}

pub fn lookahead(inventor: &mut Inventor, grammar: &mut Grammar) {
    let strategy = Strategy::Lookahead(inventor.dice.between(2, 4));
    conflict_under(strategy, inventor, grammar);
}

pub fn backtrack(inventor: &mut Inventor, grammar: &mut Grammar) {
    conflict_under(Strategy::Backtrack, inventor, grammar);
}

fn conflict_under(strategy: Strategy, inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.dice.pick_mut(&mut grammar.rules);
    rule.strategy = strategy;
    if inventor.dice.one_in(3) {
        let item = inventor.item(1);
        inventor.insert(&mut rule.body, item);
    } else {
        let choice = inventor.choice_in(&mut rule.body);
        inventor.add_lookalike(choice);
    }
}

/// `"if" x #[prefer] ("else" x)?`, or the same with a repetition.
pub fn preferred_ending(inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.dice.below(grammar.rules.len());
    let ending = vec![inventor.token(), Item::Rule(rule)];
    let count = inventor.dice.pick(&[Count::Optional, Count::Any, Count::Some]);
    let mut ending = Item::Group(inventor.group_of(vec![ending])).repeated(count);
    if let Item::Repeat(repeat) = &mut ending {
        repeat.is_preferred = true;
    }
    let items = vec![inventor.token(), Item::Rule(rule), ending];
    grammar.rules[rule].body.alternatives.push(inventor.alternative_of(items));
}

pub fn preferred_alternative(inventor: &mut Inventor, grammar: &mut Grammar) {
    let items = inventor.tail();
    let alternative = Alternative { is_preferred: true, ..inventor.alternative_of(items) };
    inventor.any_choice(grammar).alternatives.push(alternative);
}

pub fn condition(inventor: &mut Inventor, grammar: &mut Grammar) {
    let condition = inventor.peek();
    let choice = inventor.any_choice(grammar);
    inventor.add_lookalike(choice).condition = Some(condition);
}

/// Hides most rules that can be hidden, and binds most of the items of every rule.
pub fn hide_and_bind(inventor: &mut Inventor, grammar: &mut Grammar) {
    for rule in &mut grammar.rules {
        rule.is_hidden = !rule.is_public && !inventor.dice.one_in(4);
        for Alternative { items, action, .. } in &mut rule.body.alternatives {
            action.get_or_insert_default();
            items.iter_mut().for_each(|bound| bound.is_bound = !inventor.dice.one_in(4));
        }
    }
}

/// `"(" itself ")"`, or the same with nothing at the end.
pub fn self_nesting(inventor: &mut Inventor, grammar: &mut Grammar) {
    let rule = inventor.dice.below(grammar.rules.len());
    let end = if inventor.dice.one_in(3) { Vec::new() } else { inventor.tail() };
    let items = [vec![inventor.token(), Item::Rule(rule)], end].concat();
    grammar.rules[rule].body.alternatives.push(inventor.alternative_of(items));
}
