//! Drives the stack machine by the decisions that the generated parser makes.

use ll1_core::parse::{Failure, Machine, Run, Step, step_limit};
use ll1_core::{Analysis, Grammar, NonterminalId, Symbol, TerminalId, TerminalSet};
use ll1_decide::{Decided, Decision, Method, SoftKeyword, Switch};
use std::collections::HashMap;

pub(super) struct Chooser {
    analysis: Analysis,
    decisions: Vec<Decision>,
    /// For each alternative of each nonterminal, whether it has a `#[when]`.
    guarded: Vec<Vec<bool>>,
    soft: Vec<SoftKeyword>,
}

impl Chooser {
    pub fn new(decided: Decided, soft: Vec<SoftKeyword>) -> Self {
        let grammar = &decided.lowered.grammar;
        let guarded = grammar.ids().map(|id| {
            grammar[id].alternatives.iter().map(|it| it.selection.guard.is_some()).collect()
        });
        let guarded = guarded.collect();
        Self { analysis: decided.analysis, decisions: decided.decisions, guarded, soft }
    }

    /// The run, and whether it met a `#[when]`.
    pub fn run(
        &self,
        grammar: &Grammar,
        start: NonterminalId,
        input: &[TerminalId],
    ) -> (Run, bool) {
        let mut driver = Driver {
            chooser: self,
            grammar,
            input,
            machine: Machine::new(grammar, start),
            trials: Vec::new(),
            failed: HashMap::new(),
            furthest: 0,
            expected: TerminalSet::new(),
            met_condition: false,
        };
        let run = match driver.drive() {
            Ok(()) => driver.machine.accept(),
            Err(failure) => driver.machine.fail(failure),
        };
        (run, driver.met_condition)
    }
}

struct Driver<'a> {
    chooser: &'a Chooser,
    grammar: &'a Grammar,
    input: &'a [TerminalId],
    machine: Machine<'a>,
    /// The choices that can still be made differently, the innermost last.
    trials: Vec<Trial>,
    /// For a nonterminal at a position, how many of its candidates are known not to match.
    failed: HashMap<(NonterminalId, usize), usize>,
    /// The furthest position that was looked at, and what could have stood there.
    furthest: usize,
    expected: TerminalSet,
    met_condition: bool,
}

struct Trial {
    head: NonterminalId,
    position: usize,
    mark: usize,
    /// The alternative has matched once the stack is lower than this.
    height: usize,
}

impl Driver<'_> {
    fn drive(&mut self) -> Result<(), Failure> {
        let refusal = step_limit(self.input.len());
        while self.machine.work() <= refusal.limit {
            let height = self.machine.stack().len();
            while self.trials.pop_if(|trial| height < trial.height).is_some() {}
            let step = match self.machine.stack().last().copied() {
                None if self.machine.position() == self.input.len() => return Ok(()),
                None => None,
                Some(Symbol::Terminal(top)) => {
                    let next = self.peek(0);
                    let fits = next == top || self.chooser.soft.contains(&(next, top));
                    fits.then_some(Step::Match(top))
                }
                Some(Symbol::Nonterminal(top)) => self.expansion(top),
            };
            match step.or_else(|| self.retreat()) {
                Some(step) => self.machine.apply(step),
                None => {
                    let expected = std::mem::take(&mut self.expected);
                    return Err(Failure::Rejected { position: self.furthest, expected });
                }
            }
        }
        Err(Failure::TooLarge(refusal))
    }

    fn peek(&self, distance: usize) -> TerminalId {
        self.input.get(self.machine.position() + distance).copied().unwrap_or(TerminalId::END)
    }

    fn expansion(&mut self, head: NonterminalId) -> Option<Step> {
        let position = self.machine.position();
        self.expect(position, self.chooser.analysis.first(head));
        let candidates = self.candidates(head);
        let failed = self.failed.get(&(head, position)).copied().unwrap_or(0);
        let (&next, others) = candidates[failed..].split_first()?;
        if !others.is_empty() {
            let (mark, height) = (self.machine.mark(), self.machine.stack().len());
            self.trials.push(Trial { head, position, mark, height });
        }
        Some(Step::Expand(self.grammar.alternatives(head)[next]))
    }

    /// The indices of the alternatives to try, in order.
    fn candidates(&mut self, head: NonterminalId) -> Vec<usize> {
        let Decision { guides, method } = &self.chooser.decisions[head.index()];
        let fitting = (0..guides.len()).filter(|&index| guides[index].contains(self.peek(0)));
        let (mut candidates, unguarded): (Vec<_>, Vec<_>) =
            fitting.partition(|&index| self.chooser.guarded[head.index()][index]);
        self.met_condition |= !candidates.is_empty();
        match method {
            Method::OneToken | Method::Backtrack => candidates.extend(unguarded),
            Method::Lookahead { switch, .. } => candidates.extend(self.look_ahead(switch)),
        }
        candidates
    }

    fn look_ahead(&mut self, mut switch: &Switch) -> Option<usize> {
        let mut distance = 0;
        loop {
            let arms = match switch {
                Switch::Take(alternative) => return Some(*alternative),
                Switch::On(arms) => arms,
            };
            let Some((_, inner)) = arms.iter().find(|(on, _)| on.contains(self.peek(distance)))
            else {
                for (tokens, _) in arms.iter().filter(|_| distance > 0) {
                    self.expect(self.machine.position() + distance, tokens);
                }
                return None;
            };
            (switch, distance) = (inner, distance + 1);
        }
    }

    /// After a dead end, the way back to the innermost trial.
    fn retreat(&mut self) -> Option<Step> {
        let (analysis, position) = (&self.chooser.analysis, self.machine.position());
        let mut expected = TerminalSet::new();
        let passes_over = |symbol: &Symbol| {
            expected.union_with(&analysis.first_of(&[*symbol]));
            analysis.all_nullable(&[*symbol])
        };
        if self.machine.stack().iter().rev().all(passes_over) {
            expected.insert(TerminalId::END);
        }
        self.expect(position, &expected);
        let Trial { head, position, mark, .. } = self.trials.pop()?;
        *self.failed.entry((head, position)).or_default() += 1;
        Some(Step::Retreat { keep: mark })
    }

    fn expect(&mut self, position: usize, tokens: &TerminalSet) {
        if position > self.furthest {
            (self.furthest, self.expected) = (position, TerminalSet::new());
        }
        if position == self.furthest {
            self.expected.union_with(tokens);
        }
    }
}
