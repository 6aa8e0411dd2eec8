//! Lua's tokens alone, from ll1 and from logos.

use super::literals;
use logos::{FilterResult, Lexer, Logos};
use std::ops::Range;

/// A hash of each token's kind and span. It makes both lexers work all three out, and shows that
/// they agree, without the cost of storing tokens.
#[derive(Default, PartialEq)]
pub struct Digest(usize);

impl Digest {
    #[inline]
    fn add(&mut self, token: Token, span: Range<usize>) {
        self.0 = self.0.rotate_left(7).wrapping_add(token as usize + span.start + (span.end << 8));
    }
}

impl Extend<(Token, Range<usize>)> for Digest {
    #[inline]
    fn extend<Tokens: IntoIterator<Item = (Token, Range<usize>)>>(&mut self, tokens: Tokens) {
        tokens.into_iter().for_each(|(token, span)| self.add(token, span));
    }
}

pub fn ll1_tokens(input: &str) -> Option<Digest> {
    lexer::parse_tokens(input.as_bytes()).ok()
}

pub fn logos_tokens(input: &str) -> Option<Digest> {
    let mut digest = Digest::default();
    for (token, span) in Token::lexer(input.as_bytes()).spanned() {
        digest.add(token.ok()?, span);
    }
    Some(digest)
}

// Defines `grammar_with_lua_tokens!`, which holds the declarations of the example's grammar.
include!(concat!(env!("OUT_DIR"), "/lua_tokens.rs"));

/// Defines both lexers from one list of keywords and operators.
macro_rules! lexers {
    ($($name:ident = $text:tt,)*) => {
        grammar_with_lua_tokens! {
            use super::{Digest, Token, literals};

            pub rule tokens -> Digest = #[collect(Digest)] (@any_token)*;

            rule any_token -> Token
                = NAME { Token::Name }
                | NUMERAL { Token::Numeral }
                | SHORT_STRING { Token::ShortString }
                | LONG_STRING { Token::LongString }
                $(| $text { Token::$name })*;
        }

        #[derive(Logos, Clone, Copy)]
        #[logos(utf8 = false)]
        #[logos(skip br"[ \t\r\n\v\f]+")]
        #[logos(skip(br"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?", allow_greedy = true))]
        #[logos(subpattern decimal = br"\.?[0-9]([0-9a-fA-F.]|[eE][+-])*")]
        #[logos(subpattern hexadecimal = br"0[xX]([0-9a-fA-F.]|[pP][+-]?)*")]
        #[logos(subpattern escape = br"\\(z\s*|\r\n|\n\r|(?s:.))")]
        pub enum Token {
            #[regex(br"[A-Za-z_][A-Za-z0-9_]*", priority = 1)]
            Name,
            #[regex(br"((?&decimal)|(?&hexadecimal))([g-zG-Z_]\w*)?")]
            Numeral,
            #[regex(br#""([^"\\\r\n]|(?&escape))*"|'([^'\\\r\n]|(?&escape))*'"#)]
            ShortString,
            #[regex(br"\[=*\[", pass_long_bracket)]
            #[regex(br"--\[=*\[", skip_long_comment)]
            LongString,
            $(#[token($text)] $name,)*
        }
    };
}

lexers! {
    And = "and", Break = "break", Do = "do", Else = "else", Elseif = "elseif", End = "end",
    False = "false", For = "for", Function = "function", Goto = "goto", If = "if", In = "in",
    Local = "local", Nil = "nil", Not = "not", Or = "or", Repeat = "repeat", Return = "return",
    Then = "then", True = "true", Until = "until", While = "while",

    Plus = "+", Minus = "-", Star = "*", Slash = "/", TwoSlashes = "//", Percent = "%",
    Caret = "^", Hash = "#", Ampersand = "&", Tilde = "~", Bar = "|", ShiftLeft = "<<",
    ShiftRight = ">>", Equal = "==", NotEqual = "~=", AtMost = "<=", AtLeast = ">=", Less = "<",
    Greater = ">", Assign = "=",

    OpenParen = "(", CloseParen = ")", OpenBrace = "{", CloseBrace = "}", OpenBracket = "[",
    CloseBracket = "]", Semicolon = ";", Colon = ":", TwoColons = "::", Comma = ",", Dot = ".",
    TwoDots = "..", ThreeDots = "...",
}

/// Finds the closing bracket with the same function as ll1's lexer.
fn pass_long_bracket(lexer: &mut Lexer<'_, Token>) -> bool {
    let length = literals::long_bracket_end(lexer.slice(), lexer.remainder());
    length.map(|length| lexer.bump(length)).is_some()
}

fn skip_long_comment(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), ()> {
    if pass_long_bracket(lexer) { FilterResult::Skip } else { FilterResult::Error(()) }
}
