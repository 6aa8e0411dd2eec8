//! What the emitter takes and gives.

use ll1_decide::{Decided, Plan, SoftKeyword};
use ll1_lexer::Lexer;
use proc_macro2::{Ident, TokenStream};

/// Where the generated code is going.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    /// Straight to rustc.
    Macro,
    /// To a file, where `#[doc = "ll1:comment .."]` is printed as an ordinary comment.
    #[cfg(feature = "build")]
    Text,
}

/// A parser, ready to be handed to rustc or printed.
pub(crate) struct Parser {
    pub tokens: TokenStream,
    /// The module after `tokens`, which holds `support_text`.
    pub support_module: Ident,
    /// Formatted Rust, with its comments.
    pub support_text: String,
}

/// A grammar without errors. Emitting it cannot fail.
pub(crate) struct Checked<'g> {
    /// `None` if the user brings one.
    pub lexer: Option<Lexer>,
    pub soft_keywords: Vec<SoftKeyword>,
    pub plan: Plan<'g>,
    /// What the functions of `parse_*_recovering` are made from, if the grammar asks for them.
    pub recovering: Option<Decided<'g>>,
    /// The same for `parse_*_tree`, if functions can build the tree.
    pub tree: Option<Decided<'g>>,
}
