//! What the rule functions share, wherever their tokens come from.

use super::{
    ActionError, Answers, Conditions, MAX_DEPTH, Nesting, ParseError, ParseErrorKind, Reader, Rule,
};
use super::{
    Set, Stuck, Tok, Tokens, Vec, WAITS_FOR_ACTIONS, Walker, ambiguity_error, nesting_error,
    syntax_error,
};

/// Has a method for each entry point, through which that reaches the rule functions.
pub struct Rules;

/// The parse has failed. How is left in the parser, so that a result stays small.
pub struct Failed;

pub type Step<T> = Result<T, Failed>;

enum Failure {
    Syntax,
    // if nesting
    TooDeep,
    // if fallible
    Action { error: ActionError, bounds: (usize, usize), is_open_ended: bool },
}

pub struct Parser<T> {
    pub tokens: T,
    pub table: &'static [Rule<'static>],
    /// The position of the first token.
    pub first: usize,
    failure: Failure,
    failed_at: usize,
    // if nesting
    nesting: Nesting,
    // if conditions
    pub(super) answers: Answers,
    // if looks_ahead
    pub(super) walker: Walker<'static>,
    // if waiting_operators
    /// The row that an operator rule has got to, and the same for its callers.
    pub row: Option<usize>,
    // if waiting_operators
    pub outer_rows: Vec<Option<usize>>,
}

impl<'input, T: Tokens<'input>> Parser<T> {
    #[inline]
    pub fn with(tokens: T, first: usize, table: &'static [Rule<'static>]) -> Self {
        Self {
            tokens,
            table,
            first,
            failure: Failure::Syntax,
            failed_at: 0,
            // if nesting
            nesting: Nesting::default(),
            // if conditions
            answers: Answers::default(),
            // if looks_ahead
            walker: Walker::new(table),
            // if waiting_operators
            row: None,
            // if waiting_operators
            outer_rows: Vec::new(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&mut self, at: usize) -> Tok {
        self.tokens.kind(at)
    }

    // if lookahead
    #[inline]
    pub fn peek_ahead(&mut self, at: usize, distance: usize) -> Tok {
        let at = self.tokens.ahead(at, distance);
        self.tokens.kind(at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reject<V>(&mut self, at: usize) -> Step<V> {
        self.fail(at);
        Err(Failed)
    }

    #[cold]
    #[inline(never)]
    fn fail(&mut self, at: usize) {
        self.failed_at = at;
    }

    // if nesting
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self, at: usize) -> Step<()> {
        if self.nesting.enter(MAX_DEPTH) {
            return Ok(());
        }
        self.failure = Failure::TooDeep;
        self.reject(at)
    }

    // if nesting
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&mut self) {
        self.nesting.leave();
    }

    // if fallible
    /// The value of a fallible action over the bytes `bounds`, with `at` to come next.
    #[inline]
    pub fn accept<V>(
        &mut self,
        outcome: Result<V, ActionError>,
        bounds: (usize, usize),
        at: usize,
        is_open_ended: bool,
    ) -> Step<V> {
        outcome.or_else(|error| {
            self.failure = Failure::Action { error, bounds, is_open_ended };
            self.reject(at)
        })
    }

    // if conditions
    /// Asks a condition, and keeps its answer for the walk that an error would need.
    #[inline]
    pub fn holds(&mut self, at: usize, number: usize, conditions: Conditions<'_, 'input>) -> bool {
        let holds = conditions(&mut self.tokens, at, number);
        self.answers.add(at, number, holds);
        holds
    }

    // if backtrack
    /// The number of the first alternative of a rule of the table that matches.
    pub fn try_in_order(
        &mut self,
        at: usize,
        rule: usize,
        conditions: Conditions<'_, 'input>,
    ) -> usize {
        let holds = &mut |tokens: &mut dyn Tokens<'input>, at, number| {
            let holds = conditions(tokens, at, number);
            // if conditions
            self.answers.add(at, number, holds);
            holds
        };
        let reader = &mut Reader { tokens: &mut self.tokens, holds };
        self.walker.first_that_matches(&self.table[rule], reader, at).unwrap_or(usize::MAX)
    }

    /// The start rule's value, if the end of input comes after it.
    #[inline]
    pub fn demand_end<V>(&mut self, outcome: Step<(V, usize)>) -> Step<V> {
        let (value, at) = outcome?;
        if self.tokens.is_end(at) { Ok(value) } else { self.reject(at) }
    }

    /// Why the parse from this entry of the table failed.
    #[cold]
    #[inline(never)]
    pub fn error(&mut self, entry: usize, conditions: Conditions<'_, 'input>) -> ParseError {
        // if adaptive
        if let Some(refusal) = self.walker.predictions.take_refusal() {
            return refusal.error(&mut self.tokens);
        }
        let at = self.failed_at;
        match core::mem::replace(&mut self.failure, Failure::Syntax) {
            Failure::Syntax => {
                let found = self.fault(entry, usize::MAX, conditions);
                let found =
                    found.filter(|it| !matches!(*it, Stuck::Expecting(place, _) if place < at));
                found.unwrap_or(Stuck::Expecting(at, Set::empty())).error(&mut self.tokens)
            }
            // if nesting
            Failure::TooDeep => {
                // Entry points differ in how far the stack lasts, but agree on a fault further on.
                // if recovery
                let limit = if WAITS_FOR_ACTIONS { at } else { usize::MAX };
                // if recovery
                if let Some(stuck) = self.fault(entry, limit, conditions) {
                    return stuck.error(&mut self.tokens);
                }
                self.nesting.error(&mut self.tokens, at)
            }
            // if fallible
            Failure::Action { error, bounds: (start, end), is_open_ended } => {
                // A token that cannot stand here may have cut short what the action saw.
                match is_open_ended.then(|| self.fault(entry, at, conditions)).flatten() {
                    Some(stuck) => stuck.error(&mut self.tokens),
                    None => ParseError::new(
                        ParseErrorKind::Action(error),
                        start..end,
                        self.tokens.input(),
                    ),
                }
            }
        }
    }

    /// The first fault up to `limit`.
    fn fault(
        &mut self,
        entry: usize,
        limit: usize,
        holds: Conditions<'_, 'input>,
    ) -> Option<Stuck> {
        // if conditions
        let mut recall = core::mem::take(&mut self.answers).into_recall();
        // if conditions
        let holds = &mut |tokens: &mut dyn Tokens<'input>, at, number| {
            recall(at, number).unwrap_or_else(|| holds(tokens, at, number))
        };
        let reader = &mut Reader { tokens: &mut self.tokens, holds };
        Walker::new(self.table).run(entry, reader, self.first, limit).err()
    }
}

impl Stuck {
    fn error(self, tokens: &mut dyn Tokens<'_>) -> ParseError {
        match self {
            Self::Expecting(at, expected) => syntax_error(tokens, at, expected),
            // if recovery
            Self::TooDeep(at) => nesting_error(tokens, at),
            // if adaptive
            Self::TooAmbiguous(at, rule) => ambiguity_error(tokens, at, &rule),
        }
    }
}

/// `Ok((value, at))`, for which a debug build would keep one more copy of the value in the frame
/// of a recursive function.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn give<V>(value: V, at: usize) -> Step<(V, usize)> {
    Ok((value, at))
}
