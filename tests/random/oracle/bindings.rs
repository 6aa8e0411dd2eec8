//! The children that a derivation binds to each name. An item is named after its index in its
//! alternative, so alternatives, groups and hidden rules often share a name.

use super::Derived;
use super::bnf::{Bnf, Builds, Symbol};
use super::sets::Sets;
use crate::grammar::{Choice, Grammar, Item};
use crate::vocabulary::Vocabulary;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Bindings<'a> {
    pub bnf: &'a Bnf<'a>,
    pub vocabulary: &'a Vocabulary,
}

pub struct Child {
    pub covers: Range<usize>,
    pub names: BTreeSet<usize>,
    is_literal: bool,
    is_separator: bool,
}

/// What can give a node its children.
#[derive(Default)]
struct Reached<'g> {
    choices: Vec<&'g Choice>,
    hidden_rules: BTreeSet<usize>,
    /// The tokens, and the rules that have nodes.
    children: Vec<&'g Item>,
}

#[derive(Clone, Copy, PartialEq)]
enum Separators {
    Enter,
    LeaveOut,
}

impl<'g> Reached<'g> {
    fn add_choice(&mut self, grammar: &'g Grammar, choice: &'g Choice, separators: Separators) {
        self.choices.push(choice);
        let items = choice.alternatives.iter().flat_map(|it| &it.items);
        items.for_each(|bound| self.add(grammar, &bound.item, separators));
    }

    fn add(&mut self, grammar: &'g Grammar, item: &'g Item, separators: Separators) {
        match item {
            Item::Rule(rule) if grammar.rules[*rule].is_hidden => {
                if self.hidden_rules.insert(*rule) {
                    self.add_choice(grammar, &grammar.rules[*rule].body, separators);
                }
            }
            Item::Token(_) | Item::Rule(_) => self.children.push(item),
            Item::Group(choice) => self.add_choice(grammar, choice, separators),
            Item::Text(inner) | Item::Spanned(inner) => self.add(grammar, inner, separators),
            Item::Repeat(repeat) => {
                let separator = repeat.separator.iter().filter(|_| separators == Separators::Enter);
                separator.for_each(|it| self.add(grammar, &it.item, separators));
                self.add(grammar, &repeat.item, separators);
            }
        }
    }
}

impl<'a> Bindings<'a> {
    /// The names that must have accessors in a rule's view, or none if its children may not show
    /// how they were read.
    pub fn names(self, rule: usize) -> BTreeSet<usize> {
        let (grammar, reached) = (self.bnf.grammar, self.below(rule));
        let alternatives = || reached.choices.iter().flat_map(|it| &it.alternatives);
        let is_unclear = alternatives().any(|it| it.condition.is_some())
            || (self.nests(&reached.hidden_rules) && !Sets::new(self.bnf).is_ll1(self.bnf));
        if is_unclear || grammar.rules[rule].is_hidden {
            return BTreeSet::new();
        }
        let items = alternatives().flat_map(|it| it.items.iter().enumerate());
        let bound =
            items.filter(|(_, it)| it.is_bound && !self.within(&it.item).children.is_empty());
        bound.map(|(index, _)| index).collect()
    }

    /// Whether these rules recurse, other than all on the left or all on the right.
    fn nests(self, hidden_rules: &BTreeSet<usize>) -> bool {
        let (grammar, mut is_left, mut is_right) = (self.bnf.grammar, true, true);
        for &rule in hidden_rules {
            for items in grammar.rules[rule].body.alternatives.iter().map(|it| &it.items) {
                for (index, bound) in items.iter().enumerate() {
                    let mut reached = Reached::default();
                    reached.add(grammar, &bound.item, Separators::Enter);
                    if reached.hidden_rules.contains(&rule) {
                        let is_bare = matches!(bound.item, Item::Rule(_));
                        is_left &= is_bare && index == 0;
                        is_right &= is_bare && index + 1 == items.len();
                    }
                }
            }
        }
        !is_left && !is_right
    }

    fn below(self, rule: usize) -> Reached<'a> {
        let (grammar, mut reached) = (self.bnf.grammar, Reached::default());
        reached.add_choice(grammar, &grammar.rules[rule].body, Separators::Enter);
        reached
    }

    fn within(self, item: &'a Item) -> Reached<'a> {
        let mut reached = Reached::default();
        reached.add(self.bnf.grammar, item, Separators::LeaveOut);
        reached
    }

    /// The children that these parts of a production give to a node.
    pub fn children(self, production: usize, parts: &[Derived]) -> Vec<Child> {
        let production = &self.bnf.productions[production];
        let mut all = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let mut children = self.part(production.body[index], part);
            match production.builds {
                Builds::Rest if index + 1 < parts.len() => {
                    children.iter_mut().for_each(|child| child.is_separator = true);
                }
                Builds::Alternative { written, .. } if written.items[index].is_bound => {
                    let takes_literals = self.has_only_literals(&written.items[index].item);
                    for child in &mut children {
                        let is_own = !child.is_separator && (takes_literals || !child.is_literal);
                        child.names.extend(is_own.then_some(index));
                    }
                }
                _ => {}
            }
            all.extend(children);
        }
        all
    }

    fn part(self, symbol: Symbol, part: &Derived) -> Vec<Child> {
        let child = |covers, is_literal| {
            vec![Child { covers, names: BTreeSet::new(), is_literal, is_separator: false }]
        };
        let (production, parts, covers) = match part {
            Derived::Node { production, children, covers } => (*production, children, covers),
            Derived::Token(at) => {
                let is_literal =
                    matches!(symbol, Symbol::Token(it) if self.vocabulary.is_literal(it));
                return child(*at..at + 1, is_literal);
            }
        };
        let Builds::Alternative { rule: Some(rule), .. } = self.bnf.productions[production].builds
        else {
            return self.children(production, parts);
        };
        if !self.bnf.grammar.rules[rule].is_hidden {
            return child(covers.clone(), false);
        }
        let mut children = self.children(production, parts);
        children.iter_mut().for_each(|child| child.is_literal &= !self.is_one_child(rule));
        children
    }

    fn has_only_literals(self, item: &'a Item) -> bool {
        let Reached { children, hidden_rules, .. } = self.within(item);
        children
            .iter()
            .all(|it| matches!(it, Item::Token(kind) if self.vocabulary.is_literal(*kind)))
            && !hidden_rules.iter().any(|&rule| self.is_one_child(rule))
    }

    /// Whether a hidden rule is a choice of single items, and so counts as a rule with a node does.
    fn is_one_child(self, rule: usize) -> bool {
        self.below(rule).choices.iter().flat_map(|it| &it.alternatives).all(|alternative| {
            matches!(&alternative.items[..], [it] if matches!(it.item, Item::Token(_) | Item::Rule(_)))
        })
    }
}
