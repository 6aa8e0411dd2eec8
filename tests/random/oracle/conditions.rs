//! What a `#[when]` says at a place in the input.

use crate::grammar::Condition;
use crate::vocabulary::Vocabulary;

/// `ahead` is the kinds of the lexemes from that place on. `None` if it reads the context.
pub fn holds(condition: &Condition, ahead: &[usize], vocabulary: &Vocabulary) -> Option<bool> {
    let holds = |inner| holds(inner, ahead, vocabulary);
    Some(match condition {
        Condition::Peek { distance, tokens } => ahead
            .get(*distance)
            .is_some_and(|&kind| tokens.iter().any(|&wanted| vocabulary.counts_as(kind, wanted))),
        Condition::Context => return None,
        Condition::Not(inner) => !holds(inner)?,
        Condition::Both(pair) => holds(&pair[0])? && holds(&pair[1])?,
        Condition::Either(pair) => holds(&pair[0])? || holds(&pair[1])?,
    })
}
