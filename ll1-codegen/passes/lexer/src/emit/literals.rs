//! Numbers, bytes and sets of them, as Rust.

use crate::ranges::{Ranges, to_byte, to_char};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

pub(super) fn number(value: usize) -> TokenStream {
    Literal::usize_unsuffixed(value).into_token_stream()
}

/// `0x0123_4567_89AB_CDEF_u64`.
pub(super) fn word(value: u64) -> TokenStream {
    let [a, b, c, d] = [48, 32, 16, 0].map(|shift| value >> shift & 0xFFFF);
    format!("0x{a:04X}_{b:04X}_{c:04X}_{d:04X}_u64").parse().expect("a number is a literal")
}

/// `&[1, 2, 3]`.
pub(super) fn numbers(values: impl IntoIterator<Item = usize>) -> TokenStream {
    let values = values.into_iter().map(Literal::usize_unsuffixed);
    quote!(&[#(#values),*])
}

/// `b'a'..=b'z' | b'_'`.
pub(super) fn byte_pattern(bytes: &Ranges) -> TokenStream {
    pattern(bytes, byte)
}

/// `'\u{e0}'..='\u{ff}'`: escaped, as rustc refuses some characters in source.
pub(super) fn char_pattern(chars: &Ranges) -> TokenStream {
    pattern(chars, |value| {
        let escaped = format!("'{}'", to_char(value).escape_unicode());
        escaped.parse().expect("an escaped character is a literal")
    })
}

/// `[(b'a', b'z'), (b'_', b'_')]`.
pub(super) fn byte_ranges(bytes: &Ranges) -> TokenStream {
    let (lows, highs): (Vec<_>, Vec<_>) =
        bytes.iter().map(|(low, high)| (byte(low), byte(high))).unzip();
    quote!([#((#lows, #highs)),*])
}

fn byte(value: u32) -> Literal {
    Literal::byte_character(to_byte(value))
}

fn pattern(set: &Ranges, literal: impl Fn(u32) -> Literal) -> TokenStream {
    let ranges = set.iter().map(|(low, high)| {
        let (first, last) = (literal(low), literal(high));
        match high - low {
            0 => quote!(#first),
            _ => quote!(#first..=#last),
        }
    });
    quote!(#(#ranges)|*)
}
