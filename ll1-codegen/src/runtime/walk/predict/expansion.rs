//! What one thread of a search does with the next token: it goes into rows and out of them, until
//! it takes the token or dies.

use super::{Alternative, CELL, Call, Found, Goal, Key, Method, Pause, Ranks, Reader, Rule};
use super::{Search, Set, Symbol, Thread, Tok, Waiting, Walker};

/// The steps that a call counts as, for the memory that it takes.
const STEPS_FOR_A_CALL: usize = 4;

impl Thread<'_> {
    /// Equal keys have the same symbols, and the same `other`.
    #[inline]
    pub fn key(self, other: usize) -> Key {
        let address = if self.rest.is_empty() { 0 } else { self.rest.as_ptr().addr() };
        [address, other, self.rest.len()]
    }
}

/// What a row's choice leaves open at one position.
pub enum Ways {
    Only(Option<usize>),
    /// Each alternative without a condition that the token allows.
    All,
}

impl<'t> Walker<'t> {
    pub fn expand(
        &mut self,
        search: &mut Search<'t>,
        mut thread: Thread<'t>,
        kind: Tok,
        reader: &mut Reader<'_, '_>,
    ) -> Option<Pause<'t>> {
        if !self.predictions.spend(1) {
            return Some(Pause::Over(Found::OutOfSteps));
        }
        thread.rest = without_levels(thread.rest);
        let Some((&symbol, rest)) = thread.rest.split_first() else {
            return self.go_back(search, thread, kind);
        };
        let after = Thread { rest: without_levels(rest), ..thread };
        match symbol {
            Symbol::Token(token) => {
                if self.predictions.is_noting {
                    self.note(search.at, &Set::of(token));
                }
                if kind.is(token) && is_first_to_come(search, thread) {
                    search.taken.push(after);
                }
            }
            Symbol::Rule(row) => {
                let rule = &self.table[row];
                // This may have to wait for a trial, so it comes before anything is changed.
                let open = match self.open_ways(rule, kind, reader, search.at) {
                    Ok(open) => open,
                    Err(body) => {
                        search.now.push(thread);
                        return Some(Pause::Trial(body));
                    }
                };
                let is_new = is_first_to_come(search, thread);
                let inner = is_new.then(|| self.call_row(search, row, after)).flatten()?;
                self.take_ways(search, (rule, open), inner, kind);
            }
            // if recovery
            Symbol::Enter | Symbol::Leave => {}
        }
        None
    }

    fn go_back(
        &mut self,
        search: &mut Search<'t>,
        thread: Thread<'t>,
        kind: Tok,
    ) -> Option<Pause<'t>> {
        if thread.back & CELL == 0 {
            self.predictions.chart.end_call(thread.back, search.at, &mut search.now);
        } else if let Some(cell) = self.cells.get((thread.back ^ CELL).wrapping_sub(1)) {
            let outer = Thread { rest: cell.rest, back: CELL | cell.below, ..thread };
            if is_first_to_come(search, thread) {
                search.now.push(outer);
            }
        } else if search.goal == Goal::Match {
            return Some(Pause::Over(Found::Rank(0)));
        } else if kind == Tok::End {
            search.accepted = Some(search.accepted.map_or(thread.rank, |it| it.min(thread.rank)));
        } else if self.predictions.is_noting {
            self.note(search.at, &Set::of(Tok::End));
        }
        None
    }

    /// Makes `after` go on wherever the row ends. If the row has yet to be matched, this gives the
    /// thread that is to do so, without its symbols.
    fn call_row(
        &mut self,
        search: &mut Search<'t>,
        row: usize,
        after: Thread<'t>,
    ) -> Option<Thread<'t>> {
        // A last call goes straight back to the caller's caller, so a list is no chain of calls.
        if after.rest.is_empty() {
            return Some(after);
        }
        self.predictions.spend(STEPS_FOR_A_CALL);
        let (chart, at) = (&mut self.predictions.chart, search.at);
        if let Some(number) = chart.calls.number_of([row, at, 0]) {
            let Call { search: maker, first_end, reach, is_cut_off, .. } =
                *chart.calls.entry(number);
            let is_own = maker == Some(search.level);
            let is_trusted = !is_cut_off || (search.trusts_cut_off_calls && reach > at);
            if is_own || (maker.is_none() && is_trusted) {
                let mut next_end = first_end;
                let end = chart.ends.get(first_end.wrapping_sub(1));
                if let Some(&(_, next)) = end.filter(|end| end.0 == at) {
                    next_end = next;
                    search.now.push(after);
                }
                if is_own {
                    chart.add_caller(number, after);
                } else {
                    search.waiting.push(Waiting { thread: after, next_end, reach, is_cut_off });
                }
                return None;
            }
        }
        let call = Call {
            search: Some(search.level),
            ranks: Ranks::NONE,
            callers: 0,
            first_end: 0,
            last_end: 0,
            reach: at,
            is_cut_off: false,
        };
        let back = chart.calls.enter_new([row, at, 0], call);
        chart.add_caller(back, after);
        search.calls.push(back);
        Some(Thread { rest: &[], back, rank: 0 })
    }

    /// A choice that commits does so in a search too. An `Err` is a trial that has yet to be made.
    fn open_ways(
        &mut self,
        rule: &Rule<'t>,
        kind: Tok,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Result<Ways, &'t [Symbol]> {
        if !rule.commits {
            return Ok(Ways::All);
        }
        // A rule function chooses as if any operator could come.
        // if nonassoc
        let rule = rule.open_row.map_or(rule, |open| &self.table[open]);
        let fits = |it: &Alternative<'_>| it.guide.contains(kind);
        let is_tried = matches!(rule.method, Method::Adaptive(it) if it.is_tried);
        // if backtrack
        if let Method::Backtrack = rule.method {
            self.predictions.has_asked_conditions = true;
            return Ok(Ways::Only(self.first_that_matches(rule, reader, at)));
        }
        let mut last = None;
        for (index, alternative) in rule.alternatives.iter().enumerate().filter(|it| fits(it.1)) {
            self.predictions.has_asked_conditions |= alternative.condition.is_some();
            match alternative.condition.map(|it| (reader.holds)(reader.tokens, at, it)) {
                Some(false) => continue,
                Some(true) if !is_tried => return Ok(Ways::Only(Some(index))),
                _ => last = Some(index),
            }
            // The last one is taken untried: if it fails, so does the parse.
            if is_tried && rule.alternatives[index + 1..].iter().any(fits) {
                let (matches, rest) = (&mut self.predictions.chart.matches, alternative.body);
                let known = matches.number_of(Thread { rest, back: 0, rank: 0 }.key(at));
                if *matches.entry(known.ok_or(rest)?) {
                    break;
                }
            }
        }
        // if lookahead
        if let Method::Lookahead(_, paths) = rule.method {
            return Ok(Self::follow(paths, reader, at).map_or(Ways::All, |it| Ways::Only(Some(it))));
        }
        Ok(if is_tried { Ways::Only(last) } else { Ways::All })
    }

    /// The same with the trials made.
    pub fn ways_after_trials(
        &mut self,
        rule: &Rule<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Result<Ways, Found> {
        let kind = reader.tokens.kind(at);
        loop {
            let trial = match self.open_ways(rule, kind, reader, at) {
                Ok(ways) => return Ok(ways),
                Err(body) => self.new_trial(body),
            };
            if let Found::OutOfSteps = self.search(trial, reader, at) {
                return Err(Found::OutOfSteps);
            }
        }
    }

    /// Adds a thread for each open way to `search.now`, the first one last.
    pub fn take_ways(
        &mut self,
        search: &mut Search<'t>,
        (rule, open): (&Rule<'t>, Ways),
        inner: Thread<'t>,
        kind: Tok,
    ) {
        if self.predictions.is_noting {
            self.note(search.at, &Set::empty());
            // An alternative whose condition has failed could not have taken this token either.
            let is_open =
                |it: &&Alternative<'_>| it.condition.is_none() || !it.guide.contains(kind);
            rule.alternatives.iter().filter(is_open).for_each(|it| self.note(search.at, &it.first));
        }
        let (count, way) =
            (search.now.len(), |it: &Alternative<'t>| Thread { rest: it.body, ..inner });
        match open {
            Ways::Only(index) => {
                let chosen = index.map(|it| &rule.alternatives[it]);
                search.now.extend(chosen.filter(|it| it.guide.contains(kind)).map(way));
            }
            Ways::All if !rule.is_choice() => search.now.push(way(&rule.alternatives[0])),
            Ways::All => {
                for alternative in rule.alternatives.iter().rev() {
                    if alternative.guide.contains(kind) && alternative.condition.is_none() {
                        search.now.push(way(alternative));
                    }
                }
            }
        }
        // if nonassoc
        if rule.commits && rule.open_row_for(kind, self.table).is_some() {
            return;
        }
        // The token cannot come after the row either, but a trial may end, and an error must list
        // what could.
        if search.now.len() == count {
            search.now.extend(rule.empty_alternative().map(|it| way(&rule.alternatives[it])));
        }
    }
}

/// Whether no thread of the same or a better rank has had the same left to match at this position.
#[inline]
fn is_first_to_come(search: &mut Search<'_>, thread: Thread<'_>) -> bool {
    let key = thread.key(thread.back);
    let Some(number) = search.seen.number_of(key) else {
        search.seen.enter_new(key, thread.rank);
        return true;
    };
    let best = search.seen.entry(number);
    core::mem::replace(best, thread.rank.min(*best)) > thread.rank
}

/// The symbols from the first one that is no bound of a level of nesting.
#[inline]
pub fn without_levels(symbols: &[Symbol]) -> &[Symbol] {
    let is_level = |it: &&Symbol| !matches!(it, Symbol::Token(_) | Symbol::Rule(_));
    &symbols[symbols.iter().take_while(is_level).count()..]
}
