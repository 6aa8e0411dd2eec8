//! From text to tokens and back.

use super::plain::terminal_name;
use ll1_core::parse::{Scanner, Token};
use ll1_core::{TerminalId, TerminalSet};
use ll1_lexer::{Lexer, StopKind};
use ll1_model::{Grammar, Lexing};
use std::collections::HashSet;
use std::ops::Range;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The most tokens of a sentence whose gaps are tried one by one.
const MAX_FITTED_TOKENS: usize = 300;

/// The tokens of a grammar, and its built-in lexer.
pub struct Vocabulary {
    /// `None` if the user brings one, or if a pattern is wrong.
    lexer: Option<Lexer>,
    has_outside_lexer: bool,
    has_byte_input: bool,
    shebang: Option<Vec<u8>>,
    /// Each token as a rule refers to it, and as a plain grammar names it.
    names: Vec<[String; 2]>,
    /// Each token as a parse error shows it, in the order that one lists them.
    shown: Vec<(TerminalId, String)>,
}

/// Where and why lexing stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LexError {
    /// The cause.
    pub kind: LexErrorKind,
    /// The text that was being tried.
    pub bytes: Range<usize>,
}

/// The cause of a [`LexError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexErrorKind {
    /// No pattern matches.
    Invalid,
    /// Too many lexer modes are open.
    TooDeep,
    /// The pattern has a `#[scan]` function, which only compiled code can call.
    NeedsScan,
    /// The grammar has no built-in lexer, or its patterns are wrong.
    NoLexer,
}

impl Vocabulary {
    pub(super) fn new(grammar: &Grammar, lexer: Option<Lexer>) -> Self {
        let names = grammar.tokens.iter().map(|it| [it.written.clone(), terminal_name(it).into()]);
        let has_outside_lexer = matches!(grammar.lexing, Lexing::Outside(_));
        let mut tokens: Vec<_> = grammar.terminals().collect();
        tokens.sort_by_key(|(_, token)| !token.is_literal);
        let shown = tokens.into_iter().map(|(id, token)| {
            let quote = if token.is_literal { "`" } else { "" };
            (id, format!("{quote}{}{quote}", token.display))
        });
        let shown = shown.chain([(TerminalId::END, "end of input".into())]).collect();
        let shebang = grammar.shebang.clone();
        Self {
            lexer,
            has_outside_lexer,
            has_byte_input: grammar.bytes,
            shebang,
            names: names.collect(),
            shown,
        }
    }

    /// These tokens as the generated parser's errors list them: literals in backticks, then
    /// display names, then the end of input.
    pub fn describe(&self, tokens: &TerminalSet) -> Vec<String> {
        let mut seen = HashSet::new();
        let listed =
            self.shown.iter().filter(|(id, name)| tokens.contains(*id) && seen.insert(name));
        listed.map(|(_, name)| name.clone()).collect()
    }

    /// Whether the grammar has `type Token = ..;`, so that only compiled code can lex its input.
    pub fn has_outside_lexer(&self) -> bool {
        self.has_outside_lexer
    }

    /// The tokens that the generated lexer would find, without the skipped text.
    ///
    /// # Errors
    ///
    /// See [`LexErrorKind`].
    pub fn tokenize(&self, input: &[u8]) -> Result<Vec<Token>, LexError> {
        self.pieces(input).collect()
    }

    /// The same one by one. As the generated lexer does, it goes on past text that is no token.
    pub fn pieces<'a>(
        &'a self,
        input: &'a [u8],
    ) -> impl Iterator<Item = Result<Token, LexError>> + 'a {
        let first = self.preamble_length(input);
        let shift = move |range: Range<usize>| range.start + first..range.end + first;
        let no_lexer = LexError { kind: LexErrorKind::NoLexer, bytes: 0..0 };
        let found = self.lexer.iter().flat_map(move |lexer| lexer.pieces(&input[first..]));
        let found = found.map(move |piece| match piece {
            Ok(lexeme) => Ok(Token { terminal: lexeme.token, bytes: shift(lexeme.range) }),
            Err(stop) => {
                let kind = match stop.kind {
                    StopKind::Invalid => LexErrorKind::Invalid,
                    StopKind::NeedsScan(_) => LexErrorKind::NeedsScan,
                    StopKind::TooDeep => LexErrorKind::TooDeep,
                };
                Err(LexError { kind, bytes: shift(stop.range) })
            }
        });
        found.chain(self.lexer.is_none().then_some(Err(no_lexer)))
    }

    /// The length of any byte-order mark and `#![shebang]` line. In byte input, the bytes of a mark
    /// may be a token's.
    fn preamble_length(&self, input: &[u8]) -> usize {
        let begins_invalid = |lexer: &Lexer| {
            let first = lexer.pieces(input).next();
            matches!(first, Some(Err(stop)) if stop.kind == StopKind::Invalid && stop.range.start == 0)
        };
        let is_mark =
            |_: &&[u8]| !self.has_byte_input || self.lexer.as_ref().is_some_and(begins_invalid);
        let text = input.strip_prefix(BYTE_ORDER_MARK).filter(is_mark).unwrap_or(input);
        if self.shebang.as_ref().is_some_and(|start| text.starts_with(start)) {
            return input.iter().position(|&byte| byte == b'\n').map_or(input.len(), |end| end + 1);
        }
        input.len() - text.len()
    }

    /// A scanner for the names of tokens, in which a literal may stand with or without its quotes.
    pub fn scanner_of_names(&self) -> Scanner {
        let names = |form: usize| {
            let ids = (1..).map(TerminalId::new);
            self.names.iter().map(move |names| names[form].as_str()).zip(ids)
        };
        Scanner::from_names(names(0).chain(names(1)))
    }

    /// The tokens as rules refer to them, with spaces between them.
    pub fn spell_names(&self, terminals: &[TerminalId]) -> String {
        let names = terminals.iter().map(|id| self.names[id.index() - 1][0].as_str());
        names.collect::<Vec<_>>().join(" ")
    }

    /// Made-up text that has exactly these tokens, if one is found. `choose(n)` picks from `0..n`.
    pub fn spell(
        &self,
        terminals: &[TerminalId],
        choose: &mut dyn FnMut(usize) -> usize,
    ) -> Option<Vec<u8>> {
        let lexer = self.lexer.as_ref()?;
        let gap = lexer.skipped_example(&mut |_| 0).unwrap_or_default();
        let has_tokens = |text: &[u8], wanted: &[TerminalId]| {
            let found = lexer.tokenize(text);
            found.stop.is_none() && found.tokens.iter().map(|it| &it.token).eq(wanted)
        };
        let words: Vec<_> = terminals.iter().map(|&id| lexer.example(id, choose)).collect();
        let uniform = [words.join(&gap[..]), words.concat()];
        if let Some(text) = uniform.into_iter().find(|text| has_tokens(text, terminals)) {
            return Some(text);
        }
        // With modes, a gap is skipped in some places and is a token in others. Finding out which
        // takes quadratic time, so it is kept for short sentences.
        let mut text = Vec::new();
        for (index, word) in words.iter().enumerate().take(MAX_FITTED_TOKENS) {
            let gaps = [if index > 0 { &gap[..] } else { &[] }, &[]];
            let mut longer = gaps.into_iter().map(|gap| [&text[..], gap, word].concat());
            text = longer.find(|text| has_tokens(text, &terminals[..=index]))?;
        }
        has_tokens(&text, terminals).then_some(text)
    }
}
