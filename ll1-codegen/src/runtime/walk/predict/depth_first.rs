//! Finds the first derivation of all the rest of the input, where searching each choice costs too much.
//!
//! In `(NAME+)*` both ways stay open to the end of a run of names, so each name would start a search
//! through the whole run. Trying the ways in order gets through it at the first attempt. The choices
//! on that way are kept as a *route*, which the parser then follows without looking ahead.

use super::{Alternative, CELL, Goal, Index, Method, Reader, Search, Set, Symbol, Thread};
use super::{Tok, Vec, WAITS_FOR_ACTIONS, Walker, without_levels};

/// The steps that a way which waits, or a look at what was tried, counts as. Both take memory.
const STEPS_FOR_A_NOTE: usize = 8;

/// One choice of a route.
#[derive(Clone, Copy)]
pub struct Turn {
    pub at: usize,
    pub row: usize,
    pub alternative: usize,
}

/// A way that has got to `at`. `trail` numbers the last of its crumbs from 1.
#[derive(Clone, Copy)]
struct Lead<'t> {
    thread: Thread<'t>,
    at: usize,
    trail: usize,
}

#[derive(Clone, Copy)]
enum Crumb {
    Turn(Turn),
    /// The crumbs of an earlier visit to a row: from the last back to the one before the first.
    Again(usize, usize),
}

/// A row that was entered at some position.
#[derive(Clone, Copy)]
struct Visit<'t> {
    row: usize,
    /// What goes on after it, with the position and the trail that it began with.
    caller: Lead<'t>,
    /// How many leads were waiting then, and how many forks there had been.
    waiting: usize,
    forks: usize,
    last_end: usize,
    /// Whether every way through it has been tried, so that all its ends are known.
    is_done: bool,
}

#[derive(Default)]
struct Descent<'t> {
    /// The ways that are yet to be tried, the first one last.
    waiting: Vec<Lead<'t>>,
    forks: usize,
    /// Steps that have yet to be spent.
    unpaid: usize,
    visits: Index<Visit<'t>>,
    unfinished: Vec<usize>,
    /// Where visits have ended: the position, the trail, and the end before it, numbered from 1.
    ends: Vec<(usize, usize, usize)>,
    /// What has been tried already, with the length of its symbols.
    tried: Index<usize>,
    /// Each with the one before it.
    crumbs: Vec<(Crumb, usize)>,
    /// The position and the trail of the first way to get furthest.
    best: (usize, usize),
}

/// Why a way does not go on.
enum Halt {
    Failed,
    Accepted,
    /// The descent is of no use here.
    Abandoned,
}

impl<'t> Descent<'t> {
    /// What was tried before has failed, or the descent would be over.
    fn unless_tried(&mut self, way: Lead<'t>) -> Result<Lead<'t>, Halt> {
        self.unpaid += STEPS_FOR_A_NOTE;
        let [address, back, length] = way.thread.key(way.thread.back);
        let known = self.tried.number_of([address, back, way.at]);
        if known.is_some_and(|it| *self.tried.entry(it) == length) {
            return Err(Halt::Failed);
        }
        self.tried.enter_new([address, back, way.at], length);
        Ok(way)
    }

    fn marked(&mut self, crumb: Crumb, trail: usize) -> usize {
        self.crumbs.push((crumb, trail));
        self.crumbs.len()
    }

    fn next_way(&mut self) -> Option<Lead<'t>> {
        let way = self.waiting.pop()?;
        while let Some(&number) = self.unfinished.last() {
            let visit = self.visits.entry(number);
            if visit.waiting <= self.waiting.len() {
                break;
            }
            visit.is_done = true;
            if visit.forks == self.forks {
                self.visits.keep_first(number);
            }
            self.unfinished.pop();
        }
        Some(way)
    }

    /// Gives the visit to which the row's alternatives go back, unless its ends are known.
    fn visit_row(&mut self, row: usize, caller: Lead<'t>) -> Result<usize, Halt> {
        if caller.thread.rest.is_empty() {
            return Ok(caller.thread.back);
        }
        if let Some(number) = self.visits.number_of([row, caller.at, 0]) {
            let known = *self.visits.entry(number);
            if known.is_done {
                self.forks += 1;
                let mut next = known.last_end;
                while let Some(&(at, trail, before)) = self.ends.get(next.wrapping_sub(1)) {
                    let trail = self.marked(Crumb::Again(trail, known.caller.trail), caller.trail);
                    self.waiting.push(Lead { at, trail, ..caller });
                    (next, self.unpaid) = (before, self.unpaid + STEPS_FOR_A_NOTE);
                }
                return Err(Halt::Failed);
            }
            let mut back = caller.thread.back;
            while back & CELL == 0 && self.visits.entry(back).caller.at == caller.at {
                // Left recursion would never come back.
                if self.visits.entry(back).row == row {
                    return Err(Halt::Abandoned);
                }
                back = self.visits.entry(back).caller.thread.back;
            }
        }
        let (waiting, forks) = (self.waiting.len(), self.forks);
        let visit = Visit { row, caller, waiting, forks, last_end: 0, is_done: false };
        self.unfinished.push(self.visits.count());
        Ok(self.visits.enter_new([row, caller.at, 0], visit))
    }

    fn leave_row(&mut self, way: Lead<'t>) -> Result<Lead<'t>, Halt> {
        let Visit { caller, forks, last_end, .. } = *self.visits.entry(way.thread.back);
        let after = Lead { thread: caller.thread, ..way };
        // A visit without a fork is as quick to make again, and most are such.
        if forks == self.forks {
            self.visits.keep_first(way.thread.back);
            self.unfinished.pop();
            return Ok(after);
        }
        self.unless_tried(way)?;
        self.ends.push((way.at, way.trail, last_end));
        self.visits.entry(way.thread.back).last_end = self.ends.len();
        self.unless_tried(after)
    }

    /// The turns of the best way, the first one last.
    fn route(&self) -> Vec<Turn> {
        let (mut route, mut stretches) = (Vec::new(), alloc::vec![(self.best.1, 0)]);
        while let Some((last, before)) = stretches.pop() {
            if last != before {
                let (crumb, previous) = self.crumbs[last - 1];
                stretches.push((previous, before));
                match crumb {
                    Crumb::Turn(turn) => route.push(turn),
                    Crumb::Again(last, before) => stretches.push((last, before)),
                }
            }
        }
        route
    }
}

impl<'t> Walker<'t> {
    /// The route of the first derivation from `root` on. If there is none, it leads as far as any
    /// way gets, and what could come there is noted.
    pub fn find_route(
        &mut self,
        root: Thread<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<Vec<Turn>> {
        let (mut descent, mut ways) = (Descent::default(), self.new_search(Goal::Fault));
        let mut noted = (self.furthest, Set::empty());
        noted.1.add(&self.expected);
        descent.best = (at, 0);
        let mut way = Ok(Lead { thread: root, at, trail: 0 });
        let stop = loop {
            way = match way {
                Ok(way) => self.follow_lead(&mut descent, way, &mut ways, reader),
                Err(Halt::Failed) => match descent.next_way() {
                    // One with nothing left to match is looked up as it leaves its row.
                    Some(way) if without_levels(way.thread.rest).is_empty() => Ok(way),
                    Some(way) => descent.unless_tried(way),
                    None => return Some(descent.route()),
                },
                Err(stop) => break stop,
            };
        };
        (self.furthest, self.expected) = noted;
        matches!(stop, Halt::Accepted).then(|| descent.route())
    }

    /// Takes a way past one symbol. `ways` is only room for the alternatives of a row.
    fn follow_lead(
        &mut self,
        descent: &mut Descent<'t>,
        mut way: Lead<'t>,
        ways: &mut Search<'t>,
        reader: &mut Reader<'_, '_>,
    ) -> Result<Lead<'t>, Halt> {
        // A route would rest on the answers of conditions, which actions may change on the way.
        let is_stale = WAITS_FOR_ACTIONS && self.predictions.has_asked_conditions;
        if is_stale || !self.predictions.spend(1 + core::mem::take(&mut descent.unpaid)) {
            return Err(Halt::Abandoned);
        }
        self.predictions.look_at(way.at);
        let Some((&symbol, rest)) = without_levels(way.thread.rest).split_first() else {
            if way.thread.back & CELL == 0 {
                way.thread.rest = &[];
                return descent.leave_row(way);
            }
            if let Some(cell) = self.cells.get((way.thread.back ^ CELL).wrapping_sub(1)) {
                (way.thread.rest, way.thread.back) = (cell.rest, CELL | cell.below);
                return Ok(way);
            }
            if !self.fits(Tok::End, reader, way.at) {
                return Err(Halt::Failed);
            }
            descent.best = (way.at, way.trail);
            return Err(Halt::Accepted);
        };
        way.thread.rest = without_levels(rest);
        match symbol {
            Symbol::Rule(row) => self.enter_row(descent, (row, way), ways, reader),
            Symbol::Token(token) if self.fits(token, reader, way.at) => {
                way.at = reader.tokens.after(way.at);
                if way.at > descent.best.0 {
                    descent.best = (way.at, way.trail);
                }
                Ok(way)
            }
            _ => Err(Halt::Failed),
        }
    }

    /// Goes into a row, after which `caller` goes on.
    fn enter_row(
        &mut self,
        descent: &mut Descent<'t>,
        (row, caller): (usize, Lead<'t>),
        ways: &mut Search<'t>,
        reader: &mut Reader<'_, '_>,
    ) -> Result<Lead<'t>, Halt> {
        let (rule, at, kind) = (&self.table[row], caller.at, reader.tokens.kind(caller.at));
        let inner = Thread { back: descent.visit_row(row, caller)?, ..caller.thread };
        let open = self.ways_after_trials(rule, reader, at).map_err(|_| Halt::Abandoned)?;
        ways.at = at;
        ways.now.clear();
        self.take_ways(ways, (rule, open), inner, kind);
        if ways.now.len() < 2 {
            return ways.now.pop().map(|thread| Lead { thread, ..caller }).ok_or(Halt::Failed);
        }
        descent.forks += 1;
        descent.unpaid += ways.now.len();
        let fits =
            |it: &(_, &Alternative<'_>)| it.1.guide.contains(kind) && it.1.condition.is_none();
        let fitting = rule.alternatives.iter().enumerate().rev().filter(fits);
        for (&thread, (alternative, _)) in ways.now.iter().zip(fitting) {
            let trail = match rule.method {
                Method::Adaptive(_) => {
                    descent.marked(Crumb::Turn(Turn { at, row, alternative }), caller.trail)
                }
                _ => caller.trail,
            };
            descent.waiting.push(Lead { thread, at, trail });
        }
        Err(Halt::Failed)
    }
}
