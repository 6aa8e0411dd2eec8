//! The `skip` method, which runs after every token and so keeps its inlined part small.

use super::{ModeEmitter, literals};
use crate::lexer::plan::Skipping;
use proc_macro2::TokenStream;
use quote::quote;

impl ModeEmitter<'_> {
    pub(super) fn skip(&self) -> TokenStream {
        let Skipping { first_bytes, blanks } = &self.plan.skipping;
        let bytes = self.bytes();
        let (first, blank) = (literals::byte_pattern(first_bytes), literals::byte_pattern(blanks));
        // Long stretches of blanks are indentation, in which one byte repeats.
        let pass_blanks = (!blanks.is_empty()).then(|| {
            quote! {
                while matches!(bytes.get(at), Some(#blank)) {
                    at = run_of(bytes, at + 1, bytes[at]);
                }
            }
        });
        let signature = quote! {
            /// The end of any skipped text at `at`.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub(super) fn skip
        };
        if first_bytes.is_empty() {
            return quote!(#signature(&mut self, at: usize) -> usize { at });
        } else if first_bytes == blanks {
            return quote! {
                #signature(&mut self, mut at: usize) -> usize {
                    let bytes = #bytes;
                    if matches!(bytes.get(at), Some(#blank)) {
                        at += 1;
                        #pass_blanks
                    }
                    at
                }
            };
        }
        let one_blank = (!blanks.is_empty())
            .then(|| quote!(let at = at + usize::from(matches!(bytes.get(at), Some(#blank)));));
        quote! {
            #signature(&mut self, at: usize) -> usize {
                let bytes = #bytes;
                #one_blank
                if matches!(bytes.get(at), Some(#first)) { self.skip_more(at) } else { at }
            }

            #[inline(never)]
            fn skip_more(&mut self, mut at: usize) -> usize {
                let bytes = #bytes;
                loop {
                    #pass_blanks
                    if !matches!(bytes.get(at), Some(#first)) {
                        return at;
                    }
                    let (Tok::Skipped, end) = self.token(at) else { return at };
                    at = end;
                }
            }
        }
    }
}
