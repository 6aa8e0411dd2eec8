//! Token sets for tests, built without the front end.

use crate::Lexer;
use ll1_core::TerminalId;
use ll1_model::{Diagnostic, Place};
use ll1_model::{Grammar, Lexing, Mode, ModeChange, Pattern, PatternText, Token};
use proc_macro2::Span;
use quote::format_ident;

/// Tokens are named `T1`, `T2` and so on, and the `n`th pattern's place starts at byte `n`.
#[derive(Clone)]
pub struct Tokens {
    pub grammar: Grammar,
    pattern_count: usize,
}

pub fn text() -> Tokens {
    let grammar = Grammar {
        uses: Vec::new(),
        user_identifiers: Default::default(),
        max_depth: 24,
        max_stack: None,
        shebang: None,
        bytes: false,
        tree: false,
        error_type: None,
        contexts: Vec::new(),
        lifetimes: Vec::new(),
        tokens: Vec::new(),
        lexing: Lexing::BuiltIn(Vec::new()),
        rules: Vec::new(),
        new_attribute: place(0),
    };
    Tokens { grammar, pattern_count: 0 }.mode("default")
}

pub fn bytes() -> Tokens {
    let mut tokens = text();
    tokens.grammar.bytes = true;
    tokens
}

fn place(start: usize) -> Place {
    Place::in_file(ll1_model::source::FileId::MAIN, start..start + 1, Span::call_site())
}

impl Tokens {
    /// Starts a mode, which takes the patterns that follow.
    pub fn mode(mut self, name: &str) -> Self {
        self.modes().push(Mode { name: name.into(), patterns: Vec::new() });
        self
    }

    pub fn regex(self, source: &str) -> Self {
        self.token(PatternText::Regex(source.into()))
    }

    pub fn literal(self, text: impl AsRef<[u8]>) -> Self {
        self.token(PatternText::Literal { bytes: text.as_ref().into(), ignore_case: false })
    }

    /// One literal for each word.
    pub fn literals(self, words: &str) -> Self {
        words.split_whitespace().fold(self, Self::literal)
    }

    pub fn any_case(self, text: &str) -> Self {
        self.token(PatternText::Literal { bytes: text.into(), ignore_case: true })
    }

    pub fn skip(self, source: &str) -> Self {
        self.pattern(None, PatternText::Regex(source.into()))
    }

    pub fn priority(self, priority: i64) -> Self {
        self.with_last(|pattern| pattern.priority = priority)
    }

    pub fn scan(self, function: &str) -> Self {
        self.with_last(|pattern| pattern.scan = Some(function.parse().unwrap()))
    }

    pub fn push(self, mode: usize) -> Self {
        self.with_last(|pattern| pattern.mode_change = Some(ModeChange::Push(mode)))
    }

    pub fn pop(self) -> Self {
        self.with_last(|pattern| pattern.mode_change = Some(ModeChange::Pop))
    }

    pub fn soft(mut self) -> Self {
        self.grammar.tokens.last_mut().unwrap().soft = true;
        self
    }

    pub fn try_build(&self) -> Result<Lexer, Vec<Diagnostic>> {
        let Lexing::BuiltIn(modes) = &self.grammar.lexing else { unreachable!() };
        let mut diagnostics = Vec::new();
        let lexer = crate::build(&self.grammar, modes, &mut diagnostics);
        assert_eq!(lexer.is_some(), diagnostics.is_empty());
        lexer.ok_or(diagnostics)
    }

    pub fn build(&self) -> Lexer {
        self.try_build().unwrap()
    }

    fn token(mut self, text: PatternText) -> Self {
        let number = self.grammar.tokens.len() + 1;
        self.grammar.tokens.push(Token {
            written: format!("T{number}"),
            display: format!("T{number}"),
            is_literal: false,
            variant: format_ident!("T{number}"),
            soft: false,
            place: place(self.pattern_count + 1),
        });
        self.pattern(Some(TerminalId::new(number)), text)
    }

    fn pattern(mut self, token: Option<TerminalId>, text: PatternText) -> Self {
        self.pattern_count += 1;
        let place = place(self.pattern_count);
        let pattern = Pattern { token, text, priority: 0, scan: None, mode_change: None, place };
        self.modes().last_mut().unwrap().patterns.push(pattern);
        self
    }

    fn with_last(mut self, change: impl FnOnce(&mut Pattern)) -> Self {
        change(self.modes().last_mut().unwrap().patterns.last_mut().unwrap());
        self
    }

    fn modes(&mut self) -> &mut Vec<Mode> {
        let Lexing::BuiltIn(modes) = &mut self.grammar.lexing else { unreachable!() };
        modes
    }
}

/// A small seeded generator (xorshift).
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self((seed + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 32) as usize % count
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
