//! Goes over an input by the table, running no actions and noting what could come next. So the rule
//! functions keep no record, and valid input pays nothing for exact errors.

use super::{Conditions, MAX_DEPTH, Method, Rule, Set, Symbol, Tok, Tokens, Trials, Vec};
use super::{Predictions, String};

/// What is still to be matched: `rest`, then the cell that `below` numbers from 1, and so on down.
#[derive(Clone, Copy)]
pub struct State<'t> {
    pub rest: &'t [Symbol],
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
    // if adaptive
    /// A choice of the rule with this name ran out of steps.
    TooAmbiguous(usize, String),
}

/// How far a walk has got.
pub struct Progress<'t> {
    state: State<'t>,
    pub at: usize,
    pub is_done: bool,
    // if recovery
    depth: usize,
    // if tree
    /// The row that was last entered, and the alternative taken there.
    pub taken: Option<(usize, usize)>,
}

impl<'t> Progress<'t> {
    pub fn new(state: State<'t>, at: usize) -> Self {
        Self {
            state,
            at,
            is_done: false,
            // if recovery
            depth: 0,
            // if tree
            taken: None,
        }
    }
}

pub struct Walker<'t> {
    pub table: &'t [Rule<'t>],
    /// A stack that several states can share the bottom of.
    pub cells: Vec<State<'t>>,
    /// Cells below this are still in use by another state.
    pub kept: usize,
    /// The furthest position at which a token was looked for, and those that were.
    pub furthest: usize,
    pub expected: Set,
    // if recovery
    pub max_depth: usize,
    // if backtrack
    pub trials: Trials,
    // if adaptive
    pub predictions: Predictions<'t>,
}

impl<'t> Walker<'t> {
    pub fn new(table: &'t [Rule<'t>]) -> Self {
        Self {
            table,
            cells: Vec::new(),
            kept: 0,
            furthest: 0,
            expected: Set::empty(),
            // if recovery
            max_depth: MAX_DEPTH,
            // if backtrack
            trials: Trials::default(),
            // if adaptive
            predictions: Predictions::default(),
        }
    }

    /// The state before the first token. Below everything lies the end of input.
    pub fn start(&self, entry: usize) -> State<'t> {
        State { rest: self.table[entry].alternatives[0].body, below: 0 }
    }

    /// Walks the input from the row `entry`, until it has passed position `limit`.
    pub fn run(
        &mut self,
        entry: usize,
        reader: &mut Reader<'_, '_>,
        at: usize,
        limit: usize,
    ) -> Result<(), Stuck> {
        let mut progress = Progress::new(self.start(entry), at);
        while !progress.is_done && progress.at <= limit {
            // if adaptive
            if self.is_in_doubt(progress.at) {
                self.careful_step(&mut progress, reader)?;
                continue;
            }
            self.step(&mut progress, reader)?;
        }
        Ok(())
    }

    /// Matches one token, or takes one alternative.
    #[inline]
    pub fn step(
        &mut self,
        walk: &mut Progress<'t>,
        reader: &mut Reader<'_, '_>,
    ) -> Result<(), Stuck> {
        match self.next(&mut walk.state) {
            Symbol::Token(token) if !self.fits(token, reader, walk.at) => return Err(self.stuck()),
            Symbol::Token(Tok::End) => walk.is_done = true,
            Symbol::Token(_) => walk.at = reader.tokens.after(walk.at),
            Symbol::Rule(row) => {
                let rule = &self.table[row];
                let index =
                    self.decide(walk.state, rule, reader, walk.at).ok_or_else(|| self.stuck())?;
                self.descend(&mut walk.state, rule.alternatives[index].body);
                // if tree
                walk.taken = Some((row, index));
            }
            // if recovery
            Symbol::Enter if walk.depth >= self.max_depth => return Err(Stuck::TooDeep(walk.at)),
            // if recovery
            Symbol::Enter => walk.depth += 1,
            // if recovery
            Symbol::Leave => walk.depth -= 1,
        }
        Ok(())
    }

    pub(super) fn stuck(&mut self) -> Stuck {
        // if adaptive
        if let Some(refusal) = self.predictions.take_refusal() {
            return refusal;
        }
        Stuck::Expecting(self.furthest, core::mem::replace(&mut self.expected, Set::empty()))
    }

    pub fn next(&mut self, state: &mut State<'t>) -> Symbol {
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

    pub fn descend(&mut self, state: &mut State<'t>, body: &'t [Symbol]) {
        if !state.rest.is_empty() {
            self.cells.push(*state);
            state.below = self.cells.len();
        }
        state.rest = body;
    }

    pub fn note(&mut self, at: usize, tokens: &Set) {
        if at > self.furthest {
            self.furthest = at;
            self.expected.clone_from(tokens);
        } else if at == self.furthest {
            self.expected.add(tokens);
        }
    }

    pub fn fits(&mut self, token: Tok, reader: &mut Reader<'_, '_>, at: usize) -> bool {
        self.note(at, &Set::of(token));
        reader.tokens.kind(at).is(token)
    }

    /// The alternative that the rule's function takes, with `_state` to come after it.
    pub fn decide(
        &mut self,
        _state: State<'t>,
        rule: &Rule<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        // if adaptive
        if let Method::Adaptive(predictor) = rule.method {
            return self.decide_adaptively(_state, predictor, reader, at);
        }
        // if nonassoc
        if let Some(open) = rule.open_row_for(reader.tokens.kind(at), self.table) {
            return self.decide_unless_chained(_state, (rule, open), reader, at);
        }
        // if nonassoc
        // if backtrack
        if let (Method::Backtrack, Some(open)) = (&rule.method, rule.open_row) {
            return self.try_past_waiting_operators((rule, &self.table[open]), reader, at);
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
    pub fn choose(
        &mut self,
        rule: &Rule<'t>,
        reader: &mut Reader<'_, '_>,
        at: usize,
    ) -> Option<usize> {
        if !rule.is_choice() {
            return Some(0);
        }
        let kind = reader.tokens.kind(at);
        // The walk has got this far, even if conditions leave nothing to expect.
        // if conditions
        self.note(at, &Set::empty());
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
            self.note(at, &alternative.first);
        }
        // if lookahead
        if let (Method::Lookahead(_, paths), None, Some(_)) = (&rule.method, guarded, plain) {
            return Self::follow(paths, reader, at);
        }
        guarded.or(plain).or_else(|| rule.empty_alternative())
    }
}
