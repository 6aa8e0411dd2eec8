//! The mark that some editors put at the start of a file.

use super::{BYTE_ORDER_MARK, INPUT_IS_TEXT, Input, Lexer, Tok, bytes_of};

/// How much of the input to pass over. In byte input, the same bytes may be a token's.
#[inline]
pub fn mark_length(input: &Input) -> usize {
    let is_mark = bytes_of(input).starts_with(BYTE_ORDER_MARK)
        && (INPUT_IS_TEXT || Lexer::new(input).token(0).0 == Tok::Invalid);
    if is_mark { BYTE_ORDER_MARK.len() } else { 0 }
}
