//! The passes from a resolved grammar to Rust.

use crate::diagnostic::Diagnostic;
use crate::model::Grammar;
use proc_macro2::{Ident, TokenStream};

/// Where the generated code is going.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    /// Straight to rustc.
    Macro,
    /// To a file, where `#[doc = "ll1:comment .."]` is printed as an ordinary comment.
    Text,
}

/// A parser, ready to be handed to rustc or printed.
pub(crate) struct Parser {
    pub tokens: TokenStream,
    /// The module after `tokens`, which holds `support_text` and then `support_tokens`.
    pub support_module: Ident,
    /// Formatted Rust, with its comments.
    pub support_text: String,
    pub support_tokens: TokenStream,
}

/// Adds every fault to `diagnostics`, and gives a parser if none of them is an error.
pub(crate) fn compile(
    _grammar: &Grammar,
    _target: Target,
    _diagnostics: &mut Vec<Diagnostic>,
) -> Option<Parser> {
    None
}
