//! The `skip` method, which runs after every token and so keeps its inlined part small.
//!
//! Mostly there is nothing to skip, or one blank. A longer stretch is indentation, in which one byte
//! repeats. Anything else, such as a comment, is rare enough to go through `token`.

use super::{ModeEmitter, literals};
use crate::lexer::plan::Skipping;
use crate::lexer::ranges::Ranges;
use proc_macro2::TokenStream;
use quote::quote;

impl ModeEmitter<'_> {
    pub(super) fn skip(&mut self) -> TokenStream {
        let Skipping { first_bytes, blanks } = &self.plan.skipping;
        let signature = quote! {
            /// The end of any skipped text at `at`.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub(super) fn skip
        };
        if first_bytes.is_empty() {
            return quote!(#signature(&mut self, at: usize) -> usize { at });
        }
        let bytes = self.bytes();
        let has_blanks = !blanks.is_empty();
        let all_blanks = has_blanks.then(|| {
            self.module.items.extend(byte_test(&quote!(is_blank), blanks));
            quote! {
                while is_blank(bytes, at) {
                    at = run_of(bytes, at + 1, bytes[at]);
                }
            }
        });
        if first_bytes == blanks {
            return quote! {
                #signature(&mut self, mut at: usize) -> usize {
                    let bytes = #bytes;
                    if is_blank(bytes, at) {
                        at += 1;
                        #all_blanks
                    }
                    at
                }
            };
        }
        self.module.items.extend(byte_test(&quote!(may_skip), first_bytes));
        let one_blank = has_blanks.then(|| {
            quote! {
                if is_blank(bytes, at) && !may_skip(bytes, at + 1) {
                    return at + 1;
                }
            }
        });
        quote! {
            #signature(&mut self, at: usize) -> usize {
                let bytes = #bytes;
                if !may_skip(bytes, at) {
                    return at;
                }
                #one_blank
                self.skip_more(at)
            }

            #[inline(never)]
            fn skip_more(&mut self, mut at: usize) -> usize {
                let bytes = #bytes;
                loop {
                    #all_blanks
                    if !may_skip(bytes, at) {
                        return at;
                    }
                    let (Tok::Skipped, end) = self.token(at) else { return at };
                    at = end;
                }
            }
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
    let set = literals::byte_pattern(set);
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn #name(bytes: &[u8], at: usize) -> bool {
            #shortcut
            matches!(bytes.get(at), Some(#set))
        }
    }
}
