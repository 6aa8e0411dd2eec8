//! Takes keywords out of the automaton.
//!
//! A literal whose text another token also matches makes no match longer. So it is enough to scan
//! that token, its *host*, and look the text up: one tight loop in place of a tree of states.

use super::perfect_hash::PerfectHash;
use crate::automaton::Dfa;
use crate::mode::ModeLexer;
use indexmap::IndexMap;
use ll1_core::TerminalId;
use ll1_model::{Mode, PatternText};

#[derive(Clone)]
pub(crate) struct Keywords {
    /// The pattern that matches all of them.
    pub host: usize,
    pub words: Vec<(Vec<u8>, TerminalId)>,
    pub hash: Option<PerfectHash>,
}

/// The automaton with hosts accepting in place of their keywords, and with the first plain skip
/// accepting in place of the others, so that their states can merge.
pub(super) fn take_out(mode: &Mode, lexer: &ModeLexer) -> (Dfa, Vec<Keywords>) {
    let plain_token = |pattern: usize| {
        let outcome = lexer.outcomes[pattern];
        outcome.token.filter(|_| !outcome.has_effect())
    };
    let first_skip = lexer.outcomes.iter().position(|outcome| outcome.is_plain_skip());
    let mut dfa = lexer.dfa.clone();
    let mut by_host = IndexMap::<_, Vec<_>>::new();
    for (state, matching) in dfa.states.iter_mut().zip(&lexer.matches) {
        if let [winner, host, ..] = matching[..]
            && let PatternText::Literal { bytes, ignore_case: false } = &mode.patterns[winner].text
            && let (Some(keyword), Some(_)) = (plain_token(winner), plain_token(host))
        {
            by_host.entry(host).or_default().push((bytes.clone(), keyword));
            state.accept = Some(host);
        } else if state.accept.is_some_and(|winner| lexer.outcomes[winner].is_plain_skip()) {
            state.accept = first_skip;
        }
    }
    let keywords = by_host.into_iter().map(|(host, words)| {
        let hash = PerfectHash::new(words.iter().map(|(text, _)| &text[..]));
        Keywords { host, words, hash }
    });
    (dfa, keywords.collect())
}
