//! The tree of an input in the grammar as written, grown by the code that grows a parser's tree.

use super::guesses::THE_REST;
use crate::interpreter::host::{Alternative, Build, Grower, NodeKind, Opening, Tok, Undo, Written};
use ll1_core::{Grammar, NonterminalId, Origin, Symbol, TerminalId, Tree};
use ll1_decide::Plan;
use ll1_decide::lower::TreeStep;
use ll1_decide::table::Row;
use std::ops::Range;

/// What a parser with `#![tree]` has as constants, but with a node for every rule.
pub(super) struct WrittenGrammar {
    rule_names: Vec<String>,
    productions: Vec<Vec<Build>>,
    /// By nonterminal and alternative of the decided grammar.
    undo: Vec<Vec<Vec<Undo>>>,
    cases: Vec<Vec<Undo>>,
}

impl WrittenGrammar {
    pub fn new(plan: &Plan) -> Self {
        let programs = plan.undo_programs();
        let all = |programs: &Vec<Vec<_>>| -> Vec<_> {
            programs.iter().map(|steps| steps.iter().map(undo).collect()).collect()
        };
        let productions = plan.written.tree_steps();
        Self {
            rule_names: plan.values.model.rules.iter().map(|rule| rule.name.clone()).collect(),
            productions: productions.iter().map(|it| it.iter().map(build).collect()).collect(),
            undo: programs.alternatives.iter().map(all).collect(),
            cases: all(&programs.cases),
        }
    }

    pub fn undo_program(&self, row: &Row, position: usize) -> &[Undo] {
        let index = row.alternatives[position].index;
        let id = row.nonterminal.filter(|_| index != THE_REST);
        id.map_or(&[], |id| &self.undo[id.index()][index])
    }

    /// The tree, in a grammar with the terminals of `grammar` and a production for each node.
    pub fn tree(&self, grammar: &Grammar, taken: Vec<&Alternative<'_>>) -> (Grammar, Tree) {
        let mut nodes = Nodes {
            names: &self.rule_names,
            ids: vec![None; self.rule_names.len()],
            grammar: Grammar::new(),
            tokens: Vec::new(),
            orphans: Vec::new(),
        };
        grammar
            .terminals()
            .skip(1)
            .for_each(|id| _ = nodes.grammar.add_terminal(grammar.terminal_name(id)));
        let productions: Vec<_> = self.productions.iter().map(Vec::as_slice).collect();
        let cases: Vec<_> = self.cases.iter().map(Vec::as_slice).collect();
        Written { productions: &productions, cases: &cases }.grow(taken, &mut nodes);
        let reductions: Vec<_> = nodes.grammar.productions().map(|(id, _)| id).collect();
        let tree = Tree::from_reductions(&nodes.grammar, &reductions);
        (nodes.grammar, tree.expect("the start rule's node covers all others"))
    }
}

fn undo(step: &ll1_core::marked::Undo) -> Undo {
    use ll1_core::marked::Undo as Step;
    let number = |origin: Origin| u32::try_from(origin.index()).unwrap_or(u32::MAX);
    match *step {
        Step::Give(origin) => Undo::Give(number(origin)),
        Step::Tell { stack, thread } => Undo::Tell(stack, thread),
        Step::Ask { stack, first } => Undo::Ask(stack, first),
        Step::Fence => Undo::Fence,
        Step::Hold(origin) => Undo::Hold(number(origin)),
        Step::Release => Undo::Release,
        _ => unreachable!("the runtime has every instruction"),
    }
}

fn build(step: &TreeStep) -> Build {
    match *step {
        TreeStep::Token(id) => Build::Take(Tok::plain(id)),
        TreeStep::Child => Build::Child,
        TreeStep::Open => Build::Open,
        TreeStep::Node(ref node) => Build::Wrap(node.rule.0),
        TreeStep::Close => Build::Close,
        TreeStep::Await(floor, ref node) => Build::Await(floor, Some(node.rule.0)),
        TreeStep::Finish(power) => Build::Finish(power),
    }
}

struct Nodes<'a> {
    names: &'a [String],
    /// For each rule that has had a node, its nonterminal in `grammar`.
    ids: Vec<Option<NonterminalId>>,
    /// Has a production for each node, children before their parent.
    grammar: Grammar,
    tokens: Vec<TerminalId>,
    orphans: Vec<Orphan>,
}

/// A finished node that has no parent yet.
struct Orphan {
    /// How many nodes were made before it.
    number: usize,
    rule: NonterminalId,
    tokens: Range<usize>,
}

impl Grower for Nodes<'_> {
    fn add_token(&mut self, token: Tok) {
        self.tokens.push(token.id);
    }

    fn opening(&self) -> Opening {
        (self.tokens.len(), self.grammar.productions().len())
    }

    /// Its children are the orphans since the opening, and the tokens between them.
    fn add_node(&mut self, kind: NodeKind, (start, first_node): Opening) {
        let rule =
            *self.ids[kind].get_or_insert_with(|| self.grammar.add_nonterminal(&self.names[kind]));
        let first_child = self.orphans.partition_point(|orphan| orphan.number < first_node);
        let leaves = |range: Range<usize>| self.tokens[range].iter().copied().map(Symbol::Terminal);
        let (mut body, mut position) = (Vec::new(), start);
        for child in self.orphans.drain(first_child..) {
            body.extend(leaves(position..child.tokens.start));
            body.push(Symbol::Nonterminal(child.rule));
            position = child.tokens.end;
        }
        body.extend(leaves(position..self.tokens.len()));
        let number = self.grammar.add_production(rule, body, Origin::new(0)).index();
        self.orphans.push(Orphan { number, rule, tokens: start..self.tokens.len() });
    }
}
