//! Runs the lexer without compiling it, with the same results as the generated code.

use super::Lexer;
use super::automaton::START;
use super::mode::{ModeLexer, Outcome};
use ll1_core::TerminalId;
use ll1_model::ModeChange;
use std::collections::HashSet;
use std::ops::Range;

/// The tokens of an input, up to its end or to the place where lexing stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tokenized {
    /// Skipped text and the end of input are left out.
    pub tokens: Vec<Lexeme>,
    pub stop: Option<Stop>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub token: TerminalId,
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stop {
    pub kind: StopKind,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
/// Why lexing stopped before the end of the input.
pub enum StopKind {
    /// No pattern matches.
    Invalid,
    /// This token, or a skip, has a `#[scan]` function, which only compiled code can call.
    NeedsScan(Option<TerminalId>),
    /// Too many modes are open.
    TooDeep,
}

/// The states, each with a position, from which one mode is known to reach no match.
type DeadEnds = HashSet<(usize, usize)>;

impl Lexer {
    /// Lexes `input`, from which the caller has taken any byte-order mark.
    pub fn tokenize(&self, input: &[u8]) -> Tokenized {
        let mut stop = None;
        let pieces = self.pieces(input).map_while(|piece| piece.map_err(|it| stop = Some(it)).ok());
        Tokenized { tokens: pieces.collect(), stop }
    }

    /// The same, going on past text that is no token. Only a `#[scan]` function ends it early.
    pub fn pieces<'a>(
        &'a self,
        input: &'a [u8],
    ) -> impl Iterator<Item = Result<Lexeme, Stop>> + 'a {
        let mut dead_ends = vec![DeadEnds::new(); self.modes.len()];
        let (mut mode, mut outer_modes, mut at) = (0, Vec::new(), 0);
        let next = move || {
            (at < input.len()).then_some(())?;
            let (outcome, end) = longest_match(&self.modes[mode], input, at, &mut dead_ends[mode]);
            let range = std::mem::replace(&mut at, end)..end;
            let stop = |kind| Some(Some(Err(Stop { kind, range: range.clone() })));
            let Some(outcome) = outcome else { return stop(StopKind::Invalid) };
            if outcome.scan.is_some() {
                at = input.len();
                return stop(StopKind::NeedsScan(outcome.token));
            }
            match outcome.mode_change.filter(|_| self.has_modes()) {
                Some(ModeChange::Push(_)) if outer_modes.len() == self.max_open_modes => {
                    return stop(StopKind::TooDeep);
                }
                Some(ModeChange::Push(inner)) => {
                    outer_modes.push(std::mem::replace(&mut mode, inner));
                }
                Some(ModeChange::Pop) => mode = outer_modes.pop().unwrap_or(mode),
                None => {}
            }
            Some(outcome.token.map(|token| Ok(Lexeme { token, range })))
        };
        std::iter::from_fn(next).flatten()
    }
}

/// The longest match and its end, or else the end of the text that was tried.
fn longest_match(
    mode: &ModeLexer,
    input: &[u8],
    at: usize,
    dead_ends: &mut DeadEnds,
) -> (Option<Outcome>, usize) {
    let (mut state, mut end, mut best) = (START, at, None);
    let mut past_best = Vec::new();
    while let Some((next, length)) = mode.step(state, &input[end..]) {
        (state, end) = (next, end + length);
        if let Some(outcome) = mode.outcome_at(state) {
            best = Some((Some(outcome), end));
            past_best.clear();
        } else if best.is_some() {
            if dead_ends.contains(&(state, end)) {
                break;
            }
            past_best.push((state, end));
        }
    }
    dead_ends.extend(past_best);
    best.unwrap_or_else(|| {
        let first_length = mode.alphabet.unit.decode(&input[at..]).map_or(1, |(_, length)| length);
        (None, end.max(at + first_length))
    })
}
