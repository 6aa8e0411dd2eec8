//! The [`grammar!`] macro: an LL(1) grammar in, a recursive-descent parser out.

use proc_macro::TokenStream;

/// Expands a grammar to a module with a function `parse_<name>` for each `pub` rule.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    ll1_codegen::expand(input.into()).into()
}
