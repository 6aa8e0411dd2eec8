//! `#[backtrack]`: trying alternatives without running actions. Each rule is tried once at each
//! position and its outcome kept, so nested trials stay linear.

use super::{Method, Reader, Rule, Set, Symbol, Vec, VecDeque, Walker};

#[derive(Clone, Copy)]
pub struct Outcome {
    /// Where the match ends, if there is one.
    pub end: Option<usize>,
    /// The furthest position that any attempt got to.
    pub reach: usize,
}

impl Outcome {
    fn map(self, moved: impl Fn(usize) -> usize) -> Self {
        Self { end: self.end.map(&moved), reach: moved(self.reach) }
    }
}

/// For each position from `base` on, a linked list of the rules tried there.
#[derive(Default)]
pub struct Trials {
    base: usize,
    heads: VecDeque<usize>,
    /// The rule, its outcome as distances, and the number of the next entry, from 1.
    entries: Vec<(usize, Outcome, usize)>,
}

impl Trials {
    pub fn forget(&mut self, base: usize) {
        self.base = base;
        self.heads.clear();
        self.entries.clear();
    }

    // if recovery
    /// Keeps what is known from the position `old` on, which has become `new`.
    pub fn renumber(&mut self, old: usize, new: usize) {
        self.heads.drain(..old.saturating_sub(self.base).min(self.heads.len()));
        self.base = new + self.base.saturating_sub(old);
    }

    fn get(&self, rule: usize, at: usize) -> Option<Outcome> {
        let mut number = *self.heads.get(at - self.base)?;
        loop {
            let (tried, outcome, next) = self.entries[number.checked_sub(1)?];
            if tried == rule {
                return Some(outcome.map(|distance| at + distance));
            }
            number = next;
        }
    }

    fn insert(&mut self, rule: usize, at: usize, outcome: Outcome) {
        let index = at - self.base;
        self.heads.resize(self.heads.len().max(index + 1), 0);
        self.entries.push((rule, outcome.map(|position| position - at), self.heads[index]));
        self.heads[index] = self.entries.len();
    }
}

/// A rule that is being tried.
struct Attempt<'t> {
    /// `None` for the alternative that the trial is about.
    rule: Option<usize>,
    alternative: usize,
    start: usize,
    reach: usize,
    rest: &'t [Symbol],
}

impl<'t> Walker<'t> {
    /// The last candidate is taken untried: if it fails, so does the parse.
    pub fn first_that_matches(
        &mut self,
        rule: &Rule<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        let kind = reader.tokens.kind(at);
        let mut index = self.candidate(rule, 0, reader, at)?;
        while rule.alternatives[index + 1..].iter().any(|it| it.guide.contains(kind))
            && self.trial(rule.alternatives[index].body, reader, at).end.is_none()
        {
            let Some(next) = self.candidate(rule, index + 1, reader, at) else { break };
            index = next;
        }
        Some(index)
    }

    /// The first alternative from `from` on that the next token and its condition allow.
    fn candidate(
        &mut self,
        rule: &Rule<'t>,
        from: usize,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        let kind = reader.tokens.kind(at);
        // if conditions
        self.note(at, &Set::empty());
        let mut found = None;
        for (index, alternative) in rule.alternatives.iter().enumerate().skip(from) {
            if found.is_none() && alternative.guide.contains(kind) {
                if alternative.condition.is_some_and(|it| !(reader.holds)(reader.tokens, at, it)) {
                    continue;
                }
                found = Some(index);
            }
            self.note(at, &alternative.first);
        }
        found.or_else(|| rule.empty_alternative().filter(|_| from == 0))
    }

    /// Matches `body` at `at`. The stack is on the heap, as a trial comes before any depth check.
    pub fn trial(
        &mut self,
        body: &'t [Symbol],
        reader: &mut Reader<'_, '_>,
        mut at: usize,
    ) -> Outcome {
        if !(self.trials.base..self.trials.base + self.trials.heads.len()).contains(&at) {
            self.trials.forget(at);
        }
        let mut callers = Vec::new();
        let mut top = Attempt { rule: None, alternative: 0, start: at, reach: at, rest: body };
        loop {
            let end = match top.rest.first() {
                None => Some(at),
                Some(&Symbol::Token(token)) => {
                    self.fits(token, reader, at).then(|| reader.tokens.after(at))
                }
                Some(&Symbol::Rule(rule)) => {
                    let Some(outcome) = self.trials.get(rule, at) else {
                        if let Some(callee) = self.begin(rule, reader, at) {
                            callers.push(core::mem::replace(&mut top, callee));
                        }
                        continue;
                    };
                    top.reach = top.reach.max(outcome.reach);
                    outcome.end
                }
                // if recovery
                Some(Symbol::Enter | Symbol::Leave) => Some(at),
            };
            top.reach = top.reach.max(at);
            if let (Some(end), [_, rest @ ..]) = (end, top.rest) {
                (at, top.rest) = (end, rest);
                continue;
            }
            at = top.start;
            if end.is_none() && self.retry(&mut top, reader) {
                continue;
            }
            let outcome = Outcome { end, reach: top.reach };
            let (Some(rule), Some(caller)) = (top.rule, callers.pop()) else { return outcome };
            // The caller finds it there when it looks at the same symbol again.
            self.trials.insert(rule, at, outcome);
            top = caller;
        }
    }

    /// The first attempt at a rule. If there is none, its failure is recorded.
    fn begin(
        &mut self,
        number: usize,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<Attempt<'t>> {
        let rule = &self.table[number];
        let chosen = match rule.method {
            Method::Backtrack => self.candidate(rule, 0, reader, at),
            _ => self.choose(rule, reader, at),
        };
        let Some(alternative) = chosen else {
            self.trials.insert(number, at, Outcome { end: None, reach: at });
            return None;
        };
        let rest = rule.alternatives[alternative].body;
        Some(Attempt { rule: Some(number), alternative, start: at, reach: at, rest })
    }

    /// Moves a failed attempt on to the next alternative, if its rule backtracks and has one.
    fn retry(&mut self, attempt: &mut Attempt<'t>, reader: &mut Reader<'_, '_>) -> bool {
        let rule = attempt.rule.map(|number| &self.table[number]);
        let Some(rule @ Rule { method: Method::Backtrack, .. }) = rule else { return false };
        let Some(next) = self.candidate(rule, attempt.alternative + 1, reader, attempt.start)
        else {
            return false;
        };
        (attempt.alternative, attempt.rest) = (next, rule.alternatives[next].body);
        true
    }
}
