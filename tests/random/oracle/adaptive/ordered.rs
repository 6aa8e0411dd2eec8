//! Spells a grammar so that a leftmost derivation makes its choices in the order that counts.
//!
//! `sum = sum "+" NUM | NUM` first chooses a base, and then at each `+` whether to go on. A rule with
//! precedence likewise chooses an operand, and then whether an operator follows. Each production
//! also has steps that build the derivation as written.

use super::cycles::{self, Order};
use crate::grammar::{Fixity, Operator};
use crate::oracle::bnf::{Bnf, Builds, Symbol};
use crate::oracle::sets::Sets;
use std::collections::{BTreeMap, BTreeSet};

/// The numbers are those of productions as written.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Read(Symbol),
    /// Makes a node of the last few.
    Close(usize),
    /// An expression begins, and ends.
    Begin,
    End,
    /// Closes the waiting operators that bind tighter than this one.
    Admit(Operator),
    /// The operator waits for its right operand.
    Wait(usize),
}

pub struct Ordered<'g> {
    /// It has the nonterminals of the grammar as written, and more.
    pub bnf: Bnf<'g>,
    /// By production.
    pub steps: Vec<Vec<Step>>,
}

/// A rule with precedence, and the levels whose `#[nonassoc]` operators cannot come next.
type Chain = (usize, BTreeSet<usize>);

/// An alternative with the parts at its front opened up, and the production that has its attributes.
type Opened = (Vec<Step>, usize);

impl<'g> Ordered<'g> {
    pub fn new(written: &Bnf<'g>) -> Self {
        let (sets, grammar) = (&Sets::new(written), written.grammar);
        let mut ordered = Self { bnf: written.without_productions(), steps: Vec::new() };
        for (head, cycle) in cycles::left_recursion(written, sets).iter().enumerate() {
            let rule = grammar.rules.get(head);
            if rule.is_some_and(|it| it.body.alternatives.iter().any(|it| it.operator.is_some())) {
                let operand =
                    ordered.chain(written, (head, BTreeSet::new()), &mut BTreeMap::new()).0;
                ordered.add(head, vec![Step::Begin, call(operand)], None);
            } else if rule.is_some()
                && !cycle.is_empty()
                && cycles::order(written, sets, cycle) == Order::Loop
            {
                ordered.add_loop(written, head, cycle);
            } else {
                for &production in &written.alternatives[head] {
                    ordered.add(head, whole(written, production), Some((written, production)));
                }
            }
        }
        ordered
    }

    /// `source` has the attributes that decide whether the new production is taken.
    fn add(&mut self, head: usize, steps: Vec<Step>, source: Option<(&Bnf<'g>, usize)>) {
        let body = steps.iter().filter_map(|step| match step {
            Step::Read(symbol) => Some(*symbol),
            _ => None,
        });
        let source = source.map(|(written, production)| &written.productions[production]);
        let builds = source.map_or(Builds::Rest, |it| it.builds);
        self.bnf.add(head, body.collect(), builds, source.is_some_and(|it| it.is_preferred));
        self.steps.push(steps);
    }

    fn add_loop(&mut self, written: &Bnf<'g>, goal: usize, cycle: &[usize]) {
        let rules = cycle.iter().filter(|&&member| member < written.grammar.rules.len());
        let after: BTreeMap<_, _> = rules.map(|&rule| (rule, self.bnf.fresh(goal))).collect();
        self.add_corners(written, (goal, cycle, &after), goal, &mut BTreeSet::from([goal]));
        self.add(after[&goal], Vec::new(), None);
    }

    /// Bases and extensions are tried as a descent from the goal would meet them.
    fn add_corners(
        &mut self,
        written: &Bnf<'g>,
        (goal, cycle, after): (usize, &[usize], &BTreeMap<usize, usize>),
        rule: usize,
        entered: &mut BTreeSet<usize>,
    ) {
        for (mut steps, source) in opened(written, rule, cycle) {
            steps.push(call(after[&rule]));
            match steps[0] {
                Step::Read(Symbol::Nonterminal(first)) if after.contains_key(&first) => {
                    self.add(after[&first], steps[1..].to_vec(), Some((written, source)));
                    if entered.insert(first) {
                        self.add_corners(written, (goal, cycle, after), first, entered);
                    }
                }
                _ => self.add(goal, steps, Some((written, source))),
            }
        }
    }

    /// The nonterminals for an operand with all that follows it, and for what follows alone.
    fn chain(
        &mut self,
        written: &Bnf<'g>,
        chain: Chain,
        known: &mut BTreeMap<Chain, (usize, usize)>,
    ) -> (usize, usize) {
        if let Some(&pair) = known.get(&chain) {
            return pair;
        }
        let (rule, barred) = &chain;
        let (operand, rest) = (self.bnf.fresh(*rule), self.bnf.fresh(*rule));
        known.insert(chain.clone(), (operand, rest));
        for &production in &written.alternatives[*rule] {
            let (mut steps, source) = (whole(written, production), Some((written, production)));
            let Some(operator @ Operator { fixity, level }) =
                written.productions[production].operator()
            else {
                steps.push(call(rest));
                self.add(operand, steps, source);
                continue;
            };
            if fixity == Fixity::Nonassoc && barred.contains(&level) {
                continue;
            }
            let own = (fixity == Fixity::Nonassoc).then_some(level);
            let still_barred = barred.range(..level).copied().chain(own).collect();
            let (next_operand, next_rest) = self.chain(written, (*rule, still_barred), known);
            if fixity == Fixity::Postfix {
                steps.push(call(next_rest));
            } else {
                steps.splice(steps.len() - 2.., [Step::Wait(production), call(next_operand)]);
            }
            if fixity != Fixity::Prefix {
                steps[0] = Step::Admit(operator);
            }
            self.add(if fixity == Fixity::Prefix { operand } else { rest }, steps, source);
        }
        self.add(rest, vec![Step::End], None);
        (operand, rest)
    }
}

fn call(nonterminal: usize) -> Step {
    Step::Read(Symbol::Nonterminal(nonterminal))
}

fn whole(written: &Bnf, production: usize) -> Vec<Step> {
    let reads = written.productions[production].body.iter().copied().map(Step::Read);
    reads.chain([Step::Close(production)]).collect()
}

/// The alternatives of `head`, none of which begins with a group or repetition of the cycle.
fn opened(written: &Bnf, head: usize, cycle: &[usize]) -> Vec<Opened> {
    let open = |&production: &usize| {
        let steps = whole(written, production);
        match steps[0] {
            Step::Read(Symbol::Nonterminal(first))
                if first >= written.grammar.rules.len() && cycle.contains(&first) =>
            {
                let has_condition = written.productions[production].condition().is_some();
                let join = |(front, source): Opened| {
                    (
                        [&front, &steps[1..]].concat(),
                        if has_condition { production } else { source },
                    )
                };
                opened(written, first, cycle).into_iter().map(join).collect()
            }
            _ => vec![(steps, production)],
        }
    };
    written.alternatives[head].iter().flat_map(open).collect()
}
