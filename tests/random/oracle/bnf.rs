//! Spells a grammar out as plain productions, each of which knows what value it builds.

use crate::grammar::{Alternative, Choice, Count, Fixity, Grammar, Item, Operator, Repeat};
use crate::grammar::{Condition, Strategy};
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Token(usize),
    Nonterminal(usize),
}

#[derive(Clone, Copy)]
pub enum Builds<'g> {
    /// Of a rule, if it has one's number, and else of a group.
    Alternative {
        written: &'g Alternative,
        of: &'g Choice,
        rule: Option<usize>,
    },
    Present,
    Absent,
    /// An element and the rest of a list.
    Element,
    /// The list that the last symbol is, or the empty one.
    Rest,
    Text,
    Spanned,
}

pub struct Production<'g> {
    pub head: usize,
    pub body: Vec<Symbol>,
    pub builds: Builds<'g>,
    pub is_preferred: bool,
}

impl<'g> Production<'g> {
    pub fn operator(&self) -> Option<Operator> {
        self.written()?.operator
    }

    pub fn condition(&self) -> Option<&'g Condition> {
        self.written()?.condition.as_ref()
    }

    fn written(&self) -> Option<&'g Alternative> {
        match self.builds {
            Builds::Alternative { written, .. } => Some(written),
            _ => None,
        }
    }
}

/// Rule `i` is nonterminal `i`.
pub struct Bnf<'g> {
    pub grammar: &'g Grammar,
    pub productions: Vec<Production<'g>>,
    /// For each nonterminal: its productions, and the rule that it is a part of.
    pub alternatives: Vec<Vec<usize>>,
    pub owners: Vec<usize>,
    operands: BTreeMap<Operand, usize>,
    /// The symbol of each item, by its address, as an operator is spelled out many times.
    items: BTreeMap<*const Item, Symbol>,
}

/// An expression in a place where precedence rules some operators out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Operand {
    rule: usize,
    /// The least level of an operator that takes the leftmost operand.
    least: usize,
    /// The level of the operator that comes next, which none at the right end may take in.
    next: usize,
}

impl<'g> Bnf<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let count = grammar.rules.len();
        let whole = |rule| Operand { rule, least: 0, next: 0 };
        let mut bnf = Self {
            grammar,
            productions: Vec::new(),
            alternatives: vec![Vec::new(); count],
            owners: (0..count).collect(),
            operands: (0..count).map(|rule| (whole(rule), rule)).collect(),
            items: BTreeMap::new(),
        };
        (0..count).for_each(|rule| bnf.add_rule(rule, whole(rule)));
        bnf
    }

    /// The same nonterminals, to be spelled in another way.
    pub fn without_productions(&self) -> Self {
        Self {
            grammar: self.grammar,
            productions: Vec::new(),
            alternatives: vec![Vec::new(); self.alternatives.len()],
            owners: self.owners.clone(),
            operands: BTreeMap::new(),
            items: BTreeMap::new(),
        }
    }

    pub fn strategy(&self, nonterminal: usize) -> Strategy {
        self.grammar.rules[self.owners[nonterminal]].strategy
    }

    pub fn backtracks(&self, nonterminal: usize) -> bool {
        self.strategy(nonterminal) == Strategy::Backtrack
    }

    fn add_rule(&mut self, head: usize, place: Operand) {
        let of = &self.grammar.rules[place.rule].body;
        for written in &of.alternatives {
            let mut body = self.symbols(place.rule, written);
            if written.operator.is_none_or(|it| self.restrict(&mut body, it, place)) {
                let builds = Builds::Alternative { written, of, rule: Some(place.rule) };
                self.add(head, body, builds, written.is_preferred);
            }
        }
    }

    /// Narrows an operator's operands, if it may stand in `place` at all.
    fn restrict(&mut self, body: &mut [Symbol], operator: Operator, place: Operand) -> bool {
        let Operator { fixity, level } = operator;
        let siblings = self.grammar.rules[place.rule].body.alternatives.iter();
        let mut peers = siblings.filter_map(|it| it.operator).filter(|it| it.level == level);
        let groups_right = peers.any(|it| it.fixity == Fixity::Right);
        let yields_to_peer = !groups_right && fixity != Fixity::Nonassoc;
        let (has_left, has_right) = (fixity != Fixity::Prefix, fixity != Fixity::Postfix);
        let is_too_loose = has_left && level < place.least;
        let takes_next = has_right && level + usize::from(yields_to_peer) <= place.next;
        if is_too_loose || takes_next {
            return false;
        }
        if has_left {
            body[0] = self.operand(body[0], Operand { next: level, ..place });
        }
        if has_right {
            let (last, least) = (body.len() - 1, level + usize::from(!groups_right));
            body[last] = self.operand(body[last], Operand { least, ..place });
        }
        true
    }

    /// `symbol`, which is the rule or `$` or `@` of it, as an operand in `place`.
    fn operand(&mut self, symbol: Symbol, place: Operand) -> Symbol {
        if let Symbol::Nonterminal(wrapper) = symbol
            && wrapper != place.rule
        {
            let Production { body, builds, .. } = &self.productions[self.alternatives[wrapper][0]];
            let (inner, builds) = (body[0], *builds);
            let (head, inner) = (self.fresh(place.rule), self.operand(inner, place));
            self.add(head, vec![inner], builds, false);
            return Symbol::Nonterminal(head);
        }
        if !self.operands.contains_key(&place) {
            let head = self.fresh(place.rule);
            self.operands.insert(place, head);
            self.add_rule(head, place);
        }
        Symbol::Nonterminal(self.operands[&place])
    }

    pub fn fresh(&mut self, owner: usize) -> usize {
        self.owners.push(owner);
        self.alternatives.push(Vec::new());
        self.owners.len() - 1
    }

    pub fn add(&mut self, head: usize, body: Vec<Symbol>, builds: Builds<'g>, is_preferred: bool) {
        self.alternatives[head].push(self.productions.len());
        self.productions.push(Production { head, body, builds, is_preferred });
    }

    fn symbols(&mut self, owner: usize, alternative: &'g Alternative) -> Vec<Symbol> {
        alternative.items.iter().map(|bound| self.symbol(owner, &bound.item)).collect()
    }

    fn symbol(&mut self, owner: usize, item: &'g Item) -> Symbol {
        if let Some(&known) = self.items.get(&std::ptr::from_ref(item)) {
            return known;
        }
        let head = match item {
            Item::Token(kind) => return Symbol::Token(*kind),
            Item::Rule(rule) => *rule,
            Item::Group(of) => {
                let head = self.fresh(owner);
                for written in &of.alternatives {
                    let body = self.symbols(owner, written);
                    let builds = Builds::Alternative { written, of, rule: None };
                    self.add(head, body, builds, written.is_preferred);
                }
                head
            }
            Item::Text(inner) | Item::Spanned(inner) => {
                let (head, inner) = (self.fresh(owner), self.symbol(owner, inner));
                let is_text = matches!(item, Item::Text(_));
                let builds = if is_text { Builds::Text } else { Builds::Spanned };
                self.add(head, vec![inner], builds, false);
                head
            }
            Item::Repeat(repeat) => self.repeat(owner, repeat),
        };
        self.items.insert(item, Symbol::Nonterminal(head));
        Symbol::Nonterminal(head)
    }

    fn repeat(&mut self, owner: usize, repeat: &'g Repeat) -> usize {
        let (element, some) = (self.symbol(owner, &repeat.item), self.fresh(owner));
        let in_order = |this: &mut Self, head: usize| {
            this.alternatives[head].rotate_left(usize::from(repeat.is_lazy));
            head
        };
        if repeat.count == Count::Optional {
            self.add(some, vec![element], Builds::Present, repeat.is_preferred);
            self.add(some, Vec::new(), Builds::Absent, false);
            return in_order(self, some);
        }
        let optional = |this: &mut Self, body| {
            let head = this.fresh(owner);
            this.add(head, body, Builds::Rest, repeat.is_preferred);
            this.add(head, Vec::new(), Builds::Rest, false);
            in_order(this, head)
        };
        let any = optional(self, vec![Symbol::Nonterminal(some)]);
        let rest = repeat.separator.as_ref().map_or(any, |separator| {
            let after = Symbol::Nonterminal(if separator.may_trail { any } else { some });
            let separator = self.symbol(owner, &separator.item);
            optional(self, vec![separator, after])
        });
        self.add(some, vec![element, Symbol::Nonterminal(rest)], Builds::Element, false);
        if repeat.count == Count::Any { any } else { some }
    }
}
