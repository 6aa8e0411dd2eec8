//! Tokens, inputs and lists as messages spell them.

use ll1_core::{TerminalId, TerminalSet};
use ll1_model::{Grammar, RuleId};

const MAX_LISTED: usize = 8;
/// A longer input loses its middle.
const MAX_INPUT_TOKENS: usize = 48;

/// The name under which a rule was written: for an instance, that of its template.
pub(super) fn written_name(grammar: &Grammar, id: RuleId) -> &str {
    let rule = grammar.rule(id);
    rule.template.as_ref().unwrap_or(&rule.name)
}

/// A token as it stands in an input: a literal's own text, unless that would not show.
pub(super) fn spelling(grammar: &Grammar, id: TerminalId) -> &str {
    let token = grammar.token(id);
    let is_plain = |c: char| !c.is_whitespace() && !c.is_control() && c != '`';
    if token.is_literal && token.display.chars().all(is_plain) {
        &token.display
    } else {
        &token.written
    }
}

pub(super) fn token(grammar: &Grammar, id: TerminalId) -> String {
    match id {
        TerminalId::END => "the end of input".into(),
        _ => format!("`{}`", spelling(grammar, id)),
    }
}

/// `` `a`, `b` or the end of input ``.
pub(super) fn any_of(grammar: &Grammar, tokens: &TerminalSet) -> String {
    let mut tokens: Vec<_> = tokens.iter().collect();
    tokens.sort_by_key(|&id| id == TerminalId::END);
    list(tokens.into_iter().map(|id| token(grammar, id)), "or")
}

pub(super) fn input(grammar: &Grammar, tokens: impl IntoIterator<Item = TerminalId>) -> String {
    phrase(tokens.into_iter().map(|id| spelling(grammar, id)).collect())
}

/// The words of an input in backticks.
pub(super) fn phrase(mut words: Vec<&str>) -> String {
    if words.len() > MAX_INPUT_TOKENS {
        words.splice(MAX_INPUT_TOKENS / 2..words.len() - MAX_INPUT_TOKENS / 2, ["…"]);
    }
    if words.is_empty() { "the empty input".into() } else { format!("`{}`", words.join(" ")) }
}

/// `a, b and c`, with a count in place of the end of a long list.
pub(super) fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<_> = items.into_iter().collect();
    if items.len() > MAX_LISTED + 1 {
        let more = items.split_off(MAX_LISTED).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {conjunction} {last}", others.join(", ")),
        _ => items.concat(),
    }
}
