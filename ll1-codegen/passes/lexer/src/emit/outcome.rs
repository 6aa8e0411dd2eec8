//! What happens once a pattern has matched: keywords, `#[scan]` functions and mode changes.

use super::{ModeEmitter, literals};
use crate::plan::Keywords;
use crate::ranges::Unit;
use ll1_model::ModeChange;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

impl ModeEmitter<'_> {
    /// The token and its end, for a match of `pattern` from `at` to `end`.
    pub(super) fn accept(&mut self, pattern: usize, end: &TokenStream) -> TokenStream {
        if let Some(name) = self.finisher(pattern) {
            return quote!(self.#name(at, #end));
        }
        let token = self.variant(self.mode.outcomes[pattern].token);
        quote!((#token, #end))
    }

    /// The method that completes a match of `pattern`, if there is anything to do.
    fn finisher(&mut self, pattern: usize) -> Option<Ident> {
        if let Some(name) = self.finishers.get(&pattern) {
            return Some(name.clone());
        }
        let keywords = self.plan.keywords.iter().find(|keywords| keywords.host == pattern);
        let (purpose, method) = match keywords {
            Some(keywords) => ("keyword_or", self.keyword_lookup(keywords)),
            None => ("finish", self.effects(pattern)?),
        };
        let name = self.module.names.lowercase(&[purpose, &self.word(pattern)]);
        self.module.methods.extend(quote!(#[inline] fn #name #method));
        self.finishers.insert(pattern, name.clone());
        Some(name)
    }

    fn keyword_lookup(&mut self, keywords: &Keywords) -> TokenStream {
        let shortcut = self.hashed_lookup(keywords);
        let texts = keywords.words.iter().map(|(text, _)| Literal::byte_string(text));
        let tokens = keywords.words.iter().map(|&(_, token)| self.variant(Some(token)));
        let (bytes, host) = (self.bytes(), self.variant(self.mode.outcomes[keywords.host].token));
        quote! {
            (&self, at: usize, end: usize) -> (Tok, usize) {
                #shortcut
                let token = match &#bytes[at..end] {
                    #(#texts => #tokens,)*
                    _ => #host,
                };
                (token, end)
            }
        }
    }

    /// A statement that returns the token wherever the perfect hash can tell it.
    fn hashed_lookup(&mut self, keywords: &Keywords) -> Option<TokenStream> {
        let hash = keywords.hash.as_ref()?;
        let name = self.module.names.uppercase(&["keywords", &self.word(keywords.host)]);
        let rows = hash.keywords.iter().map(|&(index, _)| {
            let (text, token) = &keywords.words[index];
            let (length, token) = (literals::number(text.len()), self.variant(Some(*token)));
            let padded = Literal::byte_string(&[&text[..], &[0; 8]].concat()[..8]);
            quote!((u64::from_le_bytes(*#padded), #length, #token))
        });
        let (multiplier, shift) =
            (literals::word(hash.multiplier), Literal::u32_unsuffixed(hash.shift));
        let slots = literals::numbers(hash.slots.iter().map(|&slot| usize::from(slot)));
        let table = quote! {
            static #name: KeywordTable<Tok> = KeywordTable {
                multiplier: #multiplier,
                shift: #shift,
                slots: #slots,
                keywords: &[#(#rows),*],
            };
        };
        self.module.items.extend(table);
        let (bytes, host) = (self.bytes(), self.variant(self.mode.outcomes[keywords.host].token));
        let has_long = hash.keywords.len() < keywords.words.len();
        let only_short = has_long.then(|| quote!(.filter(|_| end - at <= 8)));
        Some(quote! {
            if let Some(token) = #name.find(#bytes, at, end, #host) #only_short {
                return (token, end);
            }
        })
    }

    fn effects(&mut self, index: usize) -> Option<TokenStream> {
        let pattern = &self.source.patterns[index];
        let scan = pattern.scan.as_ref().map(|function| self.call_scan(function));
        let limit = literals::number(self.lexer.max_open_modes);
        let change = pattern.mode_change.filter(|_| self.lexer.has_modes());
        let change = change.map(|change| match change {
            ModeChange::Push(mode) => {
                let mode = literals::number(mode);
                quote!(if !self.modes.push(#mode, #limit) { return (Tok::TooDeep, end); })
            }
            ModeChange::Pop => quote!(self.modes.pop();),
        });
        let at = if scan.is_some() { quote!(at) } else { quote!(_) };
        let token = self.variant(pattern.token);
        (scan.is_some() || change.is_some()).then(|| {
            quote!((&mut self, #at: usize, end: usize) -> (Tok, usize) {
                #scan
                #change
                (#token, end)
            })
        })
    }

    /// Statements that move `end` on by what the user's function says.
    fn call_scan(&mut self, function: &TokenStream) -> TokenStream {
        let wrapper = format_ident!("__ll1_scan_{}", self.module.wrapper_count);
        self.module.wrapper_count += 1;
        let (input, fits) = match self.lexer.unit {
            Unit::Char => (quote!(::core::primitive::str), quote!(rest.is_char_boundary(more))),
            Unit::Byte => (quote!([::core::primitive::u8]), quote!(more <= rest.len())),
        };
        let result = quote!(::core::option::Option<::core::primitive::usize>);
        // The typed binding makes rustc blame a wrong signature on the user's own tokens.
        self.module.wrappers.extend(quote! {
            #[inline]
            fn #wrapper(ll1_matched: &#input, ll1_rest: &#input) -> #result {
                let ll1_scan: fn(&#input, &#input) -> #result = #function;
                ll1_scan(ll1_matched, ll1_rest)
            }
        });
        let refuse = if self.grammar.recovers() {
            self.module.counts_refusals = true;
            quote!({
                self.refusals += 1;
                return (Tok::Invalid, end);
            })
        } else {
            quote!(return (Tok::Invalid, end))
        };
        quote! {
            let rest = &self.input[end..];
            let end = match super::#wrapper(&self.input[at..end], rest) {
                Some(more) if #fits => end + more,
                _ => #refuse,
            };
        }
    }
}
