//! What stands round a fragment, and could take a part of it.

use super::shape::{Shape, is_braces, is_fragment, starts_with};
use crate::read::node::{Node, NodeKind};
use proc_macro2::{Delimiter, Spacing};

/// What a run of nodes stands in.
#[derive(Clone, Copy, Default)]
pub(super) struct Setting {
    /// The innermost one whose arguments it is in.
    pub enclosing_macro: Option<Macro>,
    /// Parentheses or square brackets, where no statement starts.
    pub is_list: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Macro {
    /// One of std's that take whole expressions, and print them as they are written.
    Quoting,
    /// It may take a fragment for one token, or put it beside an operator.
    Other,
}

/// The neighbours of a node.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub before: &'a [Node],
    pub after: &'a [Node],
    pub setting: Setting,
}

impl<'a> Site<'a> {
    /// The macro whose arguments the node is. In `if !(..)`, the word is a keyword.
    pub fn macro_name(self) -> Option<&'a str> {
        let [.., name, bang] = self.before else { return None };
        let is_name =
            |word: &&str| !matches!(*word, "if" | "while" | "match" | "return" | "break" | "in");
        name.word().filter(is_name).filter(|_| bang.is_punct('!'))
    }

    /// Whether nothing on either side could take a part of it as an operand.
    pub fn is_alone(self) -> bool {
        let is_first = match self.before {
            [] => true,
            [.., equals, arrow] if equals.is_joint('=') && arrow.is_punct('>') => true,
            [.., other, last]
                if matches!(other.kind, NodeKind::Punct(_, Spacing::Joint))
                    && last.is_punct('=') =>
            {
                false
            }
            [.., last] => ",;=:".chars().any(|mark| last.is_punct(mark)),
        };
        is_first && self.after.first().is_none_or(|next| next.is_punct(',') || next.is_punct(';'))
    }

    pub fn starts_statement(self) -> bool {
        let ends_one = |last: &Node| last.is_punct(';') || is_braces(last) || is_fragment(last);
        !self.setting.is_list && self.before.last().is_none_or(ends_one)
    }

    /// As a fragment, a statement needs no `;` before the next one.
    pub fn needs_semicolon(self, shape: Shape) -> bool {
        let starts_next = |next: &Node| {
            is_fragment(next)
                || next.word().is_some_and(|word| !matches!(word, "as" | "if" | "else" | "in"))
        };
        let next = self.after.first();
        self.setting.enclosing_macro.is_none()
            && self.starts_statement()
            && match shape {
                Shape::Let => !next.is_some_and(|next| next.is_punct(';')),
                Shape::Tight | Shape::Assignment | Shape::Loose => next.is_some_and(starts_next),
                _ => false,
            }
    }

    pub fn is_before_postfix(self) -> bool {
        let is_call_or_index = |next: &Node| {
            [Delimiter::Parenthesis, Delimiter::Bracket].iter().any(|&it| next.inside(it).is_some())
        };
        starts_with(self.after, "?")
            || starts_with(self.after, ".") && !starts_with(self.after, "..")
            || self.after.first().is_some_and(is_call_or_index)
    }

    /// `$path { .. }`, `$path(..)` or `$path::item`.
    pub fn is_before_fields(self) -> bool {
        starts_with(self.after, "::")
            || self.after.first().is_some_and(|next| {
                is_braces(next) || next.inside(Delimiter::Parenthesis).is_some()
            })
    }
}
