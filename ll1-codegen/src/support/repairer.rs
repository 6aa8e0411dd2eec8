//! Error recovery. The table is walked ahead of the rule functions, and the tokens are edited
//! wherever it gets stuck, so that the functions follow the choices of a valid input.

use super::{Conditions, Edited, MAX_DEPTH, Making, Method, ParseError, Reader, Rule, Set, State};
use super::{Symbol, Tok, Vec, WAITS_FOR_ACTIONS, Walker, nesting_error, syntax_error};
use alloc::collections::VecDeque;

/// Past this many, errors are no longer reported, and recovery only skips.
pub const MAX_ERRORS: usize = 100;

/// How many tokens before a fault a repair may be made.
const REPAIR_WINDOW: usize = 16;

/// How many tokens after skipping an error is taken to be the same one.
const QUIET_TOKENS: usize = 2;

/// A point that the walk can go back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    pub at: usize,
    pub state: State,
    depth: usize,
    choices: usize,
    cells: usize,
}

pub struct Repairer<'input, P> {
    pub tokens: Edited<'input, P>,
    pub walker: Walker,
    pub state: State,
    pub at: usize,
    pub depth: usize,
    /// The alternative taken at each choice, and how many of them the rule functions have had.
    pub choices: Vec<u32>,
    pub delivered: usize,
    /// Each with the position from which on the input was changed for it.
    pub errors: Vec<(usize, ParseError)>,
    /// The starts of the last few tokens, back to the last edit.
    pub checkpoints: VecDeque<Checkpoint>,
    /// For each cell of the walker, the tokens that it or one below it can resume on.
    pub anchors: Vec<Set>,
    /// Where an alternative that was turned down got further than the one that was taken.
    fork: Option<Checkpoint>,
    /// The position to steer such choices towards, while going over them again.
    aim: Option<usize>,
    /// Being stuck before this lexeme means that the last recovery got nowhere.
    progress: usize,
    quiet_until: usize,
    is_finished: bool,
}

impl<'input, P> Repairer<'input, P> {
    pub fn new(tokens: Edited<'input, P>, table: &'static [Rule], entry: usize) -> Self {
        let walker = Walker { kept: usize::MAX, ..Walker::new(table) };
        let mut repairer = Self {
            tokens,
            state: walker.start(entry),
            walker,
            at: 0,
            depth: 0,
            choices: Vec::new(),
            delivered: 0,
            errors: Vec::new(),
            checkpoints: VecDeque::new(),
            anchors: Vec::new(),
            fork: None,
            aim: None,
            progress: 0,
            quiet_until: 0,
            is_finished: false,
        };
        repairer.save();
        repairer
    }

    /// Walks to the end of input. A condition may depend on actions, so the walk stops before one
    /// until the rule functions have caught up and `is_asked` for that very choice.
    pub fn run(&mut self, holds: Conditions<'_, 'input>, is_asked: bool) {
        while !self.is_finished {
            let before = self.state;
            match self.walker.next(&mut self.state) {
                Symbol::Token(token) if self.tokens.get(self.at).kind.is(token) => {
                    self.is_finished = token == Tok::End;
                    self.at += 1;
                    self.save();
                }
                Symbol::Token(token) => {
                    self.walker.note(self.at, Set::of(token));
                    self.recover();
                }
                Symbol::Rule(rule) => {
                    let rule = &self.walker.table[rule];
                    let is_ahead = !is_asked || self.choices.len() > self.delivered;
                    if WAITS_FOR_ACTIONS && is_ahead && may_ask_conditions(rule) {
                        self.state = before;
                        return self.commit();
                    }
                    match self.decide(rule, holds) {
                        Some(index) => self.take_alternative(rule, index),
                        None => self.recover(),
                    }
                }
                Symbol::Enter if self.depth >= MAX_DEPTH => self.abandon_nested(),
                Symbol::Enter => self.depth += 1,
                Symbol::Leave => self.depth -= 1,
            }
        }
    }

    fn decide(&mut self, rule: &Rule, holds: Conditions<'_, 'input>) -> Option<usize> {
        let (at, state, furthest) = (self.at, self.state, self.walker.furthest);
        let reader = &mut Reader { tokens: &mut self.tokens, holds };
        if let Some(aim) = self.aim.filter(|&aim| aim > at) {
            let kind = reader.tokens.kind(at);
            let aimed = rule.alternatives.iter().position(|alternative| {
                let is_open = alternative.guide.contains(kind) && alternative.condition.is_none();
                is_open
                    && aim
                        <= match rule.method {
                            Method::Lookahead(k, _) => {
                                self.walker.explore(state, alternative, reader, at, k)
                            }
                            // if backtrack
                            Method::Backtrack => {
                                self.walker.trial(alternative.body, reader, at).reach
                            }
                            _ => at,
                        }
            });
            if aimed.is_some() {
                return aimed;
            }
        }
        let chosen = self.walker.decide(state, rule, reader, at);
        if self.walker.furthest > furthest.max(at) {
            self.fork = self.checkpoints.back().copied();
        }
        chosen
    }

    pub fn take_alternative(&mut self, rule: &Rule, index: usize) {
        let (alternative, entry) = (&rule.alternatives[index], self.tokens.get(self.at));
        if rule.is_choice() {
            self.choices.push(u32::try_from(index).unwrap_or(u32::MAX));
        }
        if entry.making != Making::Real && alternative.first.admits(entry.kind) {
            let rivals = rule.alternatives.iter().filter(|it| !it.can_be_empty).count();
            self.tokens.get_mut(self.at).is_guess |= rivals > 1;
        }
        self.walker.descend(&mut self.state, alternative.body);
    }

    /// Makes the walk go on from the token that it is stuck at. Each call passes at least one
    /// token of the input, or else makes the next call do so.
    fn recover(&mut self) {
        let is_careful = self.errors.len() < MAX_ERRORS;
        let lags = is_careful && self.walker.furthest > self.at && self.aim.is_none();
        if let Some(fork) = self.fork.take().filter(|_| lags) {
            self.aim = Some(self.walker.furthest);
            return self.go_back_to(fork);
        }
        let lexeme = self.tokens.get(self.at).lexeme;
        let is_stalled = lexeme < self.progress;
        let error = (is_careful && !is_stalled && self.at >= self.quiet_until)
            .then(|| syntax_error(&mut self.tokens, self.walker.furthest, self.walker.expected));
        let repair = if is_careful && !is_stalled { self.best_repair() } else { None };
        if let Some(checkpoint) = repair.map(|it| it.0).or(self.checkpoints.back().copied()) {
            self.go_back_to(checkpoint);
        }
        self.errors.extend(error.map(|error| (self.at, error)));
        if let Some((_, edit)) = repair {
            self.apply(edit);
            self.progress = lexeme + 1;
            self.start_afresh();
        } else {
            self.skip_to_anchor(is_stalled, is_careful);
            self.finish_skipping();
        }
    }

    /// Skips what lies past the depth limit, and makes up the least that can stand for it.
    fn abandon_nested(&mut self) {
        let is_stalled = self.tokens.get(self.at).lexeme < self.progress;
        if self.errors.len() < MAX_ERRORS && !is_stalled {
            self.errors.push((self.at, nesting_error(&mut self.tokens, self.at)));
        }
        self.skip_to_closer(is_stalled);
        let outer = self.depth;
        self.depth += 1;
        while self.depth > outer {
            self.make_up_next();
        }
        self.finish_skipping();
    }

    fn finish_skipping(&mut self) {
        self.progress = self.progress.max(self.tokens.get(self.at).lexeme + 1);
        self.quiet_until = self.at + QUIET_TOKENS;
        self.start_afresh();
    }

    /// After an edit, nothing that was found out about the tokens ahead still holds.
    fn start_afresh(&mut self) {
        (self.walker.furthest, self.walker.expected, self.aim) = (self.at, Set::EMPTY, None);
        // if backtrack
        self.walker.trials.forget(self.at);
        self.commit();
    }

    /// Gives up the right to go back before this point.
    fn commit(&mut self) {
        self.fork = None;
        self.checkpoints.clear();
        self.save();
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let (choices, cells) = (self.choices.len(), self.walker.cells.len());
        Checkpoint { at: self.at, state: self.state, depth: self.depth, choices, cells }
    }

    fn save(&mut self) {
        if self.checkpoints.len() > REPAIR_WINDOW {
            self.checkpoints.pop_front();
        }
        self.checkpoints.push_back(self.checkpoint());
    }

    fn go_back_to(&mut self, checkpoint: Checkpoint) {
        (self.at, self.state, self.depth) = (checkpoint.at, checkpoint.state, checkpoint.depth);
        self.choices.truncate(checkpoint.choices);
        self.walker.cells.truncate(checkpoint.cells);
        self.anchors.truncate(checkpoint.cells);
        self.checkpoints.retain(|earlier| earlier.at < checkpoint.at);
        self.save();
    }
}

fn may_ask_conditions(rule: &Rule) -> bool {
    matches!(rule.method, Method::Backtrack)
        || rule.alternatives.iter().any(|it| it.condition.is_some())
}
