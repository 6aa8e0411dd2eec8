//! After `a < b`, a second `#[nonassoc]` `<` is an error, and must not be listed as expected. So the
//! table has a row without it for that place. But a rule function first chooses as if it could come,
//! and fails if that is its choice, though the token could have been read in another way.

use super::{Reader, Rule, Set, State, Symbol, Tok, Walker};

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
        let (kind, mut noted) = (reader.tokens.kind(at), (self.furthest, Set::empty()));
        noted.1.add(&self.expected);
        let chosen = self.decide(state, open, reader, at);
        if !chosen.is_some_and(|index| rule.lacks(open, index, kind)) {
            return chosen;
        }
        (self.furthest, self.expected) = noted;
        self.note_all_that_can_come(state, rule, at);
        None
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
