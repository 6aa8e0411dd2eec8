//! The text that is copied into parsers, where all of it shares one module.
//!
//! The folders are modules here only so that they are compiled and tested, with every feature on
//! and `fixture` in the place of a grammar. [`crate::cutter`] takes out what a parser does not need.
//!
//! Each folder uses only those before it: `errors`, `input`, `walk`, `descent`, `recovery`, `tree`.
//!
//! A line `// if feature` keeps what follows it only in parsers with that feature, and two such
//! lines ask for both. What the marks leave must compile, as any method may be kept because an
//! action calls another of its name. So a method that uses a marked field needs the mark too.
//! Otherwise an item needs none. `pub(super)` only opens an item to its folder, and is left out.
#![cfg_attr(test, allow(dead_code, unused_imports, unused_macros))]

#[cfg(test)]
mod descent;
#[cfg(test)]
mod errors;
#[cfg(test)]
mod fixture;
#[cfg(test)]
mod input;
#[cfg(test)]
mod recovery;
#[cfg(test)]
mod tree;
#[cfg(test)]
mod walk;

#[cfg(test)]
use self::{descent::*, errors::*, fixture::*, input::*, recovery::*, tree::*, walk::*};

/// What a grammar makes use of.
#[derive(Clone, Copy, Default)]
pub(crate) struct Features {
    /// Where the tokens come from: `direct` is the built-in lexer with one mode.
    pub built_in: bool,
    pub direct: bool,
    pub outside: bool,
    pub shebang: bool,
    /// Some action can fail.
    pub fallible: bool,
    pub spans: bool,
    pub nesting: bool,
    pub conditions: bool,
    pub lookahead: bool,
    pub backtrack: bool,
    pub nonassoc: bool,
    /// Some choice asks a predictor, which may have to know of waiting `#[nonassoc]` operators.
    pub adaptive: bool,
    pub waiting_operators: bool,
    /// The lexer calls `#[scan]` functions.
    pub scans: bool,
    pub recover: bool,
    pub tree: bool,
    /// Even the tree of a valid input is built from a walk of the table.
    pub tree_by_table: bool,
    /// The tree notes where each production began, as an accessor could not tell how a trial went.
    pub noted_productions: bool,
    /// What the way back from a derivation to the written productions has to undo.
    pub factored: bool,
    pub left_recursion: bool,
    pub operators: bool,
}

impl Features {
    /// Either kind of entry point that goes on after an error.
    pub fn recovery(self) -> bool {
        self.recover || self.tree
    }

    /// Whether the table says how each rule chooses.
    pub fn forks(self) -> bool {
        self.lookahead || self.backtrack || self.adaptive || self.recovery()
    }

    /// Whether the mark `// if name` holds.
    pub fn has(self, name: &str) -> bool {
        match name {
            "adaptive" => self.adaptive,
            "backtrack" => self.backtrack,
            "built_in" => self.built_in,
            "checks" => self.fallible && self.recover,
            "conditions" => self.conditions,
            "direct" => self.direct,
            "factored" => self.factored,
            "fallible" => self.fallible,
            "forks" => self.forks(),
            "left_recursion" => self.left_recursion,
            "lookahead" => self.lookahead,
            "looks_ahead" => self.backtrack || self.adaptive,
            "mode_recovery" => self.built_in && !self.direct && self.recovery(),
            "nesting" => self.nesting,
            "nonassoc" => self.nonassoc,
            "noted_productions" => self.noted_productions,
            "operators" => self.operators,
            "outside" => self.outside,
            "recover" => self.recover,
            "recovery" => self.recovery(),
            "rivals" => (self.lookahead || self.backtrack || self.adaptive) && self.recovery(),
            "rivals_of_chains" => self.lookahead || self.backtrack || self.conditions,
            "scan_recovery" => self.scans && self.recovery(),
            "shebang" => self.shebang,
            "spans" => self.spans,
            "tree" => self.tree,
            "tree_by_table" => self.tree_by_table,
            "waiting_operators" => self.waiting_operators,
            _ => unreachable!("the support code asks for an unknown feature, `{name}`"),
        }
    }

    /// The files that a parser may need.
    pub fn files(self) -> impl Iterator<Item = &'static str> {
        let files = [
            (true, include_str!("errors/parse_error.rs")),
            (true, include_str!("errors/snippet.rs")),
            (true, include_str!("descent/parser.rs")),
            (true, include_str!("input/tokens.rs")),
            (self.conditions, include_str!("descent/condition_log.rs")),
            (self.direct, include_str!("input/direct.rs")),
            (self.built_in, include_str!("input/preamble.rs")),
            (!self.direct || self.recovery(), include_str!("input/lexeme.rs")),
            (!self.direct, include_str!("input/stream.rs")),
            (self.direct, include_str!("descent/from_text.rs")),
            (!self.direct, include_str!("descent/from_stream.rs")),
            (self.nesting, include_str!("descent/nesting.rs")),
            (true, include_str!("descent/frames.rs")),
            (true, include_str!("descent/actions.rs")),
            (true, include_str!("input/token_set.rs")),
            (true, include_str!("walk/table.rs")),
            (true, include_str!("walk/walker.rs")),
            (self.lookahead || self.recovery(), include_str!("walk/forks.rs")),
            (self.backtrack, include_str!("walk/trials.rs")),
            (self.nonassoc, include_str!("walk/nonassoc.rs")),
            (self.adaptive, include_str!("walk/predict/predictor.rs")),
            (self.adaptive, include_str!("walk/predict/search.rs")),
            (self.adaptive, include_str!("walk/predict/expansion.rs")),
            (self.adaptive, include_str!("walk/predict/depth_first.rs")),
            (self.adaptive, include_str!("walk/predict/chart.rs")),
            (self.adaptive, include_str!("walk/predict/index.rs")),
            (self.adaptive, include_str!("walk/predict/doubts.rs")),
            (self.adaptive, include_str!("descent/callers.rs")),
            (self.adaptive && self.recovery(), include_str!("recovery/adaptive_faults.rs")),
            (self.recovery(), include_str!("recovery/edited_tokens.rs")),
            (self.recovery(), include_str!("recovery/repairer.rs")),
            (self.recovery(), include_str!("recovery/checkpoints.rs")),
            (self.recovery(), include_str!("recovery/indentation.rs")),
            (self.recovery(), include_str!("recovery/repair.rs")),
            (self.recovery(), include_str!("recovery/distant_repairs.rs")),
            (self.recovery(), include_str!("recovery/repair_ranking.rs")),
            (self.recovery(), include_str!("recovery/reports.rs")),
            (self.recovery(), include_str!("recovery/edit_ranges.rs")),
            (self.recovery(), include_str!("recovery/skipping.rs")),
            (self.recovery(), include_str!("recovery/replay.rs")),
            (self.recover, include_str!("recovery/stand_ins.rs")),
            (self.has("checks"), include_str!("recovery/first_error.rs")),
            (self.tree, include_str!("tree/builder.rs")),
            (self.tree, include_str!("tree/derivation.rs")),
            (self.tree, include_str!("tree/mended.rs")),
            (self.tree, include_str!("tree/nodes.rs")),
            (self.tree, include_str!("tree/debug.rs")),
            (self.tree, include_str!("tree/child_matcher.rs")),
            (self.noted_productions, include_str!("tree/notes.rs")),
            (self.tree, include_str!("tree/view_macros.rs")),
        ];
        files.into_iter().filter_map(|(is_used, file)| is_used.then_some(file))
    }
}
