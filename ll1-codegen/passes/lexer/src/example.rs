//! Makes up text that lexes as a given token.

use super::Lexer;
use super::mode::{ModeLexer, Outcome};
use super::sample_text::Sampler;
use ll1_core::TerminalId;

impl Lexer {
    /// Text that lexes as exactly `token`, in the first mode that has it. `choose(n)` picks from
    /// `0..n`, and always picking 0 gives the shortest and plainest text.
    ///
    /// With `#[scan]`, it is only the part that the pattern matches. For a token that matches
    /// nothing but soft keywords, it is one of those.
    pub fn example(&self, token: TerminalId, choose: &mut dyn FnMut(usize) -> usize) -> Vec<u8> {
        let keywords = self.soft_fallbacks.iter().filter(|(_, fallback)| **fallback == token);
        let mut candidates = [token].into_iter().chain(keywords.map(|(&keyword, _)| keyword));
        let text = candidates.find_map(|token| {
            let gives_token = |outcome: Outcome| outcome.token == Some(token);
            self.modes.iter().find_map(|mode| text_with(mode, gives_token, choose))
        });
        text.unwrap_or_default()
    }

    /// Likewise, text that the start mode skips without `#[scan]`, if there is any.
    pub fn skipped_example(&self, choose: &mut dyn FnMut(usize) -> usize) -> Option<Vec<u8>> {
        text_with(self.modes.first()?, Outcome::is_plain_skip, choose)
    }
}

fn text_with(
    mode: &ModeLexer,
    is_wanted: impl Fn(Outcome) -> bool,
    choose: &mut dyn FnMut(usize) -> usize,
) -> Option<Vec<u8>> {
    Sampler::new(mode, |state| mode.outcome_at(state).is_some_and(&is_wanted)).walk(choose)
}
