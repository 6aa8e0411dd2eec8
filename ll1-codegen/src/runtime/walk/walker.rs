//! Goes over an input by the table, running no actions and noting what could come next. So the rule
//! functions keep no record, and valid input pays nothing for exact errors.

use super::{Conditions, MAX_DEPTH, Method, Rule, Set, Symbol, Tok, Tokens, Trials, Vec};

/// What is still to be matched: `rest`, then the cell that `below` numbers from 1, and so on down.
#[derive(Clone, Copy)]
pub struct State {
    pub rest: &'static [Symbol],
    pub below: usize,
}

/// Tokens, and the conditions that can be asked about them.
pub struct Reader<'a, 'input> {
    pub tokens: &'a mut dyn Tokens<'input>,
    pub holds: Conditions<'a, 'input>,
}

/// Where a walk could not go on, and why.
pub enum Stuck {
    Expecting(usize, Set),
    // if recovery
    TooDeep(usize),
}

pub struct Walker {
    pub table: &'static [Rule],
    /// A stack that several states can share the bottom of.
    pub cells: Vec<State>,
    /// Cells below this are still in use by another state.
    pub kept: usize,
    /// The furthest position at which a token was looked for, and those that were.
    pub furthest: usize,
    pub expected: Set,
    // if backtrack
    pub trials: Trials,
}

impl Walker {
    pub fn new(table: &'static [Rule]) -> Self {
        Self {
            table,
            cells: Vec::new(),
            kept: 0,
            furthest: 0,
            expected: Set::EMPTY,
            // if backtrack
            trials: Trials::default(),
        }
    }

    /// The state before the first token. Below everything lies the end of input.
    pub fn start(&self, entry: usize) -> State {
        State { rest: self.table[entry].alternatives[0].body, below: 0 }
    }

    /// Where the input goes wrong, if it does before the walk has passed position `limit`.
    pub fn first_fault(
        &mut self,
        entry: usize,
        reader: &mut Reader<'_, '_>,
        mut at: usize,
        limit: usize,
    ) -> Option<Stuck> {
        let mut state = self.start(entry);
        // if recovery
        let mut depth = 0;
        while at <= limit {
            match self.next(&mut state) {
                Symbol::Token(token) if !self.fits(token, reader, at) => return Some(self.stuck()),
                Symbol::Token(Tok::End) => break,
                Symbol::Token(_) => at = reader.tokens.after(at),
                Symbol::Rule(rule) => {
                    let rule = &self.table[rule];
                    match self.decide(state, rule, reader, at) {
                        Some(index) => self.descend(&mut state, rule.alternatives[index].body),
                        None => return Some(self.stuck()),
                    }
                }
                // if recovery
                Symbol::Enter if depth >= MAX_DEPTH => return Some(Stuck::TooDeep(at)),
                // if recovery
                Symbol::Enter => depth += 1,
                // if recovery
                Symbol::Leave => depth -= 1,
            }
        }
        None
    }

    fn stuck(&self) -> Stuck {
        Stuck::Expecting(self.furthest, self.expected)
    }

    pub fn next(&mut self, state: &mut State) -> Symbol {
        loop {
            if let [symbol, rest @ ..] = state.rest {
                state.rest = rest;
                return *symbol;
            }
            let Some(index) = state.below.checked_sub(1) else { return Symbol::Token(Tok::End) };
            *state = self.cells[index];
            self.cells.truncate(index.max(self.kept));
        }
    }

    pub fn descend(&mut self, state: &mut State, body: &'static [Symbol]) {
        if !state.rest.is_empty() {
            self.cells.push(*state);
            state.below = self.cells.len();
        }
        state.rest = body;
    }

    pub fn note(&mut self, at: usize, tokens: Set) {
        if at > self.furthest {
            (self.furthest, self.expected) = (at, tokens);
        } else if at == self.furthest {
            self.expected.add(tokens);
        }
    }

    pub fn fits(&mut self, token: Tok, reader: &mut Reader<'_, '_>, at: usize) -> bool {
        self.note(at, Set::of(token));
        reader.tokens.kind(at).is(token)
    }

    /// The alternative that the rule's function takes, with `_state` to come after it.
    pub fn decide(
        &mut self,
        _state: State,
        rule: &Rule,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        // if nonassoc
        if let Some(open) = rule.open_row_for(reader.tokens.kind(at), self.table) {
            return self.decide_unless_chained(_state, (rule, open), reader, at);
        }
        // if backtrack
        if let Method::Backtrack = rule.method {
            return self.first_that_matches(rule, reader, at);
        }
        // if lookahead
        if let Method::Lookahead(k, _) = rule.method {
            for alternative in rule.alternatives.iter().filter(|it| it.condition.is_none()) {
                self.explore(_state, alternative, reader, at, k);
            }
        }
        self.choose(rule, reader, at)
    }

    /// The alternative that the next tokens and the conditions select.
    pub fn choose(&mut self, rule: &Rule, reader: &mut Reader<'_, '_>, at: usize) -> Option<usize> {
        if !rule.is_choice() {
            return Some(0);
        }
        let kind = reader.tokens.kind(at);
        // The walk has got this far, even if conditions leave nothing to expect.
        // if conditions
        self.note(at, Set::EMPTY);
        let (mut guarded, mut plain) = (None, None);
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            if guarded.is_none() && alternative.guide.contains(kind) {
                match alternative.condition {
                    Some(number) if (reader.holds)(reader.tokens, at, number) => {
                        guarded = Some(index);
                    }
                    Some(_) => continue,
                    None => plain = Some(index),
                }
            }
            self.note(at, alternative.first);
        }
        // if lookahead
        if let (Method::Lookahead(_, paths), None, Some(_)) = (&rule.method, guarded, plain) {
            return Self::follow(paths, reader, at);
        }
        guarded.or(plain).or_else(|| rule.empty_alternative())
    }
}
