//! What may come before the first token: a byte-order mark, and a line such as `#!/bin/sh`.

use super::{BYTE_ORDER_MARK, INPUT_IS_TEXT, Input, Lexer, SHEBANG, Tok, bytes_of, lex};

/// How much of the input to pass over. In byte input, the bytes of a mark may be a token's.
#[inline]
pub fn preamble_length(input: &Input) -> usize {
    let bytes = bytes_of(input);
    let is_mark = bytes.starts_with(BYTE_ORDER_MARK)
        && (INPUT_IS_TEXT || lex(&mut Lexer::new(input), 0).0 == Tok::Invalid);
    let mark = if is_mark { BYTE_ORDER_MARK.len() } else { 0 };
    // if shebang
    if bytes[mark..].starts_with(SHEBANG) {
        return bytes.iter().position(|&byte| byte == b'\n').map_or(bytes.len(), |end| end + 1);
    }
    mark
}
