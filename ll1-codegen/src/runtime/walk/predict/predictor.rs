//! Makes one adaptive choice, within a limit on the work of all of them together.

use super::{CELL, Chart, Doubts, Found, Goal, Next, Predictor, Reader, WAITS_FOR_ACTIONS};
use super::{Search, Set, State, String, Stuck, Thread, Tok, Tokens, Turn, Vec, Walker, Ways};

/// Predicting may take this many steps for each token that it has seen, and so many more in all.
pub const STEPS_PER_TOKEN: usize = 1 << 10;
pub const SPARE_STEPS: usize = 1 << 22;
/// Searches give way to a route once they have taken this share of that.
const HASTE: usize = 4;
/// Only an automaton with a loop looks at more tokens than this, and each further one counts as steps.
const FREE_LOOKS: usize = 64;
const STEPS_FOR_A_LOOK: usize = 4;

/// What the adaptive choices of one parse share.
#[derive(Default)]
#[allow(clippy::struct_excessive_bools)]
pub struct Predictions<'t> {
    pub chart: Chart<'t>,
    pub spare: Vec<Search<'t>>,
    pub doubts: Doubts<(State<'t>, usize, usize)>,
    steps: usize,
    earned: usize,
    is_hasty: bool,
    /// The choices that are known, the next one last.
    route: Vec<Turn>,
    /// Routes have an allowance of their own. After one could not be found, no other is looked for.
    route_steps: usize,
    has_no_route: bool,
    /// The furthest position that any choice has looked at, and that the last one has.
    seen_to: usize,
    pub looked_to: usize,
    pub has_asked_conditions: bool,
    /// Whether searches note which tokens they look for.
    pub is_noting: bool,
    // if recovery
    /// Whether a choice that leads to no sentence takes the alternative that gets furthest.
    pub is_steering: bool,
    // if recovery
    /// The steps of [`Walker::advance`] that recovery has yet to count.
    pub fork_steps: usize,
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
        self.is_within(self.is_hasty)
    }

    #[inline]
    fn is_within(&self, is_hasty: bool) -> bool {
        let allowed = self.earned.saturating_add(SPARE_STEPS);
        self.steps < if is_hasty { allowed / HASTE } else { allowed }
    }

    // if recovery
    /// The tokens ahead have changed.
    pub fn forget_tokens(&mut self) {
        self.forget_calls();
        self.route.clear();
    }

    /// The alternative that the route takes, if this is its next choice.
    #[inline]
    fn next_turn(&mut self, row: usize, at: usize) -> Option<usize> {
        while self.route.last()?.at < at {
            self.route.pop();
        }
        let turn = *self.route.last().filter(|it| (it.at, it.row) == (at, row))?;
        self.route.pop();
        Some(turn.alternative)
    }

    pub fn forget_calls(&mut self) {
        self.chart.wipe();
        self.has_asked_conditions = false;
    }

    pub fn take_refusal(&mut self) -> Option<Stuck> {
        self.refusal.take().map(|(at, rule)| Stuck::TooAmbiguous(at, rule))
    }

    /// What the route, or else the automaton, makes of the tokens from `at` on: never a state, and
    /// `None` at a fault.
    #[inline]
    pub fn run_automaton<'input>(
        &mut self,
        (row, states): (usize, &[&[(Set, Next)]]),
        tokens: &mut (impl Tokens<'input> + ?Sized),
        mut at: usize,
    ) -> Option<Next> {
        let (mut state, mut looks) = (0, 0);
        self.looked_to = at;
        if let Some(alternative) = self.next_turn(row, at) {
            return Some(Next::Take(alternative));
        }
        while let Some(edges) = states.get(state) {
            looks += 1;
            if looks > FREE_LOOKS {
                self.spend(STEPS_FOR_A_LOOK);
                if !self.is_within(!self.has_no_route) {
                    break;
                }
            }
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
        predictor: &'t Predictor<'t>,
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
        predictor: &'t Predictor<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        let states = predictor.states;
        // if recovery
        let states = if self.predictions.is_steering { &[] } else { states };
        match self.predictions.run_automaton((predictor.row, states), reader.tokens, at)? {
            Next::Take(alternative) => Some(alternative),
            _ => self.search_for_choice(below, predictor, reader, at),
        }
    }

    #[inline(never)]
    pub fn search_for_choice(
        &mut self,
        below: usize,
        predictor: &'t Predictor<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        // A memo rests on the answers of conditions, which actions may since have changed.
        let is_stale = WAITS_FOR_ACTIONS && self.predictions.has_asked_conditions;
        if is_stale || at > self.predictions.chart.known_to {
            self.predictions.forget_calls();
        }
        let rule = &self.table[predictor.row];
        let is_steering = false;
        // if recovery
        let is_steering = is_steering || self.predictions.is_steering;
        let found = if predictor.is_tried && !is_steering {
            match self.ways_after_trials(rule, reader, at) {
                Ok(Ways::Only(Some(index))) => return Some(index),
                Ok(_) => return rule.empty_alternative(),
                Err(found) => found,
            }
        } else {
            let search = self.contest(predictor, below, reader.tokens.kind(at));
            if search.roots.is_empty() {
                return rule.empty_alternative();
            }
            let is_hasty = search.roots.len() > 1 && !self.predictions.has_no_route;
            self.predictions.is_hasty = is_hasty;
            let found = self.search(search, reader, at);
            self.predictions.is_hasty = false;
            if is_hasty && matches!(found, Found::OutOfSteps) {
                return self.choose_by_route(below, predictor, reader, at);
            }
            found
        };
        match found {
            Found::Nothing(_) if !is_steering => None,
            Found::Rank(rank) | Found::Nothing(rank) => rank.checked_rem(rule.alternatives.len()),
            Found::OutOfSteps => {
                self.predictions.refusal = Some((at, predictor.rule.into()));
                None
            }
        }
    }

    /// Makes the same choice from a new route, or failing that by a search with all the steps.
    #[cold]
    fn choose_by_route(
        &mut self,
        below: usize,
        predictor: &'t Predictor<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        let own = &mut self.predictions;
        // A memo would not say what was looked for.
        own.forget_calls();
        let search_steps = core::mem::replace(&mut own.steps, own.route_steps);
        let seen = (own.seen_to, own.earned);
        own.is_noting = true;
        let root = Thread { rest: &predictor.call, back: CELL | below, rank: 0 };
        let route = self.find_route(root, reader, at);
        let own = &mut self.predictions;
        own.route_steps = core::mem::replace(&mut own.steps, search_steps);
        // What could come at a fault is noted already, so the choice is not in doubt.
        (own.is_noting, own.looked_to) = (false, at);
        own.route = route.unwrap_or_default();
        own.next_turn(predictor.row, at).or_else(|| {
            let own = &mut self.predictions;
            (own.has_no_route, (own.seen_to, own.earned)) = (true, seen);
            self.search_for_choice(below, predictor, reader, at)
        })
    }

    /// A search with a thread for each alternative that fits. A rank is its index, plus a multiple
    /// of their number.
    fn contest(&mut self, predictor: &Predictor<'t>, below: usize, kind: Tok) -> Search<'t> {
        let (rule, mut search) = (&self.table[predictor.row], self.new_search(Goal::Choice));
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            if alternative.guide.contains(kind) && alternative.condition.is_none() {
                let rank = index;
                // if recovery
                let rank = rank + self.handicap(predictor, index) * rule.alternatives.len();
                search.roots.push(Thread { rest: alternative.body, back: CELL | below, rank });
            }
        }
        search
    }

    // if recovery
    /// One more trip round a left recursion always gets as far as a fault. So where recovery is
    /// steering, the shortest alternative comes first and the recursive ones last.
    fn handicap(&self, predictor: &Predictor<'t>, index: usize) -> usize {
        let is_steered = self.predictions.is_steering && !predictor.recursive.is_empty();
        let is_longer = is_steered && index != self.table[predictor.row].shortest;
        usize::from(is_longer) + usize::from(is_longer && predictor.recursive.contains(&index))
    }
}
