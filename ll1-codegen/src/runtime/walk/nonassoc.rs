//! After `a < b`, a second `#[nonassoc]` `<` is an error, and must not be listed as expected. So the
//! table has a row without it for that place. But a rule function first chooses as if it could come,
//! and fails if that is its choice, though the token could have been read in another way.

use super::{Method, Reader, Rule, Set, State, Symbol, Tok, Walker};

impl<'t> Rule<'t> {
    /// The row with every operator, if `kind` can begin one that this row lacks.
    pub fn open_row_for(&self, kind: Tok, table: &'t [Rule<'t>]) -> Option<&'t Rule<'t>> {
        let open = &table[self.open_row?];
        (0..self.alternatives.len()).any(|index| self.lacks(open, index, kind)).then_some(open)
    }

    fn lacks(&self, open: &Rule<'t>, index: usize, kind: Tok) -> bool {
        let fits = |rule: &Rule<'_>| rule.alternatives[index].guide.contains(kind);
        fits(open) && !fits(self)
    }
}

impl<'t> Walker<'t> {
    pub fn decide_unless_chained(
        &mut self,
        state: State<'t>,
        (rule, open): (&Rule<'t>, &Rule<'t>),
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        // if rivals_of_chains
        self.note_open_ways(state, rule, reader, at);
        let (kind, mut noted) = (reader.tokens.kind(at), (self.furthest, Set::empty()));
        noted.1.add(&self.expected);
        let chosen = self.decide(state, open, reader, at);
        if !chosen.is_some_and(|index| rule.lacks(open, index, kind)) {
            // if rivals_of_chains
            self.note_only(noted);
            return chosen;
        }
        // if backtrack
        let length = match (&open.method, chosen) {
            (Method::Backtrack, Some(index)) => {
                self.tokens_tried(open.alternatives[index].body, reader, at)
            }
            _ => 0,
        };
        (self.furthest, self.expected) = noted;
        // A chain can match where a later alternative would have read on too, if not as far.
        // if backtrack
        for alternative in rule.alternatives.iter().filter(|it| it.condition.is_none()) {
            self.explore(state, alternative, reader, at, length);
        }
        self.note_all_that_can_come(state, rule, at);
        None
    }

    // if rivals_of_chains
    /// Notes how far the input gets without the operators that `rule` lacks. With `>` forbidden,
    /// `a > b > c` is wrong only at `c` if `>` `>` is an operator too.
    fn note_open_ways(
        &mut self,
        _state: State<'t>,
        rule: &Rule<'t>,
        _reader: &mut Reader<'_, '_>,
        at: usize,
    ) {
        rule.alternatives.iter().for_each(|it| self.note(at, &it.first));
        // if lookahead
        if let Method::Lookahead(k, _) = rule.method {
            for alternative in rule.alternatives.iter().filter(|it| it.condition.is_none()) {
                self.explore(_state, alternative, _reader, at, k);
            }
        }
        // if backtrack
        if let Method::Backtrack = rule.method {
            let Some(last) = self.first_that_matches(rule, _reader, at) else { return };
            self.trial(rule.alternatives[last].body, _reader, at);
        }
    }

    // if rivals_of_chains
    fn note_only(&mut self, (furthest, expected): (usize, Set)) {
        (self.furthest, self.expected) = (furthest, expected);
    }

    // if backtrack
    /// How many tokens a trial of `body` looks at.
    fn tokens_tried(
        &mut self,
        body: &'t [Symbol],
        reader: &mut Reader<'_, '_>,
        mut at: usize,
    ) -> usize {
        let (reach, mut count) = (self.trial(body, reader, at).reach, 1);
        while at < reach {
            (at, count) = (reader.tokens.after(at), count + 1);
        }
        count
    }

    // if backtrack
    /// A rule function's trials do not know which operators are waiting, so the choice is that of the
    /// row with them all. What could have come is noted from `rule`, which does know.
    pub fn try_past_waiting_operators(
        &mut self,
        (rule, open): (&Rule<'t>, &Rule<'t>),
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        self.first_that_matches(rule, reader, at);
        let noted = (self.furthest, core::mem::replace(&mut self.expected, Set::empty()));
        let chosen = self.first_that_matches(open, reader, at);
        (self.furthest, self.expected) = noted;
        chosen
    }

    // if adaptive
    /// Whether a preference or a condition leaves an adaptive choice only an operator that may not come.
    pub fn commits_to_chain(
        &mut self,
        state: State<'t>,
        rule: &Rule<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> bool {
        let kind = reader.tokens.kind(at);
        let Some(open) = rule.open_row_for(kind, self.table).filter(|_| rule.commits) else {
            return false;
        };
        let guarded = open.alternatives.iter().position(|it| {
            it.guide.contains(kind)
                && it.condition.is_some_and(|it| (reader.holds)(reader.tokens, at, it))
        });
        let is_left =
            rule.alternatives.iter().any(|it| it.guide.contains(kind) && it.condition.is_none());
        let is_chained = guarded.map_or(!is_left, |index| rule.lacks(open, index, kind));
        if is_chained {
            self.note_all_that_can_come(state, rule, at);
        }
        is_chained
    }

    /// The tokens that can begin `rule`, and after it `state` for as far as that can be empty.
    fn note_all_that_can_come(&mut self, mut state: State<'t>, rule: &Rule<'t>, at: usize) {
        let (table, mut rule) = (self.table, Some(rule));
        loop {
            if let Some(rule) = rule.take() {
                rule.alternatives.iter().for_each(|it| self.note(at, &it.first));
                let Some(empty) = rule.empty_alternative() else { return };
                self.descend(&mut state, rule.alternatives[empty].body);
            }
            match self.next(&mut state) {
                Symbol::Token(token) => return self.note(at, &Set::of(token)),
                Symbol::Rule(next) => rule = Some(&table[next]),
                // if recovery
                Symbol::Enter | Symbol::Leave => {}
            }
        }
    }
}
