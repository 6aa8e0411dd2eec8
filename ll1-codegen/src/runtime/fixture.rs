//! Stands where a grammar's declarations would, so that the support code compiles as it is, with
//! every feature on. The grammar is `list = "(" list* ")"`.

pub use std::{boxed::Box, collections::VecDeque, fmt, ops::Range, string::String, vec::Vec};

use super::*;

pub type Input = str;
pub type ActionError = String;

pub const MAX_DEPTH: usize = 4;
pub const MAX_STACK: usize = 1 << 16;
pub const SHEBANG: &[u8] = b"#!";
pub const SET_WORDS: usize = 1;
pub const INPUT_IS_TEXT: bool = true;
pub const END_BYTE: u8 = 0xFF;
pub const WAITS_FOR_ACTIONS: bool = false;
pub const SKIPS_ARE_RUNS: bool = true;
pub const BRACKETS: &[(Tok, Tok)] = &[(Tok::Open, Tok::Close)];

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
    pub fn fallback(self) -> Self {
        self
    }

    pub fn is(self, wanted: Self) -> bool {
        self == wanted
    }

    pub fn has_own_scanner(self) -> bool {
        true
    }
}

pub static TOKENS: &[TokenName] = &[
    TokenName { token: Tok::Open, name: "(", is_literal: true },
    TokenName { token: Tok::Close, name: ")", is_literal: true },
    TokenName { token: Tok::End, name: "end of input", is_literal: false },
];

pub struct Lexer<'input> {
    pub input: &'input str,
    pub refusals: usize,
    pub modes: Vec<usize>,
}

impl<'input> Lexer<'input> {
    pub fn new(input: &'input str) -> Self {
        Self { input, refusals: 0, modes: Vec::new() }
    }

    pub fn token(&mut self, at: usize) -> (Tok, usize) {
        match self.input.as_bytes().get(at) {
            None => (Tok::End, at),
            Some(b'(') => (Tok::Open, at + 1),
            Some(b')') => (Tok::Close, at + 1),
            Some(_) => (Tok::Invalid, at + 1),
        }
    }

    pub fn skip(&mut self, at: usize) -> usize {
        at
    }

    pub fn scan(&mut self, at: usize, token: Tok) -> Option<usize> {
        (self.token(at).0 == token).then_some(at + 1)
    }
}

const fn rule(shortest: usize, alternatives: &'static [Alternative<'static>]) -> Rule<'static> {
    Rule { alternatives, method: Method::OneToken, shortest, open_row: None, commits: false }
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

static TABLE: &[Rule<'static>] = &[
    rule(0, &[alternative(OPEN, OPEN, false, &[Symbol::Rule(1)])]),
    rule(0, &[alternative(OPEN, OPEN, false, LIST)]),
    rule(
        1,
        &[
            alternative(OPEN, OPEN, false, &[Symbol::Rule(1), Symbol::Rule(2)]),
            alternative(Set([0]), CLOSE, true, &[]),
        ],
    ),
];

pub static WRITTEN: Written<'static> = Written { productions: &[], cases: &[] };

pub static TRACES: &[&[&[Trace]]] = &[
    &[&[Trace::Part(1)]],
    &[&[Trace::Token, Trace::Whole(2), Trace::Token, Trace::Check(false)]],
    &[&[Trace::Whole(1), Trace::Part(2)], &[]],
];

#[test]
fn the_walk_finds_the_fault_and_all_that_could_stand_there() {
    let mut parser = Parser::over("(()?", LastEnd::START, TABLE);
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
    let mut frames = Frames::new();
    (0..10).for_each(|frame| frames.push(frame));
    assert!(std::iter::from_fn(|| frames.pop()).eq((0..10).rev()));
}
