//! The calls that searches have made. A row is matched once at each position, however many threads
//! call it there, so alternatives that nest alike share the work.
//!
//! The chart is also the memo. After one search has gone through `((((x))))`, those for the inner
//! brackets find where each call ends, and do not read them again.

use super::{Index, Symbol, Vec};

/// Marks a [`Thread::back`] that is a cell of the walker.
pub const CELL: usize = 1 << (usize::BITS - 1);

/// One way to go on: `rest`, and then back to a call of the chart or to a cell.
#[derive(Clone, Copy)]
pub struct Thread<'t> {
    pub rest: &'t [Symbol],
    pub back: usize,
    /// If it goes back to a cell, the rank of the alternative that it stands for.
    pub rank: usize,
}

/// The first and the last of the ranks that something is alive for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ranks(pub usize, pub usize);

impl Ranks {
    pub const NONE: Self = Self(usize::MAX, 0);

    pub fn with_ranks(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }
}

/// A row that was called at some position. Its lists are linked by numbers from 1.
#[derive(Clone, Copy)]
pub struct Call {
    /// The search that made it, until that is over. From then on it is a memo.
    pub search: Option<usize>,
    pub ranks: Ranks,
    pub callers: usize,
    pub first_end: usize,
    pub last_end: usize,
    /// The last position at which it was alive.
    pub reach: usize,
    /// The search was over before the call was, so only the ends before `reach` are known.
    pub is_cut_off: bool,
}

#[derive(Default)]
pub struct Chart<'t> {
    pub calls: Index<Call>,
    pub callers: Vec<(Thread<'t>, usize)>,
    /// Those of one call are ascending.
    pub ends: Vec<(usize, usize)>,
    /// Whether an alternative of a `#[backtrack]` rule matches at a position.
    pub matches: Index<bool>,
    /// Nothing is known of the positions after this one.
    pub known_to: usize,
}

/// The sizes of a chart, to go back to.
#[derive(Clone, Copy, Default)]
pub struct ChartSize {
    pub calls: usize,
    pub callers: usize,
    pub ends: usize,
}

impl<'t> Chart<'t> {
    pub fn size(&self) -> ChartSize {
        ChartSize { calls: self.calls.count(), callers: self.callers.len(), ends: self.ends.len() }
    }

    pub fn shrink(&mut self, size: ChartSize) {
        self.calls.keep_first(size.calls);
        self.callers.truncate(size.callers);
        self.ends.truncate(size.ends);
    }

    pub fn wipe(&mut self) {
        self.shrink(ChartSize::default());
        self.matches.keep_first(0);
        self.known_to = 0;
    }

    /// Notes that the thread is alive at `at`, and gives the ranks that it is alive for.
    #[inline]
    pub fn alive(&mut self, thread: Thread<'t>, at: usize) -> Ranks {
        if thread.back & CELL != 0 {
            return Ranks(thread.rank, thread.rank);
        }
        let call = self.calls.entry(thread.back);
        call.reach = call.reach.max(at);
        call.ranks
    }

    pub fn add_caller(&mut self, call: usize, thread: Thread<'t>) {
        let next = core::mem::replace(&mut self.calls.entry(call).callers, self.callers.len() + 1);
        self.callers.push((thread, next));
    }

    /// Lets its callers go on from `at`, unless it has ended there already.
    pub fn end_call(&mut self, call: usize, at: usize, going_on: &mut Vec<Thread<'t>>) {
        let mut next = if self.add_end(call, at) { self.calls.entry(call).callers } else { 0 };
        while let Some(&(caller, after)) = self.callers.get(next.wrapping_sub(1)) {
            going_on.push(caller);
            next = after;
        }
    }

    /// Whether the end is new.
    fn add_end(&mut self, call: usize, at: usize) -> bool {
        let call = self.calls.entry(call);
        let link = match call.last_end.checked_sub(1) {
            Some(last) if self.ends[last].0 == at => return false,
            Some(last) => last,
            None => usize::MAX,
        };
        // A long search keeps little else, so doubling would nearly double its memory.
        if self.ends.len() == self.ends.capacity() {
            self.ends.reserve_exact(64 + self.ends.len() / 8);
        }
        self.ends.push((at, 0));
        call.last_end = self.ends.len();
        *self.ends.get_mut(link).map_or(&mut call.first_end, |last| &mut last.1) = call.last_end;
        true
    }

    /// Gives calls that can get no further callers the ranks of those that they have.
    pub fn hand_down_ranks(&mut self, calls: &[usize]) {
        loop {
            let mut is_settled = true;
            for &call in calls {
                let Call { callers: mut next, ranks: before, .. } = *self.calls.entry(call);
                let mut ranks = before;
                while let Some(&(caller, after)) = self.callers.get(next.wrapping_sub(1)) {
                    (ranks, next) = (ranks.with_ranks(self.alive(caller, 0)), after);
                }
                self.calls.entry(call).ranks = ranks;
                is_settled &= ranks == before;
            }
            if is_settled {
                return;
            }
        }
    }

    /// Makes memos of the calls of a search that has stopped at `stop`.
    pub fn keep_calls(&mut self, calls: &[usize], stop: usize) {
        // A call is alive for as long as any that it has made. Most come after their callers.
        let mut work = calls.to_vec();
        while let Some(call) = work.pop() {
            let call = self.calls.entry(call);
            (call.search, call.is_cut_off) = (None, call.reach >= stop);
            call.reach = call.reach.min(stop);
            let Call { callers: mut next, reach, .. } = *call;
            self.known_to = self.known_to.max(reach);
            while let Some(&(Thread { back, .. }, after)) = self.callers.get(next.wrapping_sub(1)) {
                if back & CELL == 0 && self.calls.entry(back).reach < reach {
                    let caller = self.calls.entry(back);
                    caller.reach = reach;
                    work.extend(caller.search.is_none().then_some(back));
                }
                next = after;
            }
        }
    }
}
