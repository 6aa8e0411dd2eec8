//! The built-in lexer: token patterns to checked automata, and automata to code.
//!
//! Each mode goes through `pattern` (parse), `automaton` (determinise) and `check`. The result can
//! be run as it is (`tokenize`, `example`). For a generated parser, `plan` decides how each part of
//! it is best run, and `emit` writes that down, calling on the fixed code in `support`.

mod automaton;
mod check;
mod emit;
mod errors;
#[cfg(any(test, feature = "inspect"))]
mod example;
mod lazy_advice;
mod mode;
mod pattern;
mod plan;
mod ranges;
mod sample_text;
mod support;
#[cfg(test)]
mod tests;
#[cfg(any(test, feature = "inspect"))]
mod tokenize;

pub use support::SUPPORT;
#[cfg(feature = "inspect")]
pub use tokenize::StopKind;

use indexmap::IndexMap;
use ll1_core::TerminalId;
use ll1_model::Diagnostic;
use ll1_model::{Grammar, Mode};
use mode::ModeLexer;
use plan::Plan;
use ranges::Unit;
use std::ops::RangeInclusive;

/// How many more modes than `max_depth` may be open, so that the parser's own limit comes first.
const MODE_DEPTH_MARGIN: usize = 16;

/// A lexer whose patterns have passed every check.
#[derive(Clone)]
pub struct Lexer {
    unit: Unit,
    modes: Vec<ModeLexer>,
    /// One for each mode.
    plans: Vec<Plan>,
    max_open_modes: usize,
    soft_fallbacks: IndexMap<TerminalId, TerminalId>,
    settled: IndexMap<TerminalId, Vec<RangeInclusive<u8>>>,
}

/// Builds the lexer, or adds every fault of its patterns to `diagnostics`.
pub fn build(
    grammar: &Grammar,
    modes: &[Mode],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Lexer> {
    let unit = if grammar.bytes { Unit::Byte } else { Unit::Char };
    let faults_before = diagnostics.len();
    let mut soft_fallbacks = IndexMap::new();
    let mut lexers = Vec::new();
    for mode in modes {
        let Some(lexer) = ModeLexer::new(grammar, mode, unit, diagnostics) else { continue };
        check::ties(grammar, mode, &lexer, diagnostics);
        check::losers(grammar, mode, &lexer, diagnostics);
        soft_fallbacks.extend(check::soft_keywords(grammar, mode, &lexer, diagnostics));
        lexers.push(lexer);
    }
    if diagnostics.len() > faults_before {
        return None;
    }
    let plans: Vec<_> =
        modes.iter().zip(&lexers).map(|(mode, lexer)| Plan::new(mode, lexer)).collect();
    diagnostics.extend(modes.iter().zip(&plans).filter_map(|it| check::table_size(grammar, it)));
    if diagnostics.len() > faults_before {
        return None;
    }
    let mut settled = match &lexers[..] {
        [only] => only.settled_tokens(),
        _ => IndexMap::new(),
    };
    for (keyword, fallback) in soft_fallbacks.iter() {
        settled.shift_remove(keyword);
        settled.shift_remove(fallback);
    }
    Some(Lexer {
        unit,
        plans,
        modes: lexers,
        max_open_modes: grammar.max_depth.saturating_add(MODE_DEPTH_MARGIN),
        soft_fallbacks,
        settled,
    })
}

impl Lexer {
    /// The bytes that begin `token`, if it is *settled*: past skipped text, they begin no other.
    pub fn first_bytes(&self, token: TerminalId) -> Option<&[RangeInclusive<u8>]> {
        self.settled.get(&token).map(Vec::as_slice)
    }

    /// For a soft keyword, the pattern token that would have matched its text.
    pub fn soft_fallback(&self, token: TerminalId) -> Option<TerminalId> {
        self.soft_fallbacks.get(&token).copied()
    }

    fn has_modes(&self) -> bool {
        self.modes.len() > 1
    }
}
