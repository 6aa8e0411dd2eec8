//! Makes one adaptive choice, within a limit on the work of all of them together.

use super::{CELL, Chart, Doubts, Found, Goal, Next, Predictor, Reader, Rule, WAITS_FOR_ACTIONS};
use super::{Search, Set, State, String, Stuck, Thread, Tok, Tokens, Vec, Walker};

/// Predicting may take this many steps for each token that it has seen, and so many more in all.
pub const STEPS_PER_TOKEN: usize = 1 << 10;
pub const SPARE_STEPS: usize = 1 << 22;
/// The steps that an automaton's look at a token counts as.
const STEPS_FOR_A_LOOK: usize = 4;

/// What the adaptive choices of one parse share.
#[derive(Default)]
pub struct Predictions<'t> {
    pub chart: Chart<'t>,
    pub spare: Vec<Search<'t>>,
    pub doubts: Doubts<(State<'t>, usize, usize)>,
    steps: usize,
    earned: usize,
    /// The furthest position that any choice has looked at, and that the last one has.
    seen_to: usize,
    pub looked_to: usize,
    pub has_asked_conditions: bool,
    /// Whether searches note which tokens they look for.
    pub is_noting: bool,
    // if recovery
    /// Whether a choice that leads to no sentence takes the alternative that gets furthest.
    pub is_steering: bool,
    /// Where the steps ran out, and in which rule.
    pub refusal: Option<(usize, String)>,
}

impl Predictions<'_> {
    #[inline]
    pub fn look_at(&mut self, at: usize) {
        self.looked_to = self.looked_to.max(at);
        if at > self.seen_to {
            (self.seen_to, self.earned) = (at, self.earned.saturating_add(STEPS_PER_TOKEN));
        }
    }

    /// Whether the steps were there.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> bool {
        self.steps = self.steps.saturating_add(steps);
        self.steps.saturating_sub(self.earned) < SPARE_STEPS
    }

    pub fn forget_calls(&mut self) {
        self.chart.wipe();
        self.has_asked_conditions = false;
    }

    pub fn take_refusal(&mut self) -> Option<Stuck> {
        self.refusal.take().map(|(at, rule)| Stuck::TooAmbiguous(at, rule))
    }

    /// What the automaton makes of the tokens from `at` on: never a state, and `None` at a fault.
    #[inline]
    pub fn run_automaton<'input>(
        &mut self,
        states: &[&[(Set, Next)]],
        tokens: &mut (impl Tokens<'input> + ?Sized),
        mut at: usize,
    ) -> Option<Next> {
        let mut state = 0;
        self.looked_to = at;
        while let (Some(edges), true) = (states.get(state), self.spend(STEPS_FOR_A_LOOK)) {
            let kind = tokens.kind(at);
            self.look_at(at);
            match edges.iter().find(|(tokens, _)| tokens.contains(kind))?.1 {
                Next::State(next) if kind != Tok::End => (state, at) = (next, tokens.after(at)),
                Next::Take(alternative) => return Some(Next::Take(alternative)),
                _ => break,
            }
        }
        Some(Next::Search)
    }
}

impl<'t> Walker<'t> {
    /// The choice of an adaptive row, with `state` to come after it.
    pub fn decide_adaptively(
        &mut self,
        mut state: State<'t>,
        predictor: &Predictor<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        let (rule, kind) = (&self.table[predictor.row], reader.tokens.kind(at));
        self.predictions.looked_to = at;
        // if nonassoc
        if !predictor.is_tried && self.commits_to_chain(state, rule, reader, at) {
            return None;
        }
        // This notes what can come, and asks the conditions.
        let plain = if predictor.is_tried { None } else { self.choose(rule, reader, at) };
        let mut fitting =
            rule.alternatives.iter().filter(|it| it.guide.contains(kind) && it.condition.is_none());
        let is_guarded = plain.is_some_and(|it| rule.alternatives[it].condition.is_some());
        if !predictor.is_tried && (is_guarded || fitting.nth(1).is_none()) {
            return plain;
        }
        self.descend(&mut state, &[]);
        let chosen = self.predict(state.below, predictor, reader, at);
        // A trial does not know which operators may not come.
        // if nonassoc
        let chosen = chosen.filter(|&it| {
            rule.alternatives[it].guide.contains(kind) || rule.alternatives[it].can_be_empty
        });
        self.doubt(state, predictor.row, at);
        if chosen.is_none() || predictor.is_tried {
            rule.alternatives.iter().for_each(|it| self.note(at, &it.first));
        }
        if chosen.is_none() {
            self.review(reader, at);
        }
        chosen
    }

    /// Chooses among the alternatives without a condition. The cell `below` comes after the row.
    pub fn predict(
        &mut self,
        below: usize,
        predictor: &Predictor<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        let states = predictor.states;
        // if recovery
        let states = if self.predictions.is_steering { &[] } else { states };
        match self.predictions.run_automaton(states, reader.tokens, at)? {
            Next::Take(alternative) => Some(alternative),
            _ => self.search_for_choice(below, predictor, reader, at),
        }
    }

    #[inline(never)]
    pub fn search_for_choice(
        &mut self,
        below: usize,
        predictor: &Predictor<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        // A memo rests on the answers of conditions, which actions may since have changed.
        let is_stale = WAITS_FOR_ACTIONS && self.predictions.has_asked_conditions;
        if is_stale || at > self.predictions.chart.known_to {
            self.predictions.forget_calls();
        }
        let rule = &self.table[predictor.row];
        let (is_steering, favourite) = self.steering(predictor);
        let found = if predictor.is_tried && !is_steering {
            match self.first_that_can_match(rule, reader, at) {
                Ok(chosen) => return chosen,
                Err(found) => found,
            }
        } else {
            let search = self.contest(rule, (below, favourite), reader.tokens.kind(at));
            if search.roots.is_empty() {
                return rule.empty_alternative();
            }
            self.search(search, reader, at)
        };
        match found {
            Found::Nothing(_) if !is_steering => None,
            Found::Rank(rank) | Found::Nothing(rank) => rank.checked_sub(1).or(favourite),
            Found::OutOfSteps => {
                self.predictions.refusal = Some((at, predictor.rule.into()));
                None
            }
        }
    }

    /// A search with a thread for each alternative that fits. They rank in order, after `favourite`.
    fn contest(
        &mut self,
        rule: &Rule<'t>,
        (below, favourite): (usize, Option<usize>),
        kind: Tok,
    ) -> Search<'t> {
        let mut search = self.new_search(Goal::Choice);
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            if alternative.guide.contains(kind) && alternative.condition.is_none() {
                let rank = if favourite == Some(index) { 0 } else { index + 1 };
                search.roots.push(Thread { rest: alternative.body, back: CELL | below, rank });
            }
        }
        search
    }

    /// Whether recovery is steering, and the alternative that it then takes if it can. One more
    /// trip round a left recursion always gets as far as a fault, so that must not come first.
    fn steering(&self, _predictor: &Predictor<'t>) -> (bool, Option<usize>) {
        // if recovery
        if self.predictions.is_steering {
            let shortest = self.table[_predictor.row].shortest;
            return (true, _predictor.is_left_recursive.then_some(shortest));
        }
        (false, None)
    }
}
