//! The body of a production: steps that each name their value once.

use crate::{NonterminalId, Symbol};
use std::collections::BTreeMap;

/// A parameter of a production, or the outcome of one of its steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub usize);

/// Something that happens during a parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marker {
    /// Its meaning is the caller's. Equal ids do the same thing.
    pub id: usize,
    /// How far it may be moved.
    pub timing: Timing,
}

/// What a marker depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Timing {
    /// The place in the input: it stays between the same tokens, and may run needlessly.
    Position,
    /// The effects so far: it stays between the same effects, and may run needlessly.
    Checkpoint,
    /// Its arguments alone.
    Pure,
    /// It must run once, in its order among the other effects, though perhaps some tokens later.
    Effect,
    /// It must run once, after the markers before it in its own sequence. It holds up no effect,
    /// so a rewrite runs those at the same tokens with it as without it.
    Loose,
}

/// What a step does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    /// Matches a symbol.
    Symbol(Symbol),
    /// Runs a marker.
    Marker(Marker),
}

/// `out = op(arguments)`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    /// What it does.
    pub op: Op,
    /// What it takes.
    pub arguments: Vec<Value>,
    /// What it gives.
    pub out: Value,
}

impl Step {
    /// The symbol that it matches, unless it is a marker.
    pub fn symbol(&self) -> Option<Symbol> {
        match self.op {
            Op::Symbol(symbol) => Some(symbol),
            Op::Marker(_) => None,
        }
    }

    /// The nonterminal that it matches, if any.
    pub fn callee(&self) -> Option<NonterminalId> {
        self.symbol()?.nonterminal()
    }

    /// Its timing, if it is a marker.
    pub fn timing(&self) -> Option<Timing> {
        match self.op {
            Op::Symbol(_) => None,
            Op::Marker(marker) => Some(marker.timing),
        }
    }

    /// Whether it is a marker that runs exactly once, whether or not its value is needed.
    pub(super) fn must_run(&self) -> bool {
        matches!(self.timing(), Some(Timing::Effect | Timing::Loose))
    }

    /// Whether it could be left out if its value were not needed.
    pub(super) fn is_optional(&self) -> bool {
        self.timing().is_some() && !self.must_run()
    }
}

/// Steps in order, and the value that they come to.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sequence {
    /// The steps.
    pub steps: Vec<Step>,
    /// The value, if the nonterminal has one.
    pub result: Option<Value>,
    /// Every value in use is below this.
    bound: usize,
}

impl Sequence {
    /// An empty sequence whose first values are parameters.
    pub fn with_parameters(count: usize) -> Self {
        Self { bound: count, ..Self::default() }
    }

    /// Adds a step at the end, and gives its value.
    pub fn push(&mut self, op: Op, arguments: Vec<Value>) -> Value {
        let out = self.fresh();
        self.steps.push(Step { op, arguments, out });
        out
    }

    /// Adds a last step that hands over to `callee`, whose value (if `has_value`) is the result.
    pub fn finish_with(&mut self, callee: NonterminalId, arguments: Vec<Value>, has_value: bool) {
        let out = self.push(Op::Symbol(Symbol::Nonterminal(callee)), arguments);
        self.result = has_value.then_some(out);
    }

    /// A value that is not yet in use.
    pub fn fresh(&mut self) -> Value {
        self.bound += 1;
        Value(self.bound - 1)
    }

    /// The symbols, without the markers.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> + '_ {
        self.steps.iter().filter_map(Step::symbol)
    }

    /// Whether a step or the result takes the value.
    pub fn uses(&self, value: Value) -> bool {
        self.result == Some(value) || self.steps.iter().any(|step| step.arguments.contains(&value))
    }

    /// The values that it uses without giving them, in the order of their first use.
    pub fn inputs(&self) -> Vec<Value> {
        let mut inputs = Vec::new();
        self.add_inputs(&mut inputs);
        inputs
    }

    /// Moves the steps from `index` on, and the result, to a sequence of their own.
    pub fn split_off(&mut self, index: usize) -> Self {
        Self { steps: self.steps.split_off(index), result: self.result.take(), bound: self.bound }
    }

    pub(super) fn add_inputs(&self, inputs: &mut Vec<Value>) {
        let mut known = vec![false; self.bound];
        for step in &self.steps {
            known[step.out.0] = true;
        }
        for &value in self.steps.iter().flat_map(|step| &step.arguments).chain(&self.result) {
            if !known[value.0] && !inputs.contains(&value) {
                inputs.push(value);
            }
        }
    }

    /// How often its most frequent call or effect comes.
    pub(super) fn most_repeats(&self) -> usize {
        let counts = |step: &&Step| step.callee().is_some() || step.must_run();
        let mut ops: Vec<_> = self.steps.iter().filter(counts).map(|step| step.op).collect();
        ops.sort_unstable();
        ops.chunk_by(Op::eq).map(<[Op]>::len).max().unwrap_or(0)
    }

    /// The index of the first symbol.
    pub(super) fn lead(&self) -> Option<usize> {
        self.steps.iter().position(|step| step.symbol().is_some())
    }

    /// The index of the first symbol, and the symbol, if that is a nonterminal.
    pub(super) fn leading_call(&self) -> Option<(usize, NonterminalId)> {
        let index = self.lead()?;
        Some((index, self.steps[index].callee()?))
    }

    /// The index of the last symbol, and the symbol, if that is a nonterminal.
    pub fn last_call(&self) -> Option<(usize, NonterminalId)> {
        let index = self.steps.iter().rposition(|step| step.symbol().is_some())?;
        Some((index, self.steps[index].callee()?))
    }

    /// Makes every use of `old` a use of `new`.
    pub(super) fn replace(&mut self, old: Value, new: Value) {
        self.bound = self.bound.max(new.0 + 1);
        let arguments = self.steps.iter_mut().flat_map(|step| &mut step.arguments);
        for value in arguments.chain(&mut self.result).filter(|value| **value == old) {
            *value = new;
        }
    }

    /// A copy whose inputs are `rename`d, and whose own values count up from `first`.
    pub(super) fn renumbered(&self, first: usize, rename: impl Fn(Value) -> Value) -> Self {
        let mut copy = Self::with_parameters(first);
        let mut own = BTreeMap::new();
        let lookup = |own: &BTreeMap<_, _>, v| own.get(&v).copied().unwrap_or_else(|| rename(v));
        for step in &self.steps {
            let arguments = step.arguments.iter().map(|&value| lookup(&own, value)).collect();
            own.insert(step.out, copy.push(step.op, arguments));
        }
        copy.result = self.result.map(|value| lookup(&own, value));
        copy
    }

    /// A copy in which `body`, an alternative of the nonterminal at `index`, stands in its place.
    pub(super) fn substituted(&self, index: usize, body: &Self) -> Self {
        let call = &self.steps[index];
        let body = body.renumbered(self.bound, |parameter| call.arguments[parameter.0]);
        let mut copy = Self { bound: body.bound, ..self.clone() };
        copy.steps.splice(index..=index, body.steps);
        if let Some(result) = body.result {
            copy.replace(call.out, result);
        }
        copy.drop_unused_markers();
        copy
    }

    /// Leaves out these markers. Whatever took the value of one takes its last argument instead.
    pub fn bypass(&mut self, is_unwanted: impl Fn(Marker) -> bool) {
        let is_unwanted = |step: &Step| matches!(step.op, Op::Marker(it) if is_unwanted(it));
        while let Some(index) = self.steps.iter().position(is_unwanted) {
            let step = self.steps.remove(index);
            step.arguments.last().into_iter().for_each(|&last| self.replace(step.out, last));
        }
    }

    /// Leaves out the markers that have no effect and whose values nothing takes.
    pub fn drop_unused_markers(&mut self) {
        let mut used = vec![false; self.bound];
        self.result.iter().for_each(|value| used[value.0] = true);
        for step in self.steps.iter().rev() {
            if used[step.out.0] || !step.is_optional() {
                step.arguments.iter().for_each(|value| used[value.0] = true);
            }
        }
        self.steps.retain(|step| used[step.out.0] || !step.is_optional());
    }

    pub(super) fn bound(&self) -> usize {
        self.bound
    }
}
