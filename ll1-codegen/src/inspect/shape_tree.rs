//! Runs the markers along a derivation, to group operators and to find the tree as written.
//!
//! The only values that matter here are numbers: positions, counted in tokens, and node counts.

use ll1_core::marked::{self, Op, Role, Sequence, Value};
use ll1_core::parse::Step;
use ll1_core::{Grammar, NonterminalId, Origin, ProductionId, Symbol, TerminalId, Tree};
use ll1_decide::lower::{Gate, Lowered, Mark, Product, Suspension};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// What of a lowered grammar is left without the user's Rust.
pub(super) struct Markers {
    /// By production.
    bodies: Vec<(Sequence, Option<Gate>)>,
    /// By `Marker::id`.
    effects: Vec<Effect>,
    /// The nonterminals that are parts of rules.
    parts: HashSet<NonterminalId>,
    builds_tree: bool,
}

enum Effect {
    Position,
    NodeCount,
    Node(String),
    Suspend(Suspension),
    Resume,
    Nothing,
}

/// A `#[nonassoc]` operator at `position` follows another of its level.
pub(super) struct NotAssociative {
    pub position: usize,
    /// The moves before it.
    pub steps: Vec<Step>,
}

impl Markers {
    pub fn new(lowered: &Lowered) -> Self {
        let grammar = &lowered.grammar;
        let alternatives = grammar.ids().flat_map(|id| &grammar[id].alternatives);
        let gate = |id: Option<usize>| id.map(|id| lowered.gates[id]);
        let effect = |mark: &Mark| match mark {
            Mark::Start | Mark::End => Effect::Position,
            Mark::NodeCount => Effect::NodeCount,
            Mark::Node { rule, .. } => Effect::Node(lowered.model.rule(*rule).name.clone()),
            Mark::Suspend(suspension) => Effect::Suspend(suspension.clone()),
            Mark::Resume => Effect::Resume,
            _ => Effect::Nothing,
        };
        Self {
            bodies: alternatives.map(|it| (it.body.clone(), gate(it.selection.gate))).collect(),
            effects: lowered.marks.iter().map(effect).collect(),
            parts: grammar.ids().filter(|&id| grammar[id].role != Role::Rule).collect(),
            builds_tree: lowered.product == Product::Tree,
        }
    }

    /// The tree as written, if the moves make a whole derivation and the markers build one.
    pub fn replay(
        &self,
        grammar: &Grammar,
        steps: &[Step],
    ) -> Result<Option<(Grammar, Tree)>, NotAssociative> {
        let mut replay = Replay::new(self, grammar);
        let mut call = Call { arguments: Vec::new(), base: 0 };
        for (index, &step) in steps.iter().enumerate() {
            match step {
                Step::Expand(id) if replay.enter(id, call) => {}
                Step::Match(terminal) => replay.tokens.push(terminal),
                _ => {
                    let position = replay.tokens.len();
                    return Err(NotAssociative { position, steps: steps[..index].to_vec() });
                }
            }
            call = replay.run_to_next_symbol();
        }
        let productions: Vec<_> = replay.written.productions().map(|(id, _)| id).collect();
        let tree =
            Tree::from_reductions(&replay.written, &productions).filter(|_| self.builds_tree);
        Ok(tree.map(|tree| (replay.written, tree)))
    }
}

type Values = HashMap<Value, usize>;

#[derive(Default)]
struct Call {
    arguments: Vec<usize>,
    /// How many waiting operators belong to enclosing rules.
    base: usize,
}

struct Frame<'m> {
    steps: &'m [marked::Step],
    values: Values,
    base: usize,
}

/// A finished node that has no parent yet.
struct Orphan {
    /// How many nodes were made before it.
    number: usize,
    rule: NonterminalId,
    tokens: Range<usize>,
}

struct Replay<'m> {
    markers: &'m Markers,
    frames: Vec<Frame<'m>>,
    /// The operators that wait for their right operands, with what they captured.
    waiting: Vec<(&'m Suspension, Values)>,
    tokens: Vec<TerminalId>,
    /// Has a production for each node, children before their parent.
    written: Grammar,
    rules: HashMap<&'m str, NonterminalId>,
    orphans: Vec<Orphan>,
}

impl<'m> Replay<'m> {
    fn new(markers: &'m Markers, grammar: &Grammar) -> Self {
        let mut written = Grammar::new();
        for id in grammar.terminals().skip(1) {
            written.add_terminal(grammar.terminal_name(id));
        }
        let (frames, waiting, tokens, orphans) = Default::default();
        Self { markers, frames, waiting, tokens, written, rules: HashMap::new(), orphans }
    }

    /// Begins a production, and says whether its gate, if it has one, lets it in.
    fn enter(&mut self, id: ProductionId, Call { mut arguments, base }: Call) -> bool {
        let (body, gate) = &self.markers.bodies[id.index()];
        if let Some(gate) = gate {
            let floor = |replay: &Self| replay.waiting[base..].last().map(|(it, _)| it.floor);
            while floor(self).is_some_and(|floor| gate.power < floor) {
                arguments = self.finish_operator();
            }
            if gate.is_nonassoc && floor(self) == Some(gate.power) {
                return false;
            }
        }
        let values = (0..).map(Value).zip(arguments).collect();
        self.frames.push(Frame { steps: &body.steps, values, base });
        true
    }

    /// Runs markers until a symbol comes, and gives what that is called with.
    fn run_to_next_symbol(&mut self) -> Call {
        let mut has_suspended = false;
        while let Some(mut frame) = self.frames.pop() {
            while let Some((step, rest)) = frame.steps.split_first() {
                frame.steps = rest;
                let Op::Symbol(symbol) = step.op else {
                    let before = self.waiting.len();
                    self.run_marker(step, &mut frame.values, frame.base);
                    has_suspended |= self.waiting.len() > before;
                    continue;
                };
                // Only a hand-over within one use of a rule shares that use's operators.
                let is_part =
                    symbol.nonterminal().is_some_and(|id| self.markers.parts.contains(&id));
                let hands_over = has_suspended || is_part && rest.is_empty();
                let base = if hands_over { frame.base } else { self.waiting.len() };
                let call = Call { arguments: arguments(step, &frame.values), base };
                self.frames.extend((!rest.is_empty()).then_some(frame));
                return call;
            }
        }
        Call::default()
    }

    fn run_marker(&mut self, step: &marked::Step, values: &mut Values, base: usize) {
        let Op::Marker(marker) = step.op else { return };
        let arguments = arguments(step, values);
        match &self.markers.effects[marker.id] {
            Effect::Position => _ = values.insert(step.out, self.tokens.len()),
            Effect::NodeCount => _ = values.insert(step.out, self.written.productions().len()),
            Effect::Node(rule) => self.add_node(rule, arguments[0]..arguments[1], arguments[2]),
            Effect::Suspend(suspension) => {
                let captured = suspension.captured.iter().copied().zip(arguments).collect();
                self.waiting.push((suspension, captured));
            }
            Effect::Resume => {
                while self.waiting.len() > base {
                    self.finish_operator();
                }
            }
            Effect::Nothing => {}
        }
    }

    /// Finishes the operator last set aside, and gives what it hands to the operator loop.
    fn finish_operator(&mut self) -> Vec<usize> {
        let Some((suspension, mut values)) = self.waiting.pop() else { return Vec::new() };
        for step in &suspension.rest.steps {
            self.run_marker(step, &mut values, self.waiting.len());
        }
        suspension.rest.steps.last().map_or(Vec::new(), |call| arguments(call, &values))
    }

    /// Its children are the orphans from `first_node` on, and the tokens between them.
    fn add_node(&mut self, name: &'m str, tokens: Range<usize>, first_node: usize) {
        let rule = *self.rules.entry(name).or_insert_with(|| self.written.add_nonterminal(name));
        let first_child = self.orphans.partition_point(|orphan| orphan.number < first_node);
        let leaves = |range: Range<usize>| self.tokens[range].iter().copied().map(Symbol::Terminal);
        let (mut body, mut position) = (Vec::new(), tokens.start);
        for child in self.orphans.drain(first_child..) {
            body.extend(leaves(position..child.tokens.start));
            body.push(Symbol::Nonterminal(child.rule));
            position = child.tokens.end;
        }
        body.extend(leaves(position..tokens.end));
        let number = self.written.add_production(rule, body, Origin::new(0)).index();
        self.orphans.push(Orphan { number, rule, tokens });
    }
}

/// Values that are no numbers, such as those of actions, count as 0.
fn arguments(step: &marked::Step, values: &Values) -> Vec<usize> {
    step.arguments.iter().map(|value| values.get(value).copied().unwrap_or(0)).collect()
}
