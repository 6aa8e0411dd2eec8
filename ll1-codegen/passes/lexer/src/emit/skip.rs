//! The `skip` method, which runs after every token and so keeps its inlined part small.
//!
//! Mostly there is nothing to skip, or one blank. A longer stretch is indentation, in which one byte
//! repeats. Anything else, such as a comment, is rare enough to go through `token`.

use super::{ModeEmitter, literals};
use crate::plan::Skipping;
use crate::ranges::Ranges;
use proc_macro2::TokenStream;
use quote::quote;

/// With more tokens than this, `skip` is called from too many places to copy a loop into each.
const MAX_TOKENS_TO_INLINE_BLANKS: usize = 32;

impl ModeEmitter<'_> {
    pub(super) fn skip(&mut self) -> TokenStream {
        let Skipping { first_bytes, blanks } = &self.plan.skipping;
        let signature = quote! {
            /// The end of any skipped text at `at`.
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn skip
        };
        if first_bytes.is_empty() {
            return quote!(#signature(&mut self, at: usize) -> usize { at });
        }
        let bytes = self.bytes();
        let pass_blanks = (!blanks.is_empty()).then(|| self.pass_blanks(blanks));
        if first_bytes == blanks {
            return quote! {
                #signature(&mut self, mut at: usize) -> usize {
                    let bytes = #bytes;
                    if is_blank(bytes, at) { #pass_blanks }
                    at
                }
            };
        }
        self.module.items.extend(byte_test(&quote!(may_skip), first_bytes));
        let binding = if blanks.is_empty() { quote!(at) } else { quote!(mut at) };
        let first_blanks = pass_blanks.as_ref().map(|pass_blanks| {
            quote! {
                if is_blank(bytes, at) {
                    #pass_blanks
                    if !may_skip(bytes, at) { return at; }
                }
            }
        });
        let later_blanks = pass_blanks.map(|_| quote!(at = blanks_end(bytes, at);));
        quote! {
            #signature(&mut self, #binding: usize) -> usize {
                let bytes = #bytes;
                if !may_skip(bytes, at) { return at; }
                #first_blanks
                self.skip_more(at)
            }

            #[inline(never)]
            fn skip_more(&mut self, mut at: usize) -> usize {
                let bytes = #bytes;
                while let (Tok::Skipped, end) = self.token(at) {
                    at = end;
                    #later_blanks
                    if !may_skip(bytes, at) { break; }
                }
                at
            }
        }
    }

    /// Adds `is_blank` and `blanks_end`, and gives statements that pass one blank or more.
    fn pass_blanks(&mut self, blanks: &Ranges) -> TokenStream {
        let inline = match self.grammar.tokens.len() {
            ..=MAX_TOKENS_TO_INLINE_BLANKS => {
                quote!(#[cfg_attr(not(debug_assertions), inline(always))])
            }
            _ => quote!(#[inline(never)]),
        };
        self.module.items.extend(byte_test(&quote!(is_blank), blanks));
        self.module.items.extend(quote! {
            #inline
            fn blanks_end(bytes: &[u8], mut at: usize) -> usize {
                while is_blank(bytes, at) {
                    let byte = bytes[at];
                    at += 1;
                    if bytes.get(at) == Some(&byte) { at = run_of(bytes, at + 1, byte); }
                }
                at
            }
        });
        quote! {
            at += 1;
            if is_blank(bytes, at) { at = blanks_end(bytes, at); }
        }
    }
}

/// A function that says whether the byte at a position is in `set`, which it mostly is not.
fn byte_test(name: &TokenStream, set: &Ranges) -> TokenStream {
    let others = set.other_bytes();
    let widest_gap = others.iter().max_by_key(|(low, high)| high - low);
    // One comparison then turns away most bytes.
    let shortcut = widest_gap.filter(|_| set.range_count() > 1).map(|(low, high)| {
        let gap = literals::byte_pattern(&Ranges::span(low, high));
        quote!(if let Some(#gap) = bytes.get(at) { return false; })
    });
    // Blanks are mostly below 64, where one shift tells them from the rest.
    let mask = set
        .iter()
        .flat_map(|(low, high)| low..=high)
        .try_fold(0, |mask, byte| Some(mask | 1_u64.checked_shl(byte)?));
    let test = match mask.filter(|_| set.range_count() > 1) {
        Some(mask) => {
            let last = literals::byte_pattern(&Ranges::span(mask.ilog2(), mask.ilog2()));
            let mask = literals::word(mask);
            quote!(
                matches!(bytes.get(at), Some(&byte) if byte <= #last && (#mask >> byte) & 1 == 1)
            )
        }
        None => {
            let set = literals::byte_pattern(set);
            quote!(#shortcut matches!(bytes.get(at), Some(#set)))
        }
    };
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn #name(bytes: &[u8], at: usize) -> bool {
            #test
        }
    }
}
