//! The figures, as Markdown.

use crate::outcome::Outcome;
use std::collections::BTreeMap;

const MAX_CHECK_SECONDS: f64 = 10.0;
const MAX_BYTES_FOR_A_RULE: usize = 10_000;

/// How many of the slowest and the largest are shown, if fewer miss the target.
const SHOWN: usize = 5;

/// The summary cuts a failure's detail to this many characters.
const MAX_DETAIL: usize = 300;

/// One grammar, as it is done.
pub fn line(it: &Outcome) -> String {
    let failure = it.failure.as_ref();
    let verdict = failure.map_or("ok".into(), |it| format!("{}: {}", it.cause, it.detail));
    format!(
        "{}: {} rules, checked in {:.2} s, {} bytes a rule, {} tokens parsed in {:.2} s: {verdict}",
        it.name,
        it.rules,
        it.check_seconds,
        it.bytes_for_a_rule(),
        it.tokens,
        it.parse_seconds,
    )
}

pub fn summary(outcomes: &[Outcome]) -> String {
    let compiling: Vec<_> = outcomes.iter().filter(|it| it.compiles()).collect();
    [counts(outcomes), slowest(outcomes), largest(compiling), failures(outcomes)].concat()
}

fn is_quick(it: &Outcome) -> bool {
    it.check_seconds < MAX_CHECK_SECONDS
}

fn is_small(it: &Outcome) -> bool {
    it.bytes_for_a_rule() <= MAX_BYTES_FOR_A_RULE
}

fn counts(outcomes: &[Outcome]) -> String {
    let row = |what: &str, holds: fn(&Outcome) -> bool| {
        let count = outcomes.iter().filter(|it| holds(it)).count();
        format!("| {what} | {count} | {:.1}% |\n", 100.0 * count as f64 / outcomes.len() as f64)
    };
    let sum = |of: fn(&Outcome) -> usize| outcomes.iter().map(of).sum::<usize>();
    let mut text = String::from("| grammars | count | share |\n|---|--:|--:|\n");
    text += &row("found", |_| true);
    text += &row("compile with `#![adaptive]` and `#![tree]`", Outcome::compiles);
    text += &row("compile, and accept every sentence", |it| it.failure.is_none());
    text += &row(&format!("compile, and check in under {MAX_CHECK_SECONDS} s"), |it| {
        it.compiles() && is_quick(it)
    });
    text += &row(&format!("compile to at most {MAX_BYTES_FOR_A_RULE} bytes a rule"), |it| {
        it.compiles() && is_small(it)
    });
    text += &row("all of these", |it| it.failure.is_none() && is_quick(it) && is_small(it));
    text += &format!(
        "\nThe interpreter accepted {} sentences of {} tokens in all, the longest of {}.\n",
        sum(|it| it.sentences),
        sum(|it| it.tokens),
        outcomes.iter().map(|it| it.longest_sentence).max().unwrap_or(0),
    );
    match sum(|it| it.compiled_sentences) {
        0 => text,
        count => text + &format!("Compiled parsers accepted {count}.\n"),
    }
}

fn slowest(outcomes: &[Outcome]) -> String {
    let mut sorted = Vec::from_iter(outcomes);
    sorted.sort_by(|a, b| b.check_seconds.total_cmp(&a.check_seconds));
    let rows = worst(&sorted, is_quick, |it| {
        format!("{:.2} | {:.2}", it.check_seconds, it.check_wall_seconds)
    });
    format!("\n| slowest checks | rules | processor s | wall s |\n|---|--:|--:|--:|\n{rows}")
}

fn largest(mut compiling: Vec<&Outcome>) -> String {
    compiling.sort_by_key(|it| std::cmp::Reverse(it.bytes_for_a_rule()));
    let Some(median) = compiling.get(compiling.len() / 2) else { return String::new() };
    let rows =
        worst(&compiling, is_small, |it| format!("{} | {}", it.code_bytes, it.bytes_for_a_rule()));
    let mut tables: Vec<_> = compiling.iter().map(|it| it.table_bytes / it.rules.max(1)).collect();
    tables.sort_unstable();
    format!(
        "\n| most code for a rule | rules | bytes | for a rule |\n|---|--:|--:|--:|\n{rows}\n\
         The median is {} bytes for a rule, and {} more in the support code for tables and lexer.\n",
        median.bytes_for_a_rule(),
        tables[tables.len() / 2],
    )
}

/// Rows for the first few, and for all that miss the target.
fn worst(
    sorted: &[&Outcome],
    is_fine: fn(&Outcome) -> bool,
    cells: fn(&Outcome) -> String,
) -> String {
    let shown = sorted.iter().enumerate().take_while(|(rank, it)| *rank < SHOWN || !is_fine(it));
    shown.map(|(_, it)| format!("| {} | {} | {} |\n", it.name, it.rules, cells(it))).collect()
}

fn failures(outcomes: &[Outcome]) -> String {
    let mut by_cause = BTreeMap::<_, Vec<_>>::new();
    for outcome in outcomes {
        let Some(failure) = &outcome.failure else { continue };
        let mut detail: String = failure.detail.chars().take(MAX_DETAIL).collect();
        detail += if detail.len() < failure.detail.len() { " .." } else { "" };
        by_cause.entry(&failure.cause).or_default().push(format!("- {}: {detail}\n", outcome.name));
    }
    let section =
        |(cause, lines): (_, Vec<_>)| format!("\n{cause} ({}):\n{}", lines.len(), lines.concat());
    by_cause.into_iter().map(section).collect()
}
