//! Shows a walk as the moves of the textbook's stack machine. The machine decides nothing.

use super::guesses::THE_REST;
use crate::interpreter::host::{Alternative, Method, Progress, Reader, Rule, State, Stuck, Walker};
use ll1_core::parse::{Machine, Step};
use ll1_core::{Grammar, NonterminalId, Symbol, TooLarge};
use ll1_decide::table::Row;

/// All that the walker did.
pub(super) struct Walk {
    /// A row, and the alternative taken in it, for each nonterminal in turn.
    taken: Vec<(usize, usize)>,
    /// The position that it got to. A trial or lookahead may have seen further.
    at: usize,
    pub is_done: bool,
    pub stuck: Option<Stuck>,
}

impl Walk {
    /// Walks on from `state` until it is done or stuck, for at most `max_steps`.
    pub fn new<'t>(
        walker: &mut Walker<'t>,
        state: State<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
        max_steps: usize,
    ) -> Self {
        let (mut progress, mut taken, mut stuck) = (Progress::new(state, at), Vec::new(), None);
        while !progress.is_done && stuck.is_none() && taken.len() <= max_steps {
            stuck = walker.careful_step(&mut progress, reader).err();
            taken.extend(progress.taken.take());
        }
        Self { taken, at: progress.at, is_done: progress.is_done, stuck }
    }

    pub fn alternatives<'t>(&self, rules: &[Rule<'t>]) -> Vec<&'t Alternative<'t>> {
        self.taken.iter().map(|&(row, index)| &rules[row].alternatives[index]).collect()
    }
}

/// The machine after the moves of `walk`. The trials that failed are shown too, within `limit`.
pub(super) fn moves<'g>(
    grammar: &'g Grammar,
    start: NonterminalId,
    (rows, rules): (&[Row], &[Rule<'_>]),
    reader: &mut Reader<'_, '_>,
    walk: &Walk,
    limit: TooLarge,
) -> Machine<'g> {
    let (machine, walker) = (Machine::new(grammar, start), Walker::new(rules));
    let mut tracer = Tracer { grammar, rows, walker, machine, max_work: limit.limit };
    tracer.follow(walk, reader, Tracer::show_failed_trials);
    tracer.machine
}

struct Tracer<'g, 't> {
    grammar: &'g Grammar,
    rows: &'t [Row],
    walker: Walker<'t>,
    machine: Machine<'g>,
    max_work: usize,
}

impl Tracer<'_, '_> {
    fn follow(
        &mut self,
        walk: &Walk,
        reader: &mut Reader<'_, '_>,
        before_choice: fn(&mut Self, &mut Reader<'_, '_>, (usize, usize)),
    ) {
        for &(row, index) in &walk.taken {
            self.match_up_to(walk.at);
            // A walker takes empty alternatives at a fault, to see all that could have come there.
            let next = reader.tokens.kind(self.machine.position()).id;
            let is_dead_end = !walk.is_done && self.machine.position() == walk.at;
            if is_dead_end && !self.rows[row].alternatives[index].guide.contains(next) {
                return;
            }
            before_choice(self, reader, (row, index));
            self.expand(row, index);
        }
        self.match_up_to(walk.at);
    }

    fn match_up_to(&mut self, end: usize) {
        while let Some(&Symbol::Terminal(top)) = self.machine.stack().last()
            && self.machine.position() < end
        {
            self.machine.apply(Step::Match(top));
        }
    }

    fn expand(&mut self, row: usize, index: usize) {
        let Row { nonterminal, alternatives, .. } = &self.rows[row];
        if let Some(id) = nonterminal.filter(|_| alternatives[index].index != THE_REST) {
            let production = self.grammar.alternatives(id)[alternatives[index].index];
            self.machine.apply(Step::Expand(production));
        }
    }

    /// Each alternative that was tried before the one taken, up to its fault and back.
    fn show_failed_trials(&mut self, reader: &mut Reader<'_, '_>, (row, taken): (usize, usize)) {
        let (rule, at) = (&self.walker.table[row], self.machine.position());
        let tried = if matches!(rule.method, Method::Backtrack) { taken } else { 0 };
        for (index, alternative) in rule.alternatives[..tried].iter().enumerate() {
            let is_candidate = alternative.guide.contains(reader.tokens.kind(at))
                && alternative.condition.is_none_or(|it| (reader.holds)(reader.tokens, at, it));
            let steps_left = self.max_work.saturating_sub(self.machine.work());
            if is_candidate && steps_left > 0 {
                let (state, keep) =
                    (State { rest: alternative.body, below: 0 }, self.machine.mark());
                let trial = Walk::new(&mut self.walker, state, reader, at, steps_left);
                self.walker.cells.clear();
                self.expand(row, index);
                self.follow(&trial, reader, |_, _, _| {});
                self.machine.apply(Step::Retreat { keep });
            }
        }
    }
}
