//! The list of `ll1 check --choices`.

use super::json::Lines;
use super::{count, visible};
use crate::diagnostics::choice as one_of;
use ll1_codegen::inspect::{self, Ambiguity, Means};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::ops::Range;

pub type Choice = inspect::Choice<Range<usize>>;

/// Two or three lines for each choice, and then their count by the dearest means of each.
pub fn text(choices: &[Choice], file_name: &str, source: &str) -> String {
    let (lines, mut text) = (Lines::new(source), String::new());
    let mut counts = BTreeMap::new();
    for Choice { rule, place, tokens, means, ambiguity, .. } in choices {
        let (line, column) = lines.locate(place.start);
        let token = |it: &Option<String>| {
            it.as_ref().map_or("the end of input".into(), |it| format!("`{}`", visible(it)))
        };
        let tokens = one_of(tokens.iter().map(token).collect());
        text += &format!("{file_name}:{line}:{column}: rule `{}`, on {tokens}\n", visible(rule));
        let each: Vec<_> = means.iter().map(|&means| describe(means)).collect();
        text += &format!("  settled by {}\n", each.join(", or else "));
        if let Ambiguity::Found(readings) = ambiguity {
            text += &format!("  ambiguous: {}\n", visible(readings));
        }
        if let Some(&dearest) = means.last() {
            counts.entry(name(dearest)).or_insert((dearest, 0)).1 += 1;
        }
    }
    let mut counts: Vec<_> = counts.into_values().collect();
    counts.sort_unstable();
    let counts: Vec<_> = counts.iter().map(|&(means, n)| format!("{n} {}", name(means))).collect();
    text += &match choices.len() {
        0 => "one token settles every choice\n".into(),
        all => format!(
            "{} that one token does not settle: {}\n",
            count(all, "choice"),
            counts.join(", ")
        ),
    };
    let unsearched = choices.iter().filter(|it| it.ambiguity == Ambiguity::NotSearched).count();
    if unsearched > 0 {
        text += &format!("the last {unsearched} were not searched for ambiguity\n");
    }
    text
}

pub fn json(choices: &[Choice], source: &str) -> Value {
    let lines = Lines::new(source);
    let means = |&means: &Means| {
        let most = match means {
            Means::Lookahead(k) => Some(k),
            Means::Automaton(depth) => depth,
            _ => None,
        };
        json!({ "kind": name(means), "max_tokens": most })
    };
    let entries = choices.iter().map(|choice| {
        json!({
            "rule": choice.rule,
            "start": lines.json(choice.place.start),
            "end": lines.json(choice.place.end),
            "tokens": choice.tokens,
            "settled_by": choice.means.iter().map(means).collect::<Value>(),
            "ambiguity": if let Ambiguity::Found(readings) = &choice.ambiguity { Some(readings) } else { None },
            "ambiguity_searched": choice.ambiguity != Ambiguity::NotSearched,
        })
    });
    entries.collect()
}

fn name(means: Means) -> &'static str {
    match means {
        Means::Rewrite => "rewrite",
        Means::Precedence => "precedence",
        Means::Prefer => "prefer",
        Means::Order => "order",
        Means::When => "when",
        Means::Lookahead(_) => "lookahead",
        Means::Automaton(_) => "automaton",
        Means::Backtrack => "backtrack",
        Means::Search => "search",
        _ => "unsettled",
    }
}

fn describe(means: Means) -> String {
    match means {
        Means::Rewrite => "the rewrite".into(),
        Means::Precedence => "precedence".into(),
        Means::Prefer | Means::When | Means::Backtrack => format!("`#[{}]`", name(means)),
        Means::Order => "the order of the alternatives".into(),
        Means::Lookahead(k) => format!("{k} tokens of lookahead"),
        Means::Automaton(Some(depth)) => format!("an automaton that reads up to {depth} tokens"),
        Means::Automaton(None) => "an automaton that reads any number of tokens".into(),
        Means::Search => "a search".into(),
        _ => "nothing: it is a conflict".into(),
    }
}
