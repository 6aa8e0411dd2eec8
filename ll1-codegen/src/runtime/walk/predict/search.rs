//! The search: every way to go on, one token at a time, for no longer than it takes to know.
//!
//! Each thread stands for an alternative of the choice. One that cannot take a token dies. Of two
//! that have the same left to match, the later alternative's is dropped, since it can only get
//! where the earlier one's does. The choice is made when all that are left stand for one.

use super::{CELL, Chart, ChartSize, Index, Ranks, Reader, Symbol, Thread, Tok, Vec, Walker};

/// A search that has gone on for more tokens than this leaves its calls in the memo.
const WORTH_KEEPING: usize = 4;
/// One that has made this many calls drops those that were over within so few tokens.
const MANY_CALLS: usize = 2048;
const BRIEF: usize = 64;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Goal {
    /// To know the first alternative that leads to a sentence.
    #[default]
    Choice,
    /// To know whether the threads can end at all, as a trial of `#[backtrack]` does.
    Match,
    /// To get as far as the input allows.
    Fault,
}

/// How a search ended.
#[derive(Clone, Copy)]
pub enum Found {
    /// This rank is left, or has got to its end.
    Rank(usize),
    /// All have died. This was the first of the last ones.
    Nothing(usize),
    OutOfSteps,
}

/// Why a search stops for now.
pub enum Pause<'t> {
    Over(Found),
    /// It must first know whether this matches here.
    Trial(&'t [Symbol]),
}

/// A thread that has called a memo, and waits for its ends.
pub struct Waiting<'t> {
    pub thread: Thread<'t>,
    pub next_end: usize,
    pub reach: usize,
    pub is_cut_off: bool,
}

#[derive(Default)]
pub struct Search<'t> {
    pub goal: Goal,
    /// How many searches wait for this one.
    pub level: usize,
    pub roots: Vec<Thread<'t>>,
    start: usize,
    size_at_start: ChartSize,
    pub at: usize,
    tokens_read: usize,
    /// The first rank that is alive at `at`.
    leader: usize,
    /// The threads that have yet to meet the token at `at`, and those that have taken it.
    pub now: Vec<Thread<'t>>,
    pub taken: Vec<Thread<'t>>,
    pub waiting: Vec<Waiting<'t>>,
    /// What has been done at `at`, each with the best rank that it was done for.
    pub seen: Index<usize>,
    /// The calls that it has made, of which the first `settled` were before `at`.
    pub calls: Vec<usize>,
    settled: usize,
    /// For each position that has a call still alive: the chart's size and `tokens_read` before it.
    layers: Vec<(ChartSize, usize)>,
    /// The best rank that has got to the end of input.
    pub accepted: Option<usize>,
    pub trusts_cut_off_calls: bool,
}

impl<'t> Search<'t> {
    fn start_again(&mut self) {
        (self.at, self.tokens_read, self.settled, self.accepted) = (self.start, 0, 0, None);
        self.leader = self.roots.iter().map(|it| it.rank).min().unwrap_or(0);
        self.now.clear();
        self.now.extend(self.roots.iter().rev());
        self.taken.clear();
        self.waiting.clear();
        self.seen.keep_first(0);
        self.calls.clear();
        self.layers.clear();
    }

    /// Keeps the memory of a search through a long list from growing with each item.
    fn drop_brief_calls(&mut self, chart: &mut Chart<'t>) {
        let has_ended = |it: &Thread<'_>| it.rest.is_empty() && it.back & CELL == 0;
        while let Some(index) = self.now.iter().rposition(has_ended) {
            chart.end_call(self.now.swap_remove(index).back, self.at, &mut self.now);
        }
        let threads = self.now.iter().chain(self.waiting.iter().map(|it| &it.thread));
        // A call's callers were made at its own position or before.
        let newest = threads.map(|it| it.back).filter(|back| back & CELL == 0).max();
        let mut dead = None;
        while self.layers.last().is_some_and(|it| Some(it.0.calls) > newest) {
            dead = self.layers.pop();
        }
        if let Some((size, _)) = dead.filter(|it| self.tokens_read - it.1 < BRIEF) {
            self.settled = self.calls.partition_point(|&call| call < size.calls);
            chart.keep_calls(&self.calls[self.settled..], usize::MAX);
            self.calls.truncate(self.settled);
            // Older calls may have ended since.
            chart.shrink(ChartSize { ends: usize::MAX, ..size });
        }
        self.layers.push((chart.size(), self.tokens_read));
    }
}

impl<'t> Walker<'t> {
    /// One without threads, which reuses the memory of an earlier one.
    pub fn new_search(&mut self, goal: Goal) -> Search<'t> {
        let mut search = self.predictions.spare.pop().unwrap_or_default();
        search.roots.clear();
        search.goal = goal;
        search
    }

    pub fn new_trial(&mut self, body: &'t [Symbol]) -> Search<'t> {
        let mut trial = self.new_search(Goal::Match);
        trial.roots.push(Thread { rest: body, back: CELL, rank: 0 });
        trial
    }

    /// Follows the roots of a search from `at`. Trials wait on the heap, as they nest with the input.
    pub fn search(
        &mut self,
        mut search: Search<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Found {
        let mut outer = Vec::new();
        self.launch(&mut search, at, 0);
        loop {
            let found = match self.go_on(&mut search, reader) {
                Pause::Over(found) => found,
                Pause::Trial(body) => {
                    let mut trial = self.new_trial(body);
                    self.launch(&mut trial, search.at, outer.len() + 1);
                    outer.push(core::mem::replace(&mut search, trial));
                    continue;
                }
            };
            self.wind_up(&search, found);
            self.predictions.spare.push(search);
            match outer.pop().filter(|_| !matches!(found, Found::OutOfSteps)) {
                Some(next) => search = next,
                None => return found,
            }
        }
    }

    fn launch(&mut self, search: &mut Search<'t>, at: usize, level: usize) {
        (search.start, search.level, search.trusts_cut_off_calls) = (at, level, true);
        search.size_at_start = self.predictions.chart.size();
        search.start_again();
    }

    fn wind_up(&mut self, search: &Search<'t>, found: Found) {
        let chart = &mut self.predictions.chart;
        if search.goal == Goal::Match {
            let trial = search.roots[0].key(search.start);
            chart.matches.enter_new(trial, matches!(found, Found::Rank(_)));
        }
        match found {
            Found::OutOfSteps => chart.wipe(),
            _ if search.tokens_read < WORTH_KEEPING => chart.shrink(search.size_at_start),
            Found::Rank(_) => chart.keep_calls(&search.calls, search.at),
            Found::Nothing(_) => chart.keep_calls(&search.calls, usize::MAX),
        }
    }

    fn go_on(&mut self, search: &mut Search<'t>, reader: &mut Reader<'_, '_>) -> Pause<'t> {
        loop {
            self.predictions.look_at(search.at);
            let kind = reader.tokens.kind(search.at);
            while let Some(thread) = search.now.pop() {
                if let Some(pause) = self.expand(search, thread, kind, reader) {
                    return pause;
                }
            }
            if let Some(found) = self.move_on(search, kind, reader) {
                return Pause::Over(found);
            }
        }
    }

    /// Goes to the next position at which anything happens, unless the search is over.
    fn move_on(
        &mut self,
        search: &mut Search<'t>,
        kind: Tok,
        reader: &mut Reader<'_, '_>,
    ) -> Option<Found> {
        if !self.predictions.spend(1 + search.waiting.len()) {
            return Some(Found::OutOfSteps);
        }
        if kind == Tok::End {
            return Some(search.accepted.map_or(Found::Nothing(search.leader), Found::Rank));
        }
        let (chart, after) = (&mut self.predictions.chart, reader.tokens.after(search.at));
        chart.hand_down_ranks(&search.calls[search.settled..]);
        search.settled = search.calls.len();
        search.seen.keep_first(0);
        search.waiting.retain(|it| it.reach > search.at);
        let end_of = |it: &Waiting<'_>| chart.ends.get(it.next_end.wrapping_sub(1)).copied();
        let events = search.waiting.iter().map(|it| end_of(it).map_or(it.reach, |end| end.0));
        let Some(at) = events.chain(search.taken.first().map(|_| after)).min() else {
            return Some(Found::Nothing(search.leader));
        };
        (search.at, search.tokens_read) = (at, search.tokens_read + 1);

        let mut ranks = Ranks::NONE;
        while let Some(thread) = search.taken.pop() {
            ranks = ranks.with_ranks(chart.alive(thread, at));
            search.now.push(thread);
        }
        for waiting in &mut search.waiting {
            ranks = ranks.with_ranks(chart.alive(waiting.thread, at));
            let end = chart.ends.get(waiting.next_end.wrapping_sub(1));
            if let Some(&(_, next)) = end.filter(|end| end.0 == at) {
                waiting.next_end = next;
                search.now.push(waiting.thread);
            }
        }
        search.leader = ranks.0;
        if search.goal == Goal::Choice && ranks.0 == ranks.1 {
            self.predictions.look_at(at);
            return Some(Found::Rank(ranks.0));
        }
        // The memo has told all that it knows, and that was not enough.
        if search.waiting.iter().any(|it| it.is_cut_off && it.reach == at) {
            chart.shrink(search.size_at_start);
            search.trusts_cut_off_calls = false;
            search.start_again();
        } else if search.calls.len() >= MANY_CALLS {
            search.drop_brief_calls(chart);
        }
        None
    }
}
