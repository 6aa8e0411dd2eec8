//! Makes random grammars by small changes. Most grammars drawn whole are either tiny or full of
//! conflicts; one that is grown, keeping only the changes that leave it LL(1), is neither.

pub mod adaptive;
pub mod mixtures;
pub mod twists;
mod typing;

use crate::dice::Dice;
use crate::grammar::{Action, Alternative, Bound, Choice, Count, Grammar, Item};
use crate::grammar::{Repeat, Rule, Separator, Type};
use crate::oracle::bnf::Bnf;
use crate::oracle::sets::Sets;
use crate::vocabulary::TOKEN_COUNT;

const MAX_RULES: usize = 6;

/// A change to a grammar.
pub type Twist = fn(&mut Inventor, &mut Grammar);

pub struct Inventor {
    pub dice: Dice,
    /// Whether it may write `$x`.
    pub sees_text: bool,
    /// How many of the tokens are used: the fewer, the more they collide.
    tokens: usize,
    /// Whether rules have types, actions and bindings.
    has_values: bool,
    /// How many rules an item may name.
    rules: usize,
    actions: usize,
}

pub fn is_ll1(grammar: &Grammar) -> bool {
    let bnf = Bnf::new(grammar);
    Sets::new(&bnf).is_ll1(&bnf)
}

impl Inventor {
    pub fn new(seed: u64) -> Self {
        let mut dice = Dice::new(seed);
        let (tokens, has_values) = (dice.pick(&[5, 8, TOKEN_COUNT, TOKEN_COUNT]), !dice.one_in(6));
        Self { dice, sees_text: true, tokens, has_values, rules: 0, actions: 0 }
    }

    pub fn ll1_grammar(&mut self, changes: usize) -> Grammar {
        let token = self.token();
        let body = Choice { ty: self.ty(), alternatives: vec![self.alternative_of(vec![token])] };
        let rule = Rule { body, is_public: true, recovers: true, ..Rule::default() };
        let mut grammar = self.changed(&Grammar { rules: vec![rule] }, |_, _| {});
        for _ in 0..changes {
            let changed = self.changed(&grammar, Self::grow);
            if is_ll1(&changed) {
                grammar = changed;
            }
        }
        grammar
    }

    /// One over so few tokens that they often collide, and that short inputs get far.
    pub fn crowded_grammar(&mut self) -> Grammar {
        self.tokens = self.dice.pick(&[4, 5, 6, 8]);
        self.ll1_grammar(8)
    }

    /// One rule that is any regular expression over tokens, and binds nothing.
    pub fn regular_grammar(&mut self) -> Grammar {
        (self.tokens, self.has_values, self.rules) = (self.dice.between(2, 4), false, 0);
        let body = self.choice(2);
        Grammar { rules: vec![Rule { body, is_public: true, recovers: true, ..Rule::default() }] }
    }

    pub fn changed(&mut self, grammar: &Grammar, twist: Twist) -> Grammar {
        let mut grammar = grammar.clone();
        self.rules = grammar.rules.len();
        twist(self, &mut grammar);
        typing::make_well_typed(&mut grammar, &mut self.actions);
        grammar
    }

    /// Adds anything anywhere.
    pub fn grow(&mut self, grammar: &mut Grammar) {
        let item = if grammar.rules.len() < MAX_RULES && self.dice.one_in(4) {
            self.rules += 1;
            let body = self.choice(0);
            let rule = self.add_rule(grammar, body);
            let user = self.dice.below(rule);
            return self.insert(&mut grammar.rules[user].body, Item::Rule(rule));
        } else {
            self.item(1)
        };
        let rule = self.dice.pick_mut(&mut grammar.rules);
        self.insert(&mut rule.body, item);
    }

    fn insert(&mut self, within: &mut Choice, item: Item) {
        let choice = self.choice_in(within);
        if self.dice.one_in(2) {
            let lead = (!self.dice.one_in(3)).then(|| self.token());
            let items = lead.into_iter().chain([item]).filter(|_| !self.dice.one_in(12)).collect();
            return choice.alternatives.push(self.alternative_of(items));
        }
        let Alternative { items, operator, .. } = self.dice.pick_mut(&mut choice.alternatives);
        // An operator's operands stay at its ends.
        let margin = usize::from(operator.is_some());
        items.insert(self.dice.between(margin, items.len() - margin), self.bound(item));
    }

    fn add_rule(&mut self, grammar: &mut Grammar, body: Choice) -> usize {
        let is_public = self.dice.one_in(5);
        let (recovers, is_hidden) = (self.dice.one_in(2), !is_public && self.dice.one_in(5));
        grammar.rules.push(Rule { body, is_public, recovers, is_hidden, ..Rule::default() });
        grammar.rules.len() - 1
    }

    /// The choice itself, or a group at any depth in it.
    fn choice_in<'g>(&mut self, choice: &'g mut Choice) -> &'g mut Choice {
        fn groups(choice: &mut Choice) -> Vec<&mut Choice> {
            let items = choice.alternatives.iter_mut().flat_map(|it| &mut it.items);
            items.flat_map(|bound| bound.item.groups()).collect()
        }
        let count = groups(choice).len();
        if count == 0 || !self.dice.one_in(3) {
            return choice;
        }
        let group = groups(choice).swap_remove(self.dice.below(count));
        self.choice_in(group)
    }

    fn token(&mut self) -> Item {
        Item::Token(self.dice.below(self.tokens))
    }

    fn ty(&mut self) -> Type {
        let ty = self.dice.pick(&[Type::Unit, Type::Red, Type::Red, Type::Blue]);
        if self.has_values { ty } else { Type::Unit }
    }

    fn bound(&mut self, item: Item) -> Bound {
        Bound { item, is_bound: self.has_values && !self.dice.one_in(4) }
    }

    fn alternative_of(&mut self, items: Vec<Item>) -> Alternative {
        let (uses_span, is_fallible) = (self.dice.one_in(3), self.dice.one_in(10));
        let action = Some(Action { uses_span, is_fallible, ..Action::default() })
            .filter(|_| self.has_values && self.dice.one_in(2));
        let items = items.into_iter().map(|item| self.bound(item)).collect();
        Alternative { items, action, ..Alternative::default() }
    }

    fn group_of(&mut self, alternatives: Vec<Vec<Item>>) -> Choice {
        let alternatives = alternatives.into_iter().map(|it| self.alternative_of(it)).collect();
        Choice { ty: self.ty(), alternatives }
    }

    fn choice(&mut self, depth: usize) -> Choice {
        let count = self.dice.pick(&[1, 1, 2, 2, 3]);
        let mut alternative = |_| {
            let length = self.dice.pick(&[0, 1, 1, 1, 2, 2, 2, 3]);
            (0..length).map(|_| self.item(depth)).collect()
        };
        let mut alternatives: Vec<Vec<_>> = (0..count).map(&mut alternative).collect();
        // A lone `()` is no item at all, and would change what its alternative passes on.
        if let [only] = &mut alternatives[..]
            && only.is_empty()
        {
            only.push(self.token());
        }
        self.group_of(alternatives)
    }

    fn item(&mut self, depth: usize) -> Item {
        let atom = match self.dice.below(10) {
            0..3 if depth > 0 => Item::Group(self.choice(depth - 1)),
            3..6 if self.rules > 0 => Item::Rule(self.dice.below(self.rules)),
            _ => self.token(),
        };
        let item = match self.dice.below(14) {
            0 | 1 => atom.repeated(Count::Optional),
            2 => atom.repeated(Count::Any),
            3 => atom.repeated(Count::Some),
            4 => {
                let item = if self.dice.one_in(4) { self.item(0) } else { self.token() };
                let separator = Some(Separator { item, may_trail: self.dice.one_in(2) });
                let count = self.dice.pick(&[Count::Any, Count::Some]);
                Item::Repeat(Box::new(Repeat { separator, ..Repeat::new(atom, count) }))
            }
            _ => atom,
        };
        self.perhaps_wrapped(item)
    }

    fn perhaps_wrapped(&mut self, item: Item) -> Item {
        match self.dice.below(14) {
            0 if self.sees_text => Item::Text(Box::new(item)),
            1 => Item::Spanned(Box::new(item)),
            _ => item,
        }
    }
}
