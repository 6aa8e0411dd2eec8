//! The passes from a resolved grammar to Rust.

use crate::diagnostic::Diagnostic;
use crate::model::Grammar;
use proc_macro2::TokenStream;

/// A parser, ready to be handed to rustc or printed.
pub(crate) struct Parser {
    pub tokens: TokenStream,
}

/// Adds every fault to `diagnostics`, and gives a parser if none of them is an error.
pub(crate) fn compile(_grammar: &Grammar, _diagnostics: &mut Vec<Diagnostic>) -> Option<Parser> {
    None
}
