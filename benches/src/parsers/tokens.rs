//! The logos lexers, which feed hand-written descent, lalrpop and lelwel alike.
//!
//! Tokens carry no text, which keeps them at one byte. lelwel's code needs variants called `EOF`
//! and `Error`.
#![expect(clippy::upper_case_acronyms)]

use logos::Logos;

/// The two JSON lexers must differ in nothing but what they do with blanks.
macro_rules! json_token {
    ($(#[$attribute:meta])* $name:ident { $($further:tt)* }) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq)]
        $(#[$attribute])*
        pub enum $name {
            #[token("{")]
            OpenBrace,
            #[token("}")]
            CloseBrace,
            #[token("[")]
            OpenBracket,
            #[token("]")]
            CloseBracket,
            #[token(",")]
            Comma,
            #[token(":")]
            Colon,
            #[token("true")]
            True,
            #[token("false")]
            False,
            #[token("null")]
            Null,
            #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
            String,
            #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
            Number,
            EOF,
            Error,
            $($further)*
        }
    };
}

json_token! { #[logos(skip r"[ \t\r\n]+")] JsonToken {} }
json_token! { LosslessJsonToken { #[regex(r"[ \t\r\n]+")] Blanks } }

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r" +")]
pub enum ArithmeticToken {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"[0-9]+")]
    Integer,
    EOF,
    Error,
}
