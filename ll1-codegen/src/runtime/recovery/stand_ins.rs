//! An action must never see made-up text. In `x = ;` recovery makes up a number, so the assignment's
//! action cannot run, nor any action round it, until a rule has `#[recover]`. Its value is the
//! *stand-in* for the spoilt one. Under recovery each value is therefore an `Option`.

use super::{ActionError, Input, Making, ParseError, ParseErrorKind, Range, Repairer, Replay};
use super::{Moment, Step, Tok, Tokens, Vec};

impl<'input, P> Replay<'input, P> {
    // if built_in
    /// A token that was made up has no text.
    pub fn take_value(&mut self, at: usize, token: Tok) -> Step<(Option<&'input Input>, usize)> {
        let next = self.take(at, token)?;
        Ok((self.text(at, next), next))
    }

    // if outside
    pub fn take_payload<V>(
        &mut self,
        at: usize,
        token: Tok,
        unpack: impl FnOnce(P) -> Option<V>,
    ) -> Step<(Option<V>, usize)> {
        let entry = self.repairer.tokens.get(at);
        let lexeme = Some(&mut self.repairer.tokens.lexemes[entry.lexeme]);
        let payload =
            lexeme.filter(|_| entry.making == Making::Real).and_then(|it| unpack(it.take_token()?));
        Ok((payload, self.take(at, token)?))
    }

    pub fn bounds(&self, start: usize, end: usize) -> (usize, usize) {
        let (covered, all) = (self.lexemes_of(start, end), &self.repairer.tokens.lexemes);
        let end = covered.end.checked_sub(1).map_or(0, |last| all[last].span.end);
        (if covered.is_empty() { end } else { all[covered.start].span.start }, end)
    }

    // if built_in
    /// The text of these tokens, unless one was made up or text between them was passed over.
    pub fn text(&self, start: usize, end: usize) -> Option<&'input Input> {
        let is_real = self.edits.made_up.first_in(start..end).is_none()
            && self.edits.after_gaps.first_in(start + 1..end).is_none();
        let (start, end) = self.bounds(start, end);
        self.repairer.tokens.input.filter(|_| is_real).map(|input| &input[start..end])
    }

    fn damage_in(&self, start: usize, end: usize) -> Range<usize> {
        self.damage.partition_point(|&at| at < start)..self.damage.partition_point(|&at| at < end)
    }

    /// Whether an action over these tokens may run.
    pub fn is_sound(&self, start: usize, end: usize) -> bool {
        self.damage_in(start, end).is_empty()
    }

    /// The value of an action that did not run, or failed.
    pub fn spoil<V>(&mut self, start: usize, end: usize) -> Option<V> {
        if start < end && self.is_sound(start, end) {
            self.damage.insert(self.damage_in(start, end).end, end - 1);
        }
        None
    }

    /// Whether a rule over these tokens needs its stand-in, which then covers their faults.
    pub fn needs_stand_in(&mut self, start: usize, end: usize, has_value: bool) -> bool {
        self.damage.drain(self.damage_in(start, end)).count() > 0 || !has_value
    }

    // if fallible
    /// The value of a fallible action. A rewrite may have put it off until `at`, past its own end.
    pub fn accept<V>(
        &mut self,
        outcome: Result<V, ActionError>,
        (start, end): (usize, usize),
        at: usize,
        is_open_ended: bool,
    ) -> Option<V> {
        let error = match outcome {
            Ok(value) => return Some(value),
            Err(error) => ParseErrorKind::Action(error),
        };
        let (from, to) = self.bounds(start, end);
        let Repairer { reports, tokens, .. } = &mut self.repairer;
        reports.add_refusal(Moment { at, is_open_ended }, || tokens.error(error, from..to));
        self.spoil(start, end)
    }

    /// What `parse_*_recovering` returns.
    pub fn recovered<V>(
        mut self,
        outcome: Step<(Option<V>, usize)>,
    ) -> (Option<V>, Vec<ParseError>) {
        let value = outcome.ok().and_then(|(value, _)| value).filter(|_| self.damage.is_empty());
        (value, self.repairer.reports.take())
    }
}

/// A list with a spoilt element is spoilt.
pub fn grow<C, T>(list: &mut Option<C>, element: Option<T>, add: impl FnOnce(&mut C, T)) {
    match (&mut *list, element) {
        (Some(list), Some(element)) => add(list, element),
        _ => *list = None,
    }
}
