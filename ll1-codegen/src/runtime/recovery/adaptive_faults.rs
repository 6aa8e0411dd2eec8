//! Recovery's walk through adaptive choices. At a fault it goes back to the earliest choice that saw
//! the faulty token, and steers from there along the alternatives that get furthest.

use super::{Conditions, Predictor, Reader, Repairer, Tok, ambiguity_error};

impl<'input, P> Repairer<'input, P> {
    pub fn decide_adaptively(
        &mut self,
        predictor: &'static Predictor<'static>,
        holds: Conditions<'_, 'input>,
    ) -> Option<usize> {
        // Once errors are no longer reported, there is no need to stop short of the next one.
        self.walker.predictions.is_steering =
            self.aim.is_some_and(|aim| aim > self.at) || self.reports.is_full();
        let (at, state) = (self.at, self.state);
        let reader = &mut Reader { tokens: &mut self.tokens, holds };
        let chosen = self.walker.decide_adaptively(state, predictor, reader, at);
        let looked_to = self.walker.predictions.looked_to;
        if let Some(&start) =
            self.checkpoints.back().filter(|_| self.aim.is_none() && looked_to > at)
        {
            self.forks.add_doubt(start, at, looked_to);
            self.fork = self.fork.filter(|it| it.1 >= looked_to).or(Some((start, looked_to)));
        }
        chosen
    }

    /// To be called at each fault. Gives whether that has been dealt with, by giving up on an input
    /// that is too ambiguous.
    pub fn review(&mut self, holds: Conditions<'_, 'input>) -> bool {
        if self.aim.is_none() && !self.reports.is_full() {
            self.walker.review(&mut Reader { tokens: &mut self.tokens, holds }, self.at);
            if let Some(start) = self.forks.earliest(self.at) {
                let earlier = self.fork.filter(|it| it.0.at < start.at && it.1 >= self.at);
                self.fork = Some((earlier.map_or(start, |it| it.0), self.walker.furthest));
            }
        }
        let Some((at, rule)) = self.walker.predictions.refusal.take() else { return false };
        // if checks
        self.note_debt();
        if self.error.is_none() && !self.reports.is_full() {
            self.error = Some(ambiguity_error(&mut self.tokens, at, &rule));
        }
        if let Some(&checkpoint) = self.checkpoints.back() {
            self.go_back_to(checkpoint);
        }
        self.report(self.at, self.at);
        let end = self.skip_to_end();
        self.finish_skipping(end);
        true
    }

    /// Passes over the rest of the input, and gives the position that its end had.
    fn skip_to_end(&mut self) -> usize {
        let mut end = self.at;
        while self.tokens.get(end).kind != Tok::End {
            end += 1;
        }
        self.tokens.remove(self.at..end);
        while !self.walker.can_resume(self.state, Tok::End) {
            self.make_up_next();
        }
        end
    }

    /// The cells that they stand on are about to go.
    pub fn dismiss_doubts(&mut self) {
        self.walker.predictions.doubts.dismiss();
        self.forks.dismiss();
    }
}
