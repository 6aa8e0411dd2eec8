//! The `#[when]` conditions that can be evaluated without Rust: those that only look at tokens, as
//! `peek!(1, ":") && peek!(0) != "case"` does.

use super::host::Tok;
use ll1_core::TerminalId;
use ll1_model::{Condition, Peek};
use proc_macro2::TokenStream;
use syn::{BinOp, Expr, Lit, UnOp};

pub(crate) enum Test {
    Constant(bool),
    /// The token this far after the next is one of these, or has this text.
    Is(usize, Vec<TerminalId>),
    Spells(usize, Vec<u8>),
    Not(Box<Test>),
    And(Box<[Test; 2]>),
    Or(Box<[Test; 2]>),
}

impl Test {
    /// `None` if it takes Rust to tell.
    pub fn read(condition: &Condition) -> Option<Self> {
        Self::of(&syn::parse2(condition.code.tokens.clone()).ok()?, &condition.peeks)
    }

    fn of(expression: &Expr, peeks: &[Peek]) -> Option<Self> {
        let inner = |expression| Self::of(expression, peeks);
        Some(match expression {
            Expr::Lit(syn::ExprLit { lit: Lit::Bool(it), .. }) => Self::Constant(it.value),
            Expr::Paren(it) => inner(&it.expr)?,
            Expr::Unary(it) if matches!(it.op, UnOp::Not(_)) => Self::Not(inner(&it.expr)?.into()),
            Expr::Binary(syn::ExprBinary { left, op, right, .. }) => {
                let spells =
                    || spelling(left, right, peeks).or_else(|| spelling(right, left, peeks));
                match op {
                    BinOp::And(_) => Self::And([inner(left)?, inner(right)?].into()),
                    BinOp::Or(_) => Self::Or([inner(left)?, inner(right)?].into()),
                    BinOp::Eq(_) => spells()?,
                    BinOp::Ne(_) => Self::Not(spells()?.into()),
                    _ => return None,
                }
            }
            _ => {
                let (distance, one_of) = peek(expression, peeks)?;
                Self::Is(distance, one_of.clone()?)
            }
        })
    }

    pub fn needs_text(&self) -> bool {
        match self {
            Self::Constant(_) | Self::Is(..) => false,
            Self::Spells(..) => true,
            Self::Not(inner) => inner.needs_text(),
            Self::And(both) | Self::Or(both) => both.iter().any(Self::needs_text),
        }
    }

    /// `tokens` and `texts` begin with the next token.
    pub fn holds(&self, tokens: &[Tok], texts: &[&[u8]]) -> bool {
        match self {
            Self::Constant(value) => *value,
            Self::Is(distance, one_of) => tokens
                .get(*distance)
                .is_some_and(|it| one_of.iter().any(|&id| it.is(Tok::plain(id)))),
            Self::Spells(distance, text) => texts.get(*distance).copied().unwrap_or(&[]) == text,
            Self::Not(inner) => !inner.holds(tokens, texts),
            Self::And(both) => both.iter().all(|it| it.holds(tokens, texts)),
            Self::Or(both) => both.iter().any(|it| it.holds(tokens, texts)),
        }
    }
}

fn spelling(peeked: &Expr, literal: &Expr, peeks: &[Peek]) -> Option<Test> {
    let (distance, None) = peek(peeked, peeks)? else { return None };
    let text = match literal {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(it), .. }) => it.value().into_bytes(),
        Expr::Lit(syn::ExprLit { lit: Lit::ByteStr(it), .. }) => it.value(),
        _ => return None,
    };
    Some(Test::Spells(distance, text))
}

/// The distance and the tokens of a `peek!` whose distance is a literal.
fn peek<'p>(call: &Expr, peeks: &'p [Peek]) -> Option<(usize, &'p Option<Vec<TerminalId>>)> {
    let Expr::Macro(syn::ExprMacro { mac, .. }) = call else { return None };
    let peek = peeks.get(number(&mac.tokens).filter(|_| mac.path.is_ident("peek"))?)?;
    Some((number(&peek.distance)?, &peek.one_of))
}

fn number(tokens: &TokenStream) -> Option<usize> {
    syn::parse2::<syn::LitInt>(tokens.clone()).ok()?.base10_parse().ok()
}
