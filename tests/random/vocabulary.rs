//! The token sets that random grammars are written over, and a naive lexer for them.

use crate::dice::Dice;
use crate::harness;
use std::ops::Range;

/// Every vocabulary has this many tokens, so that any grammar suits any of them.
pub const TOKEN_COUNT: usize = 12;
/// The kind of the lexeme after the last, and of text that is no token.
pub const END: usize = TOKEN_COUNT;
pub const INVALID: usize = TOKEN_COUNT + 1;

/// A regular expression, and the length of its longest match worked out by hand.
pub struct Pattern {
    regex: &'static str,
    length: fn(&str) -> usize,
    examples: &'static [&'static str],
}

pub enum Token {
    Literal(&'static str),
    /// A soft keyword, which falls back on the vocabulary's first token.
    Soft(&'static str),
    Matching(Pattern),
}

pub struct Vocabulary {
    tokens: [Token; TOKEN_COUNT],
    skips: &'static [Pattern],
    lexer: Lexer,
}

#[derive(Clone, Copy, PartialEq)]
enum Lexer {
    OneMode,
    /// No input enters the second mode, but it changes how the parser gets its tokens.
    UnusedMode,
    /// Token 1 enters the other of two modes, and token 3 goes back. Tokens 0 and 2 have each other's
    /// patterns in the second.
    SwappingModes,
    /// `harness::letters`.
    Outside,
}

#[derive(Clone)]
pub struct Lexeme {
    pub kind: usize,
    pub span: Range<usize>,
}

fn run(text: &str, is_member: impl Fn(char) -> bool) -> usize {
    text.find(|c| !is_member(c)).unwrap_or(text.len())
}

const WORD: Token = Token::Matching(Pattern {
    regex: "[a-z]+",
    length: |text| run(text, |c| c.is_ascii_lowercase()),
    examples: &["x", "i", "ifs", "inter", "a", "wordofmorethansixteenbytes"],
});
const NUMBER: Token = Token::Matching(Pattern {
    regex: "[0-9]+",
    length: |text| run(text, |c| c.is_ascii_digit()),
    examples: &["0", "42", "1234567", "12345678", "123456789"],
});
const QUOTED: Token = Token::Matching(Pattern {
    regex: "'[^']*'",
    length: |text| text.strip_prefix('\'').and_then(|it| it.find('\'')).map_or(0, |at| at + 2),
    examples: &["''", "'é'", "'a b, c d; e'"],
});
const BLANKS: Pattern = Pattern {
    regex: r"[ \n]+",
    length: |text| run(text, |c| c == ' ' || c == '\n'),
    examples: &[" ", " ", "  ", "\n", "\n       ", "\n                  "],
};
const COMMENT: Pattern = Pattern {
    regex: r"//[^\n]*",
    length: |text| if text.starts_with("//") { run(text, |c| c != '\n') } else { 0 },
    examples: &[" // é\n"],
};

use Token::{Literal as L, Soft};

/// The first byte settles every token.
pub static SETTLED: Vocabulary = Vocabulary {
    tokens: [
        WORD,
        NUMBER,
        QUOTED,
        L("("),
        L(")"),
        L(","),
        L(";"),
        L("+"),
        L("->"),
        L("NULL"),
        L("["),
        L("]"),
    ],
    skips: &[BLANKS],
    lexer: Lexer::OneMode,
};

const LETTERS: [Token; TOKEN_COUNT] = {
    let (mut tokens, mut kind) = ([const { L("") }; TOKEN_COUNT], 0);
    while kind < TOKEN_COUNT {
        tokens[kind] = L(harness::LETTERS[kind]);
        kind += 1;
    }
    tokens
};

/// Nothing is skipped.
pub static PACKED: Vocabulary = Vocabulary { tokens: LETTERS, skips: &[], lexer: Lexer::OneMode };

/// The same tokens from a lexer of the user's.
pub static OUTSIDE: Vocabulary = Vocabulary { tokens: LETTERS, skips: &[], lexer: Lexer::Outside };

/// What a word or a number is depends on the brackets before it.
pub static MODAL: Vocabulary = Vocabulary {
    tokens: [
        WORD,
        L("("),
        NUMBER,
        L(")"),
        L(","),
        L(";"),
        L("+"),
        L("-"),
        L("*"),
        L("="),
        L("["),
        L("]"),
    ],
    skips: &[BLANKS],
    lexer: Lexer::SwappingModes,
};

/// Keywords among names, and operators that begin each other or a comment.
pub static OVERLAPPING: Vocabulary = Vocabulary {
    tokens: [
        WORD,
        NUMBER,
        L("if"),
        L("in"),
        L("int"),
        L("="),
        L("=="),
        L("."),
        L("..."),
        L("/"),
        L("("),
        L(")"),
    ],
    skips: &[BLANKS, COMMENT],
    lexer: Lexer::OneMode,
};

/// With a second mode, the parser reads a stream of tokens instead of the text.
pub static STREAMED: Vocabulary = Vocabulary {
    tokens: [
        WORD,
        NUMBER,
        QUOTED,
        L("if"),
        L("<"),
        L("<="),
        L("{"),
        L("}"),
        L("("),
        L(")"),
        L(";"),
        L(","),
    ],
    skips: &[BLANKS, COMMENT],
    lexer: Lexer::UnusedMode,
};

pub static SOFT: Vocabulary = Vocabulary {
    tokens: [
        WORD,
        Soft("as"),
        Soft("of"),
        Soft("async"),
        NUMBER,
        L("if"),
        L("("),
        L(")"),
        L(","),
        L(";"),
        L("="),
        L("=>"),
    ],
    skips: &[BLANKS],
    lexer: Lexer::OneMode,
};

impl Vocabulary {
    pub fn is_literal(&self, kind: usize) -> bool {
        !matches!(self.tokens[kind], Token::Matching(_))
    }

    pub fn has_soft_keywords(&self) -> bool {
        self.tokens.iter().any(|token| matches!(token, Token::Soft(_)))
    }

    pub fn declarations(&self) -> String {
        let in_order: Vec<_> = (0..TOKEN_COUNT).collect();
        let switching = |kinds: &[usize], other| {
            let declared = self.mode(kinds).replace("token T3 ", "#[pop] token T3 ");
            declared.replace("token T1 ", &format!("#[push({other})] token T1 "))
        };
        match self.lexer {
            Lexer::OneMode => self.mode(&in_order),
            Lexer::UnusedMode => {
                self.mode(&in_order)
                    + "#[push(raw)] token OPEN = \"`\";\nmode raw { #[pop] token CLOSE = \"~\"; }\n"
            }
            Lexer::SwappingModes => {
                let swapped = switching(&[&[2, 1, 0], &in_order[3..]].concat(), "default");
                format!("{}mode swapped {{\n{swapped}}}\n", switching(&in_order, "swapped"))
            }
            Lexer::Outside => {
                let token = |(kind, text)| {
                    format!(
                        "token T{kind} {text:?}: &'input str = crate::harness::Letter({kind}, text);\n"
                    )
                };
                let tokens: String = harness::LETTERS.iter().enumerate().map(token).collect();
                format!("type Token = crate::harness::Letter<'input>;\n{tokens}")
            }
        }
    }

    /// Declares the skips, and the tokens as these kinds.
    fn mode(&self, kinds: &[usize]) -> String {
        let skips = self.skips.iter().map(|skip| format!("skip r\"{}\";\n", skip.regex));
        let tokens = kinds.iter().zip(&self.tokens).map(|(kind, token)| match token {
            Token::Literal(text) => format!("token T{kind} = \"{text}\";\n"),
            Token::Soft(text) => format!("#[soft] token T{kind} = \"{text}\";\n"),
            Token::Matching(pattern) => format!("token T{kind} = r\"{}\";\n", pattern.regex),
        });
        skips.chain(tokens).collect()
    }

    /// Then the parser never sees the text, and so has no tree and no `$x`.
    pub fn is_outside(&self) -> bool {
        self.lexer == Lexer::Outside
    }

    /// Turns kinds as the default mode has them into those that their modes give, and back.
    pub fn through_modes(&self, kinds: &[usize]) -> Vec<usize> {
        let mut depth = 0_usize;
        let in_mode = |&kind: &usize| {
            depth = (depth + usize::from(kind == 1)).saturating_sub(usize::from(kind == 3));
            let is_swapped = self.lexer == Lexer::SwappingModes && depth % 2 == 1;
            if is_swapped && matches!(kind, 0 | 2) { 2 - kind } else { kind }
        };
        kinds.iter().map(in_mode).collect()
    }

    /// As an error's `expected()` gives it.
    pub fn display_name(&self, kind: usize) -> String {
        match self.tokens.get(kind) {
            Some(Token::Literal(text) | Token::Soft(text)) => (*text).to_owned(),
            Some(Token::Matching(_)) => format!("T{kind}"),
            None => "end of input".to_owned(),
        }
    }

    pub fn fallback(&self, kind: usize) -> Option<usize> {
        matches!(self.tokens.get(kind), Some(Token::Soft(_))).then_some(0)
    }

    /// Whether a lexeme of `kind` can stand where `wanted` is written.
    pub fn counts_as(&self, kind: usize, wanted: usize) -> bool {
        kind == wanted || self.fallback(kind) == Some(wanted)
    }

    pub fn example(&self, kind: usize, dice: &mut Dice) -> &'static str {
        match self.tokens.get(kind) {
            Some(Token::Literal(text) | Token::Soft(text)) => text,
            Some(Token::Matching(pattern)) => dice.pick(pattern.examples),
            None => dice.pick(&["@", "ü"]),
        }
    }

    pub fn gap(&self, dice: &mut Dice) -> &'static str {
        let skip = self.skips.get(usize::from(self.skips.len() > 1 && dice.one_in(8)));
        skip.map_or("", |skip| dice.pick(skip.examples))
    }

    /// The longest match at each place, a literal winning a tie. The last lexeme is `END`.
    pub fn lex(&self, text: &str) -> Vec<Lexeme> {
        let (mut lexemes, mut at) = (Vec::new(), 0);
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            let tokens = self.tokens.iter().enumerate().map(|(kind, token)| match token {
                Token::Matching(pattern) => ((pattern.length)(rest), false, Some(kind)),
                Token::Literal(it) | Token::Soft(it) => {
                    (if rest.starts_with(it) { it.len() } else { 0 }, true, Some(kind))
                }
            });
            let skips = self.skips.iter().map(|skip| ((skip.length)(rest), false, None));
            let best = tokens.chain(skips).max().filter(|&(length, ..)| length > 0);
            let (length, _, kind) = best.unwrap_or((first.len_utf8(), false, Some(INVALID)));
            lexemes.extend(kind.map(|kind| Lexeme { kind, span: at..at + length }));
            at += length;
        }
        lexemes.push(Lexeme { kind: END, span: at..at });
        let kinds = self.through_modes(&Vec::from_iter(lexemes.iter().map(|it| it.kind)));
        lexemes.into_iter().zip(kinds).map(|(lexeme, kind)| Lexeme { kind, ..lexeme }).collect()
    }
}
