//! Recovery's walk. It goes over the table ahead of the rule functions, and edits the tokens wherever
//! it gets stuck. After `f(a b)` has become `f(a, b)`, the functions follow the choices of a valid input.
//!
//! A choice that looked ahead may have been made on the faulty tokens. The walk then *steers*: it
//! goes back to that choice, and takes the alternative that got furthest.

use super::{Alternative, Doubts, Entry, Line, ParseError, nesting_error, syntax_error};
use super::{
    Checkpoint, Conditions, Debt, Edited, Layout, MAX_DEPTH, Making, Method, Reader, Repair,
    Reports,
};
use super::{Rule, Set, State, Symbol, Tok, Vec, VecDeque, WAITS_FOR_ACTIONS, Walker};

/// Comparing repairs may read this many tokens for each lexeme, and some more in a short input.
const FUEL_PER_LEXEME: usize = 8;
const BASE_FUEL: usize = 1 << 16;

/// Past this many, whatever else is missing at the end of input is made up there.
const MAX_REPAIRS_AT_END: usize = 16;

pub struct Repairer<'input, P> {
    pub tokens: Edited<'input, P>,
    pub walker: Walker<'static>,
    pub state: State<'static>,
    pub at: usize,
    pub depth: usize,
    /// The alternative taken at each choice, and how many of them the rule functions have had.
    pub choices: Vec<u32>,
    pub delivered: usize,
    // if tree
    /// Every alternative taken, whether or not there was a choice.
    pub taken: Vec<&'static Alternative<'static>>,
    pub reports: Reports,
    pub layout: Layout,
    /// How many lines so far are indented at odds with how they were read.
    pub misfits: usize,
    /// Skipping has chosen an alternative, and has yet to make up its first token.
    pub is_inventing: bool,
    /// How many more tokens may be read, far from a fault, in comparing repairs.
    pub fuel: usize,
    /// The starts of the last few tokens, back to the last edit.
    pub checkpoints: VecDeque<Checkpoint>,
    /// For each cell of the walker, the tokens that it or one below it can resume on.
    pub anchors: Vec<Set>,
    /// The choice that has looked furthest ahead, and the position that it got to.
    pub fork: Option<(Checkpoint, usize)>,
    // if adaptive
    /// The adaptive choices that have looked past the next token.
    pub forks: Doubts<Checkpoint>,
    /// The position to steer choices towards, while going over them again from the fork.
    pub(super) aim: Option<usize>,
    /// The error for the fault in hand. It is made before steering, which tries alternatives that a
    /// plain parse does not, and reported once the place of the repair is known.
    pub(super) error: Option<ParseError>,
    /// Being stuck before this lexeme means that the last recovery got nowhere.
    progress: usize,
    /// How many more times the end of input may be repaired.
    returns_left: usize,
    pub is_finished: bool,
    // if checks
    pub entry: usize,
    // if checks
    pub debt: Debt,
}

impl<'input, P> Repairer<'input, P> {
    pub fn new(tokens: Edited<'input, P>, table: &'static [Rule<'static>], entry: usize) -> Self {
        let walker = Walker { kept: usize::MAX, ..Walker::new(table) };
        let mut repairer = Self {
            layout: Layout::new(tokens.get(0).line),
            fuel: BASE_FUEL + tokens.lexemes.len() * FUEL_PER_LEXEME,
            tokens,
            state: walker.start(entry),
            walker,
            at: 0,
            depth: 0,
            choices: Vec::new(),
            delivered: 0,
            // if tree
            taken: Vec::new(),
            reports: Reports::default(),
            misfits: 0,
            is_inventing: false,
            checkpoints: VecDeque::new(),
            anchors: Vec::new(),
            fork: None,
            // if adaptive
            forks: Doubts::default(),
            aim: None,
            error: None,
            progress: 0,
            returns_left: MAX_REPAIRS_AT_END,
            is_finished: false,
            // if checks
            entry,
            // if checks
            debt: Debt::Nothing,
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
                Symbol::Token(token) => {
                    let Entry { kind, line, .. } = self.tokens.get(self.at);
                    if kind.is(token) {
                        self.is_finished = token == Tok::End;
                        self.pass_token(line);
                    } else {
                        self.walker.note(self.at, &Set::of(token));
                        // if adaptive
                        if self.review(holds) {
                            continue;
                        }
                        self.recover();
                    }
                }
                Symbol::Rule(rule) => {
                    let rule = &self.walker.table[rule];
                    let is_ahead = !is_asked || self.choices.len() > self.delivered;
                    if WAITS_FOR_ACTIONS && is_ahead && may_ask_conditions(rule) {
                        self.state = before;
                        self.layout.keep_places(0..0);
                        return self.commit();
                    }
                    match self.decide(rule, holds) {
                        Some(index) => self.take_alternative(rule, index),
                        // if adaptive
                        None if self.review(holds) => {}
                        None => self.recover(),
                    }
                }
                Symbol::Enter if self.depth >= MAX_DEPTH => self.abandon_nested(),
                Symbol::Enter => self.depth += 1,
                Symbol::Leave => self.depth -= 1,
            }
        }
    }

    fn pass_token(&mut self, line: Line) {
        if line.is_start() {
            let misfit = self.layout.misfit(&self.walker.cells, self.state, line);
            if let Some(&start) = self.checkpoints.back() {
                self.layout.pass(start, line, misfit);
            }
            self.misfits += usize::from(misfit.is_some());
        }
        self.layout.add_cells(self.walker.cells.len(), line);
        self.at += 1;
        self.save();
        // Steering can find a reading that ordered choice rules out. It is a fault all the same.
        if let Some(aim) = self.aim.filter(|&aim| aim < self.at) {
            self.report(aim, aim);
            self.start_afresh_without_trials();
        }
    }

    fn decide(&mut self, rule: &Rule<'static>, holds: Conditions<'_, 'input>) -> Option<usize> {
        // if adaptive
        if let Method::Adaptive(predictor) = rule.method {
            return self.decide_adaptively(predictor, holds);
        }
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
        if self.walker.furthest > furthest.max(at) && self.aim.is_none() {
            self.fork = self.checkpoints.back().map(|&start| (start, self.walker.furthest));
        }
        chosen
    }

    #[inline]
    pub fn take_alternative(&mut self, rule: &Rule<'static>, index: usize) {
        let (alternative, entry) = (&rule.alternatives[index], self.tokens.get(self.at));
        if rule.is_choice() {
            self.choices.push(u32::try_from(index).unwrap_or(u32::MAX));
        }
        // if tree
        self.taken.push(alternative);
        if entry.making != Making::Real && alternative.first.admits(entry.kind) {
            self.tokens.get_mut(self.at).is_guess |= rule.has_rivals();
        }
        self.walker.descend(&mut self.state, alternative.body);
    }

    /// Makes the walk go on from the token that it is stuck at. Each call passes at least one
    /// token of the input, or else makes the next call do so.
    fn recover(&mut self) {
        // if checks
        self.note_debt();
        let is_careful = !self.reports.is_full();
        if is_careful && self.aim.is_none() {
            let furthest = self.walker.furthest;
            if let Some((fork, _)) = self.fork.filter(|_| furthest > self.at) {
                (self.aim, self.error) = (Some(furthest), self.news_at(furthest));
                return self.go_back_to(fork);
            }
            self.error = self.news_at(self.at);
        }
        let is_stalled = self.is_stalled(self.at);
        let repair = if is_careful && !is_stalled { self.best_repair() } else { None };
        let (edited_at, noticed_at) = match repair {
            Some(repair) => self.mend(&repair),
            None => self.skip(is_stalled, is_careful),
        };
        self.report(edited_at, noticed_at);
    }

    fn is_stalled(&self, at: usize) -> bool {
        self.tokens.get(at).lexeme < self.progress
    }

    /// The error for being stuck at `at`, unless that is part of an earlier fault.
    fn news_at(&mut self, at: usize) -> Option<ParseError> {
        let (kind, is_unclosed) = (self.tokens.get(at).kind, self.tokens.is_unclosed(at));
        let is_news = !self.is_stalled(at) && self.reports.is_news(at, kind, is_unclosed);
        is_news.then(|| syntax_error(&mut self.tokens, self.walker.furthest, self.walker.expected))
    }

    pub(super) fn report(&mut self, edited_at: usize, noticed_at: usize) {
        if let Some(error) = self.error.take() {
            self.reports.add(edited_at, noticed_at, error);
        }
    }

    /// Gives the positions of the edit and of the fault.
    fn mend(&mut self, repair: &Repair) -> (usize, usize) {
        let (fault, stuck) = (self.at, self.tokens.get(self.at));
        let added = repair.inserted.len();
        self.go_back_to(repair.place);
        self.apply(repair);
        // The end of input may be reached again, with one closer fewer missing. But a condition or
        // a trial can send the walk another way than the repair meant, and so ever deeper.
        let may_return = stuck.kind == Tok::End && self.returns_left > 0;
        self.returns_left -= usize::from(may_return);
        self.progress = stuck.lexeme + usize::from(!may_return);
        let resume = (fault + added).saturating_sub(repair.removed).max(self.at + added);
        self.reports.repaired(self.at, added, resume);
        let edit = self.at;
        if let Some((fork, _)) = self.fork.filter(|_| repair.place.is_rival) {
            self.go_back_to(fork);
        }
        self.start_afresh_without_trials();
        (edit, if edit == fault { fault } else { resume })
    }

    /// Gives the position of the fault twice, as that is where the edit is.
    fn skip(&mut self, must_skip: bool, is_careful: bool) -> (usize, usize) {
        if let Some(&checkpoint) = self.checkpoints.back() {
            self.go_back_to(checkpoint);
        }
        let fault = self.at;
        let target = self.skip_to_anchor(must_skip, is_careful);
        self.finish_skipping(target);
        (fault, fault)
    }

    /// Skips what lies past the depth limit, and makes up the least that can stand for it.
    fn abandon_nested(&mut self) {
        // if checks
        self.note_debt();
        let is_stalled = self.is_stalled(self.at);
        if !self.reports.is_full() && !is_stalled && self.error.is_none() {
            self.error = Some(nesting_error(&mut self.tokens, self.at));
        }
        self.report(self.at, self.at);
        // The walk must not come this way again.
        self.layout.keep_places(0..0);
        let target = self.skip_to_closer(is_stalled);
        let outer = self.depth;
        self.depth += 1;
        while self.depth > outer {
            self.make_up_next();
        }
        self.finish_skipping(target);
    }

    /// The token that was at `_target` is now the next one.
    pub(super) fn finish_skipping(&mut self, _target: usize) {
        self.progress = self.progress.max(self.tokens.get(self.at).lexeme + 1);
        self.reports.skipped(self.at);
        // Trials are made again for as long as errors need the tokens that they expect.
        // if backtrack
        if self.reports.is_full() {
            self.walker.trials.renumber(_target, self.at);
        } else {
            self.walker.trials.forget(self.at);
        }
        self.start_afresh();
    }

    fn start_afresh_without_trials(&mut self) {
        // if backtrack
        self.walker.trials.forget(self.at);
        self.start_afresh();
    }

    /// After an edit, nothing that was found out about the tokens ahead still holds.
    fn start_afresh(&mut self) {
        // if adaptive
        self.walker.predictions.forget_tokens();
        // if adaptive
        self.dismiss_doubts();
        (self.walker.furthest, self.walker.expected, self.aim) = (self.at, Set::empty(), None);
        self.layout.add_cells(self.walker.cells.len(), self.tokens.get(self.at).line);
        self.commit();
    }
}

fn may_ask_conditions(rule: &Rule<'static>) -> bool {
    // if adaptive
    if let Method::Adaptive(_) = rule.method {
        return true;
    }
    matches!(rule.method, Method::Backtrack)
        || rule.alternatives.iter().any(|it| it.condition.is_some())
}
