//! Exact errors after adaptive choices.
//!
//! A choice notes nothing of the alternatives that it turns down. But for `a b c | a d`, the input
//! `a b ?` and the input `a ?` both end in a fault that the choice has seen, and in the second a `b`
//! or a `d` could have come. So a choice stays *in doubt* until the walk has passed all that it
//! looked at. At a fault, the earliest such choice is searched again, this time to the very end.

use super::{CELL, Found, Goal, Method, Progress, Reader, State, Stuck, Thread, VecDeque, Walker};

/// Each with the position that it looked at. Both are ascending, as a choice that has looked no
/// further than an earlier one adds nothing.
pub struct Doubts<T>(VecDeque<(T, usize)>);

impl<T> Default for Doubts<T> {
    fn default() -> Self {
        Self(VecDeque::new())
    }
}

impl<T: Copy> Doubts<T> {
    /// The choice was made at `at`. Gives whether it is kept.
    pub fn add_doubt(&mut self, choice: T, at: usize, looked_to: usize) -> bool {
        self.earliest(at);
        let is_further = self.0.back().is_none_or(|last| last.1 < looked_to);
        self.0.extend(is_further.then_some((choice, looked_to)));
        is_further
    }

    /// The first choice that has looked as far as `at`, where the walk now is.
    pub fn earliest(&mut self, at: usize) -> Option<T> {
        while self.0.front()?.1 < at {
            self.0.pop_front();
        }
        self.0.front().map(|first| first.0)
    }

    pub fn dismiss(&mut self) {
        self.0.clear();
    }
}

impl<'t> Walker<'t> {
    /// `state` has no symbols of its own, and comes after the row.
    pub fn doubt(&mut self, state: State<'t>, row: usize, at: usize) {
        let looked_to = self.predictions.looked_to;
        if self.predictions.doubts.add_doubt((state, row, at), at, looked_to) {
            self.kept = self.kept.max(state.below);
        }
    }

    pub fn is_in_doubt(&mut self, at: usize) -> bool {
        self.predictions.doubts.earliest(at).is_some()
    }

    /// [`Self::step`], with exact errors also while choices are in doubt.
    pub fn careful_step(
        &mut self,
        walk: &mut Progress<'t>,
        reader: &mut Reader<'_, '_>,
    ) -> Result<(), Stuck> {
        let outcome = self.step(walk, reader);
        let Err(Stuck::Expecting(at, expected)) = &outcome else { return outcome };
        self.note(*at, expected);
        self.review(reader, walk.at);
        Err(self.stuck())
    }

    /// The walk is stuck at `at`. Notes how far any choice in doubt could have got, and what it
    /// would have looked for there.
    pub fn review(&mut self, reader: &mut Reader<'_, '_>, at: usize) {
        let doubt = self.predictions.doubts.earliest(at);
        self.predictions.doubts.dismiss();
        let Some((state, row, start)) = doubt.filter(|_| self.predictions.refusal.is_none()) else {
            return;
        };
        let Method::Adaptive(predictor) = self.table[row].method else { return };
        let mut search = self.new_search(Goal::Fault);
        search.roots.push(Thread { rest: &predictor.call, back: CELL | state.below, rank: 0 });
        // A memo would not say what was looked for.
        self.predictions.forget_calls();
        self.predictions.is_noting = true;
        if let Found::OutOfSteps = self.search(search, reader, start) {
            self.predictions.refusal = Some((start, predictor.rule.into()));
        }
        self.predictions.is_noting = false;
    }
}
