//! Decoding a character of valid UTF-8.

use super::char_end::char_end;

/// The character beyond ASCII that starts at `at`.
pub fn char_at(bytes: &[u8], at: usize) -> char {
    let encoded = &bytes[at..char_end(bytes, at)];
    let first = u32::from(encoded[0] & (0x7F >> encoded.len()));
    let code = encoded[1..].iter().fold(first, |code, byte| (code << 6) | u32::from(byte & 0x3F));
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}
