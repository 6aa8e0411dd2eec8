//! The [`grammar!`] macro: an LL(1) grammar in, a recursive-descent parser out.

use proc_macro::TokenStream;

/// Expands a grammar to a module with a function `parse_<name>` for each `pub` rule.
///
/// ```
/// ll1_macros::grammar! {
///     pub mod sums {
///         skip r"\s+";
///         token NUM "number" = r"[0-9]+";
///
///         pub rule sum -> i64 = terms:term ++ "+" { terms.iter().sum() };
///
///         rule term -> i64
///             = n:NUM {? n.parse() }
///             | "(" s:sum ")" { s };
///     }
/// }
///
/// assert_eq!(sums::parse_sum("1 + (2 + 3)").unwrap(), 6);
/// let error = sums::parse_sum("1 + +").unwrap_err();
/// assert_eq!(error.to_string(), "1:5: expected `(` or number, found `+`");
/// ```
///
/// `grammar! { pub mod sums = "src/sums.ll1"; }` reads the inside of the braces from a file, whose
/// path starts at the crate's `Cargo.toml`. Editing the file rebuilds the crate.
///
/// Everything that is wrong with a grammar is a compile error. Its warnings, such as for an unused
/// rule, arrive as `deprecated` warnings, the only kind that a macro can raise on stable Rust.
///
/// The generated code needs only `core` and `alloc`, and no crate at run time.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    ll1_codegen::expand(input.into()).into()
}
