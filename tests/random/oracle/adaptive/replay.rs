//! Turns the choices made in an ordered grammar into a derivation of the grammar as written.

use super::ordered::{Ordered, Step};
use crate::grammar::{Fixity, Operator};
use crate::oracle::Derived;
use crate::oracle::bnf::{Bnf, Builds, Symbol};

pub fn derivation(written: &Bnf, ordered: &Ordered, choices: &[usize]) -> Derived {
    let mut builder = Builder { written, nodes: Vec::new(), waiting: Vec::new(), at: 0 };
    let mut choices = choices.iter();
    let mut work =
        vec![Step::Read(Symbol::Nonterminal(ordered.bnf.productions[choices.as_slice()[0]].head))];
    while let Some(step) = work.pop() {
        match step {
            Step::Read(Symbol::Nonterminal(_)) => {
                work.extend(ordered.steps[*choices.next().unwrap()].iter().rev());
            }
            Step::Read(Symbol::Token(_)) => {
                builder.nodes.push(Derived::Token(builder.at));
                builder.at += 1;
            }
            Step::Close(production) => builder.close(production),
            Step::Begin => builder.waiting.push(Vec::new()),
            Step::Wait(production) => builder.waiting.last_mut().unwrap().push(production),
            Step::Admit(operator) => builder.admit(operator),
            Step::End => {
                builder.waiting.pop().unwrap().into_iter().rev().for_each(|it| builder.close(it))
            }
        }
    }
    builder.nodes.pop().unwrap()
}

struct Builder<'a> {
    written: &'a Bnf<'a>,
    /// Those that have no parent yet.
    nodes: Vec<Derived>,
    /// For each unfinished expression, the operators that lack their right operands.
    waiting: Vec<Vec<usize>>,
    at: usize,
}

impl Builder<'_> {
    fn admit(&mut self, next: Operator) {
        let written = self.written;
        let binds_tighter = |&mut production: &mut usize| {
            let production = &written.productions[production];
            let mut siblings = written.grammar.rules[production.head].body.alternatives.iter();
            let level = production.operator().unwrap().level;
            let groups_right =
                siblings.any(|it| it.operator == Some(Operator { fixity: Fixity::Right, level }));
            level > next.level || (level == next.level && !groups_right)
        };
        while let Some(production) = self.waiting.last_mut().unwrap().pop_if(binds_tighter) {
            self.close(production);
        }
    }

    fn close(&mut self, production: usize) {
        let own = &self.written.productions[production];
        let mut children = self.nodes.split_off(self.nodes.len() - own.body.len());
        if let Some(Operator { fixity, .. }) = own.operator() {
            if fixity != Fixity::Prefix {
                children[0] = self.as_operand(own.body[0], children[0].clone());
            }
            if fixity != Fixity::Postfix {
                let operand = children.pop().unwrap();
                children.push(self.as_operand(own.body[children.len()], operand));
            }
        }
        let start = children.first().map_or(self.at, |first| first.covers().start);
        self.nodes.push(Derived::Node { production, children, covers: start..self.at });
    }

    /// Inside the `$` and `@` that `symbol` may have round the rule.
    fn as_operand(&self, symbol: Symbol, operand: Derived) -> Derived {
        let Symbol::Nonterminal(head) = symbol else { unreachable!("an operand is a rule") };
        let production = self.written.alternatives[head][0];
        let wrapper = &self.written.productions[production];
        if !matches!(wrapper.builds, Builds::Text | Builds::Spanned) {
            return operand;
        }
        let covers = operand.covers();
        Derived::Node {
            production,
            children: vec![self.as_operand(wrapper.body[0], operand)],
            covers,
        }
    }
}
