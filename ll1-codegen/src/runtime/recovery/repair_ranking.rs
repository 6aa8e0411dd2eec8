//! Many repairs fit the next token, so the later ones must decide. In `f(a b c)`, deleting `b` and
//! inserting `,` both get past `b`.
//!
//! The candidates *race*: they read on side by side, and the last one left wins, unless it falls too
//! far behind in making sense of the indentation.

use super::{Checkpoint, Line, MIN_RUN, Repair, Repairer, State, Tok, Vec, Walker, is_opener};

/// The most tokens read for one fault, all candidates together. It bounds the memory used.
const MAX_STEPS: usize = 1 << 19;
const MAX_RACERS: usize = 128;
/// Where many ways are open even the tokens near a fault are dear, so candidates stop this far past
/// the allowance.
const MAX_OVERDRAFT: usize = 1 << 15;

/// How many more lines than the leader a candidate may find wrongly indented.
const MAX_EXTRA_MISFITS: usize = 2;

/// Past this many tokens, a larger repair does not win by lasting longer: it would be hiding a
/// second fault rather than mending the first.
const GRACE: usize = 32;

#[derive(Clone, Copy)]
struct Racer {
    repair: usize,
    state: State<'static>,
    /// The position of its next token, and where it must get to for its repair to count.
    at: usize,
    goal: usize,
    /// A position ahead that its repair removes.
    skips: Option<usize>,
    misfits: usize,
    /// The line at its repair, until it has taken a token there.
    place: Line,
    /// How many more tokens than one its repair changes.
    surcharge: usize,
    /// How many constructs it carries over into the line after the fault, once it has got there.
    carried: Option<usize>,
    /// Its repair opens a bracket or takes away an ending, which does the most harm if it is wrong.
    is_rash: bool,
}

impl Racer {
    fn new(place: Checkpoint) -> Self {
        let Checkpoint { state, at, misfits, .. } = place;
        let place = Line::default();
        Self {
            repair: 0,
            state,
            at,
            goal: at,
            skips: None,
            misfits,
            place,
            surcharge: 0,
            carried: None,
            is_rash: false,
        }
    }

    fn score(&self) -> usize {
        self.misfits + self.surcharge
    }
}

/// Whether the token at the fault is one that an open construct is waiting for, like the `;` of
/// `a = ;`. Without it, what follows becomes a part of that construct.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    None,
    WithinLine,
    OfLine,
}

pub struct Race {
    fault: usize,
    ending: Ending,
    repairs: Vec<Repair>,
    racers: Vec<Racer>,
    winner: Option<usize>,
    pub steps: usize,
    allowance: usize,
}

impl Race {
    pub fn new(fault: usize, ending: Ending, fuel: usize) -> Self {
        let (repairs, racers) = (Vec::new(), Vec::new());
        Self {
            fault,
            ending,
            repairs,
            racers,
            winner: None,
            steps: 0,
            allowance: fuel.min(MAX_STEPS),
        }
    }

    /// Whether any candidate is left. The best of them wins if the race is not run.
    pub fn keep_fewer_misfits_than(&mut self, misfits: usize) -> bool {
        self.racers.retain(|racer| racer.misfits < misfits);
        self.winner = self.racers.iter().min_by_key(|it| it.score()).map(|it| it.repair);
        self.winner.is_some()
    }

    pub fn into_winner(mut self) -> Option<Repair> {
        self.winner.map(|winner| self.repairs.swap_remove(winner))
    }

    /// Near the fault there is always time for another token.
    fn can_read(&self, at: usize) -> bool {
        self.steps < self.allowance || at.abs_diff(self.fault) <= GRACE
    }

    /// Drops the candidates that are behind the leader for good, and says whether one is left.
    fn judge(&mut self, at: usize) -> bool {
        let Some(&leader) = self.racers.iter().find(|it| it.at >= it.goal) else { return false };
        self.winner = Some(leader.repair);
        let is_past_grace = at > self.fault + GRACE;
        self.racers.retain(|it| {
            let is_too_large = it.surcharge > leader.surcharge && it.score() > leader.score();
            it.misfits <= leader.misfits + MAX_EXTRA_MISFITS && !(is_past_grace && is_too_large)
        });
        self.racers.iter().all(|racer| racer.repair == leader.repair)
    }
}

impl<P> Repairer<'_, P> {
    /// Enters a repair if it gets to the position `start`, and says whether it did.
    pub fn enter(&mut self, race: &mut Race, repair: Repair, start: usize) -> bool {
        let entered = race.repairs.len();
        self.qualify(race, repair, start, race.fault + MIN_RUN, 0);
        race.repairs.len() > entered
    }

    /// A repair of several tokens can fit by chance, so it has further to go.
    pub fn enter_phrase(&mut self, race: &mut Race, repair: Repair, surcharge: usize) {
        let resume = repair.place.at + repair.removed;
        self.qualify(race, repair, resume + 1, resume + MIN_RUN + 1, surcharge);
    }

    fn qualify(
        &mut self,
        race: &mut Race,
        repair: Repair,
        start: usize,
        goal: usize,
        surcharge: usize,
    ) {
        // if adaptive
        if race.steps > race.allowance + MAX_OVERDRAFT {
            return;
        }
        let (place, cells) = (repair.place, self.walker.cells.len());
        let mut at = place.at + repair.removed;
        let ending = if (place.at..at).contains(&race.fault) { race.ending } else { Ending::None };
        let is_rash = ending != Ending::None || repair.inserted.iter().any(|&it| is_opener(it));
        let surcharge = surcharge + usize::from(ending == Ending::OfLine);
        // The next fault stops every candidate, so getting there is enough.
        let goal = self.tokens.separate_fault(race.fault, goal).unwrap_or(goal);
        let mut line = self.tokens.get(place.at).line;
        let racer = Racer {
            repair: race.repairs.len(),
            at,
            goal,
            skips: repair.partner,
            place: line,
            surcharge,
            is_rash,
            ..Racer::new(place)
        };
        let mut racers = alloc::vec![racer];
        if repair.removed == 0 {
            line = line.continued();
        }
        for &token in &repair.inserted {
            racers = racers.into_iter().flat_map(|it| self.step(it, token, line, false)).collect();
            line = line.continued();
        }
        while at < start && !racers.is_empty() && race.can_read(at) {
            race.steps += racers.len();
            // if adaptive
            race.steps += self.extra_steps();
            racers = self.read(&racers, at, race.fault);
            at += 1;
        }
        if at < start || racers.is_empty() {
            self.walker.cells.truncate(cells);
            return self.layout.truncate(cells);
        }
        race.racers.append(&mut racers);
        race.repairs.push(repair);
    }

    // if rivals
    /// A choice that looked as far as one of `places`, which are nearest first, may have been made
    /// on faulty input. So a repair may also go on from the alternatives that it turned down.
    pub fn add_rival_places(&mut self, race: &mut Race, places: &mut Vec<Checkpoint>) {
        const MAX_RIVALS: usize = 4;
        let furthest_back = places.last().map_or(race.fault, |place| place.at);
        let Some((fork, _)) = self.fork.filter(|it| it.1 >= furthest_back) else { return };
        let (mut racers, mut rivals) = (alloc::vec![Racer::new(fork)], Vec::new());
        for at in fork.at..race.fault {
            if !race.can_read(at) {
                break;
            }
            race.steps += racers.len();
            // if adaptive
            race.steps += self.extra_steps();
            racers = self.read(&racers, at, race.fault);
            let Some(&own) = places.iter().find(|place| place.at == at + 1) else { continue };
            let others = racers.iter().filter(|it| !self.walker.is_same(it.state, own.state));
            for &Racer { state, misfits, .. } in others.take(MAX_RIVALS) {
                let mut rival = own;
                (rival.state, rival.misfits, rival.is_rival) = (state, misfits, true);
                rivals.push(rival);
            }
        }
        places.append(&mut rivals);
        places.sort_by_key(|place| race.fault - place.at);
    }

    pub fn run_race(&mut self, race: &mut Race) {
        race.winner = None;
        for at in race.fault + 1.. {
            race.steps += race.racers.len();
            // if adaptive
            race.steps += self.extra_steps();
            race.racers = self.read(&race.racers, at, race.fault);
            let is_at_end = at > race.fault + GRACE && self.tokens.get(at).kind == Tok::End;
            if race.judge(at) || race.racers.is_empty() || is_at_end || !race.can_read(at) {
                break;
            }
        }
    }

    // if adaptive
    /// Where many ways are open, one racer's token can be the work of many.
    fn extra_steps(&mut self) -> usize {
        core::mem::take(&mut self.walker.predictions.fork_steps) / 64
    }

    /// Those that can take the token at `at` or are past it, the best first, no two alike.
    fn read(&mut self, racers: &[Racer], at: usize, fault: usize) -> Vec<Racer> {
        let (entry, mut moved) = (self.tokens.get(at), Vec::new());
        for &racer in racers {
            if racer.at > at {
                moved.push(racer);
            } else if racer.skips == Some(at) {
                moved.push(Racer { at: at + 1, skips: None, ..racer });
            } else {
                moved.extend(self.step(
                    Racer { at: at + 1, ..racer },
                    entry.kind,
                    entry.line,
                    at > fault,
                ));
            }
        }
        moved.sort_by_key(|racer| (racer.score(), racer.carried, racer.is_rash, racer.repair));
        let mut kept: Vec<Racer> = Vec::new();
        for racer in moved {
            let is_alike = |it: &Racer| {
                (it.at, it.skips) == (racer.at, racer.skips)
                    && self.walker.is_same(it.state, racer.state)
            };
            if kept.len() < MAX_RACERS && !kept.iter().any(is_alike) {
                kept.push(racer);
            }
        }
        kept
    }

    fn step(&mut self, racer: Racer, token: Tok, line: Line, is_past_fault: bool) -> Vec<Racer> {
        let (mut states, line) = (Vec::new(), line.in_place_of(racer.place));
        self.layout.add_cells(self.walker.cells.len(), line);
        self.walker.advance(racer.state, token, None, &mut states);
        let judged = |state| {
            let is_misfit = self.layout.misfit(&self.walker.cells, state, line).is_some();
            let carried = racer.carried.or_else(|| {
                let count = || self.layout.carried_over(&self.walker.cells, state, line);
                (is_past_fault && line.is_start()).then(count)
            });
            let misfits = racer.misfits + usize::from(is_misfit);
            Racer { state, misfits, place: Line::default(), carried, ..racer }
        };
        let racers = states.into_iter().map(judged).collect();
        self.layout.add_cells(self.walker.cells.len(), line);
        racers
    }
}

impl Walker<'static> {
    /// Whether the same symbols are still to be matched. Stacks that agree for long count as
    /// different, which only costs some reading.
    pub fn is_same(&self, mut one: State<'static>, mut other: State<'static>) -> bool {
        const MAX_CELLS: usize = 64;
        for _ in 0..MAX_CELLS {
            let are_empty = one.rest.is_empty() && other.rest.is_empty();
            if !(are_empty || core::ptr::eq(one.rest, other.rest)) {
                return false;
            }
            if one.below == other.below || one.below == 0 || other.below == 0 {
                return one.below == other.below;
            }
            (one, other) = (self.cells[one.below - 1], self.cells[other.below - 1]);
        }
        false
    }
}
