//! Stands where a grammar's declarations would, so that the support code compiles as it is, with
//! every feature on. The grammar is `list = "(" list* ")"`.

#![allow(dead_code)]

#[path = "descent/actions.rs"]
mod actions;
#[path = "descent/condition_log.rs"]
mod answers;
#[path = "walk/nonassoc.rs"]
mod chains;
#[path = "recovery/checkpoints.rs"]
mod checkpoints;
#[path = "recovery/first_error.rs"]
mod checks;
#[path = "input/direct.rs"]
mod direct;
#[path = "recovery/edited_tokens.rs"]
mod edited;
#[path = "errors/parse_error.rs"]
mod error;
#[path = "walk/forks.rs"]
mod forks;
#[path = "descent/frames.rs"]
mod frames;
#[path = "recovery/indentation.rs"]
mod layout;
#[path = "input/lexeme.rs"]
mod lexeme;
#[path = "tree/mended.rs"]
mod mended_tree;
#[path = "descent/nesting.rs"]
mod nesting;
#[path = "descent/parser.rs"]
mod parser;
#[path = "input/preamble.rs"]
mod preamble;
#[path = "recovery/repair_ranking.rs"]
mod race;
#[path = "recovery/repair.rs"]
mod repair;
#[path = "recovery/repairer.rs"]
mod repairer;
#[path = "recovery/replay.rs"]
mod replay;
#[path = "recovery/reports.rs"]
mod reports;
#[path = "recovery/edit_ranges.rs"]
mod seams;
#[path = "tree/child_matcher.rs"]
mod selection;
#[path = "recovery/skipping.rs"]
mod skipping;
#[path = "errors/snippet.rs"]
mod snippet;
#[path = "recovery/stand_ins.rs"]
mod stand_ins;
#[path = "input/stream.rs"]
mod stream;
#[path = "recovery/distant_repairs.rs"]
mod suspects;
#[path = "walk/table.rs"]
mod table;
#[path = "input/tokens.rs"]
mod tokens;
#[path = "tree/nodes.rs"]
mod tree;
#[path = "tree/builder.rs"]
mod tree_builder;
#[path = "tree/debug.rs"]
mod tree_debug;
#[path = "walk/trials.rs"]
mod trials;
#[path = "walk/walker.rs"]
mod walker;

use self::{answers::*, checkpoints::*, checks::*, layout::*, race::*, reports::*, seams::*};
use self::{direct::*, edited::*, error::*, lexeme::*, nesting::*, parser::*, preamble::*};
use self::{repair::*, repairer::*, replay::*, snippet::*, table::*, tokens::*, tree::*};
use self::{tree_builder::*, trials::*, walker::*};
use super::Features;
use std::{boxed::Box, collections::VecDeque, fmt, ops::Range, string::String, vec::Vec};

type Input = str;
type ActionError = String;

const MAX_DEPTH: usize = 4;
const SHEBANG: &[u8] = b"#!";
const SET_WORDS: usize = 1;
const INPUT_IS_TEXT: bool = true;
const END_BYTE: u8 = 0xFF;
const WAITS_FOR_ACTIONS: bool = false;
const SKIPS_ARE_RUNS: bool = true;
const BRACKETS: &[(Tok, Tok)] = &[(Tok::Open, Tok::Close)];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    List,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tok {
    End,
    Open,
    Close,
    Invalid,
    Skipped,
    TooDeep,
}

impl Tok {
    fn fallback(self) -> Self {
        self
    }

    fn is(self, wanted: Self) -> bool {
        self == wanted
    }

    fn has_own_scanner(self) -> bool {
        true
    }
}

static TOKENS: &[TokenName] = &[
    TokenName { token: Tok::Open, name: "(", is_literal: true },
    TokenName { token: Tok::Close, name: ")", is_literal: true },
    TokenName { token: Tok::End, name: "end of input", is_literal: false },
];

pub struct Lexer<'input> {
    input: &'input str,
    refusals: usize,
    modes: Vec<usize>,
}

impl<'input> Lexer<'input> {
    fn new(input: &'input str) -> Self {
        Self { input, refusals: 0, modes: Vec::new() }
    }

    fn token(&mut self, at: usize) -> (Tok, usize) {
        match self.input.as_bytes().get(at) {
            None => (Tok::End, at),
            Some(b'(') => (Tok::Open, at + 1),
            Some(b')') => (Tok::Close, at + 1),
            Some(_) => (Tok::Invalid, at + 1),
        }
    }

    fn skip(&mut self, at: usize) -> usize {
        at
    }

    fn scan(&mut self, at: usize, token: Tok) -> Option<usize> {
        (self.token(at).0 == token).then_some(at + 1)
    }
}

const fn rule(shortest: usize, alternatives: &'static [Alternative]) -> Rule {
    Rule { alternatives, method: Method::OneToken, shortest, open_row: None }
}

const OPEN: Set = Set([1 << Tok::Open as usize]);
const CLOSE: Set = Set([1 << Tok::Close as usize]);
const LIST: &[Symbol] = &[
    Symbol::Token(Tok::Open),
    Symbol::Enter,
    Symbol::Rule(2),
    Symbol::Leave,
    Symbol::Token(Tok::Close),
];

static TABLE: &[Rule] = &[
    rule(0, &[alternative(OPEN, OPEN, false, &[Symbol::Rule(1)])]),
    rule(0, &[alternative(OPEN, OPEN, false, LIST)]),
    rule(
        1,
        &[
            alternative(OPEN, OPEN, false, &[Symbol::Rule(1), Symbol::Rule(2)]),
            alternative(Set::EMPTY, CLOSE, true, &[]),
        ],
    ),
];

static TRACES: &[&[&[Trace]]] = &[
    &[&[Trace::Part(1)]],
    &[&[Trace::Token, Trace::Whole(2), Trace::Token, Trace::Check(false)]],
    &[&[Trace::Whole(1), Trace::Part(2)], &[]],
];

#[test]
fn the_walk_finds_the_fault_and_all_that_could_stand_there() {
    let mut parser = Parser::over("(()?", LastEnd::default(), TABLE);
    assert_eq!(
        parser.error(0, &mut no_conditions).to_string(),
        "1:4: expected `(` or `)`, found `?`"
    );
}

#[test]
fn every_short_input_is_repaired_into_a_list_within_the_depth_limit() {
    for number in 0..3_usize.pow(8) {
        let input: String =
            (0..8).map(|place| ['(', ')', '?'][number / 3_usize.pow(place) % 3]).collect();
        let tokens = Edited::new(Some(&input), Lexed::new(&input));
        let replay = Replay::new(Repairer::new(tokens, TABLE, 0), &mut no_conditions);
        let kinds = (0..).map(|at| replay.repairer.tokens.get(at).kind);
        let mut depth = 0;
        let mut depths = Vec::new();
        for kind in kinds.take_while(|&kind| kind != Tok::End) {
            assert!(matches!(kind, Tok::Open | Tok::Close), "{input}");
            depth += if kind == Tok::Open { 1 } else { -1 };
            depths.push(depth);
        }
        assert_eq!(depths.pop(), Some(0), "{input}");
        assert!(depths.iter().all(|depth| (1..=5).contains(depth)), "{input}");
    }
}

#[test]
fn frames_come_back_in_reverse_past_those_kept_in_place() {
    let mut frames = frames::Frames::new();
    (0..10).for_each(|frame| frames.push(frame));
    assert!(std::iter::from_fn(|| frames.pop()).eq((0..10).rev()));
}

#[test]
fn a_parser_gets_only_the_code_of_its_features() {
    let plain = Features { built_in: true, direct: true, ..Features::default() };
    for word in ["Repairer", "Trials", "Stream", "answers", "Nesting", "// if"] {
        assert!(!plain.text().contains(word), "{word}");
    }
    assert!(Features { backtrack: true, ..plain }.text().contains("Trials"));
}
