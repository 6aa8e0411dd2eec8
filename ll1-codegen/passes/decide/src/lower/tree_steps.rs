//! Each production as written, as instructions that build its part of the tree.
//!
//! These say what the tree's markers say, but keep on a stack what those pass as values. So they
//! can run along any derivation, once a rewrite has been undone.

use super::{Mark, Written};
use ll1_core::marked::{Alternative, Op, Sequence};
use ll1_core::{Symbol, TerminalId};
use ll1_model::RuleId;

/// The node of one alternative of a rule.
#[derive(Clone)]
pub struct NodeName {
    /// The rule.
    pub rule: RuleId,
    /// The alternative's `#[name]`.
    pub name: Option<String>,
}

/// One instruction. An *opening* is the place where a rule began.
#[derive(Clone)]
pub enum TreeStep {
    /// Takes a token.
    Token(TerminalId),
    /// Runs the next production of the derivation.
    Child,
    /// Pushes an opening.
    Open,
    /// Makes a node from the top opening to here.
    Node(NodeName),
    /// Pops an opening.
    Close,
    /// The top opening is an operator that awaits its right operand, and has this floor.
    Await(usize, NodeName),
    /// Makes the nodes of the waiting operators whose floor is above this power.
    Finish(usize),
}

impl Written<'_> {
    /// The steps of each production, by its `Origin`. Hidden rules have nodes too.
    pub fn tree_steps(&self) -> Vec<Vec<TreeStep>> {
        let grammar = &self.0.grammar;
        let mut all = vec![Vec::new(); self.0.sources.len()];
        for alternative in grammar.ids().flat_map(|id| &grammar[id].alternatives) {
            all[alternative.origin.index()] = self.steps_of(alternative);
        }
        all
    }

    fn steps_of(&self, alternative: &Alternative) -> Vec<TreeStep> {
        let gate = alternative.selection.gate.map(|gate| self.0.gates[gate]);
        let mut steps = Vec::from_iter(gate.map(|gate| TreeStep::Finish(gate.power)));
        for step in &alternative.body.steps {
            let marker = match step.op {
                Op::Marker(marker) => marker,
                Op::Symbol(Symbol::Terminal(id)) => {
                    steps.push(TreeStep::Token(id));
                    continue;
                }
                Op::Symbol(Symbol::Nonterminal(_)) => {
                    steps.push(TreeStep::Child);
                    continue;
                }
            };
            match self.0.mark(marker) {
                Mark::NodeCount => steps.push(TreeStep::Open),
                Mark::Node { .. } => {
                    steps.extend(self.node_of(&alternative.body).map(TreeStep::Node))
                }
                Mark::Suspend(suspension) => {
                    let node = self.node_of(&suspension.rest);
                    steps.extend(node.map(|node| TreeStep::Await(suspension.floor, node)));
                }
                Mark::Resume => steps.extend([TreeStep::Finish(0), TreeStep::Close]),
                _ => {}
            }
        }
        // In a rule with operators, the loop comes after the node and closes the opening.
        if let Some(TreeStep::Node(_)) = steps.last() {
            steps.push(TreeStep::Close);
        }
        steps
    }

    fn node_of(&self, body: &Sequence) -> Option<NodeName> {
        body.steps.iter().find_map(|step| {
            let Op::Marker(marker) = step.op else { return None };
            let Mark::Node { rule, name } = self.0.mark(marker) else { return None };
            Some(NodeName { rule: *rule, name: name.clone() })
        })
    }
}
