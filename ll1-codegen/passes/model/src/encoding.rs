//! The text of a grammar file, however it was saved.

use crate::source::line_and_column;
use std::fmt;

/// Why the bytes of a file are not text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    line: usize,
    column: usize,
    cause: String,
}

impl DecodeError {
    fn after(valid: &str, cause: String) -> Self {
        let (line, column) = line_and_column(valid, valid.len());
        Self { line, column, cause }
    }

    /// The line of the first bad byte, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Its column, from 1, in characters.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong there, and what to do about it.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

/// Reads `line:column: cause`, to follow a file's name and a colon.
impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.cause)
    }
}

impl std::error::Error for DecodeError {}

/// Decodes a grammar file saved as UTF-8, UTF-16 or UTF-32. The result has no byte-order mark, and
/// its lines end in `\n`.
///
/// ```
/// # mod ll1_codegen { pub use ll1_model::encoding::*; }
/// assert_eq!(ll1_codegen::decode(b"\xEF\xBB\xBFa\r\nb").unwrap(), "a\nb");
/// assert_eq!(ll1_codegen::decode(b"a\ncaf\xE9").unwrap_err().line(), 2);
/// ```
///
/// # Errors
///
/// For bytes that are none of these, such as a legacy code page, which is not guessed at.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = Encoding::of(bytes).decode(bytes)?;
    // DOS editors end a file with Ctrl-Z.
    Ok(unix_lines(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}')))
}

/// How the characters of a file are saved.
#[derive(Clone, Copy)]
pub enum Encoding {
    /// With or without a byte-order mark.
    Utf8,
    /// Little-endian.
    Utf16Le,
    /// Big-endian.
    Utf16Be,
    /// Little-endian.
    Utf32Le,
    /// Big-endian.
    Utf32Be,
}

impl Encoding {
    /// What the first bytes say.
    pub fn of(bytes: &[u8]) -> Self {
        // Without a mark, the zero half of a first character from Latin-1 gives UTF-16 away.
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] => Self::Utf32Le,
            [0, 0, 0xFE, 0xFF, ..] => Self::Utf32Be,
            [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => Self::Utf16Le,
            [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => Self::Utf16Be,
            _ => Self::Utf8,
        }
    }

    /// Every character, with any byte-order mark, and with the line ends as they are.
    pub fn decode(self, bytes: &[u8]) -> Result<String, DecodeError> {
        match self {
            Self::Utf8 => utf8(bytes),
            Self::Utf16Le => utf16(bytes, u16::from_le_bytes),
            Self::Utf16Be => utf16(bytes, u16::from_be_bytes),
            Self::Utf32Le => utf32(bytes, u32::from_le_bytes),
            Self::Utf32Be => utf32(bytes, u32::from_be_bytes),
        }
    }

    /// The inverse of [`Self::decode`].
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf32Le => text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            Self::Utf32Be => text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        }
    }
}

/// The text with `\n` for each CRLF and lone CR.
pub fn unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn utf8(bytes: &[u8]) -> Result<String, DecodeError> {
    let Some(chunk) = bytes.utf8_chunks().next() else { return Ok(String::new()) };
    match chunk.invalid() {
        [] => Ok(chunk.valid().to_owned()),
        [byte, ..] => {
            let cause = format!("the byte 0x{byte:02X} is not valid UTF-8; save the file as UTF-8");
            Err(DecodeError::after(chunk.valid(), cause))
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    collect(characters, rest, "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, DecodeError> {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest, "UTF-32")
}

fn collect(
    characters: impl Iterator<Item = Option<char>>,
    left_over: &[u8],
    encoding: &str,
) -> Result<String, DecodeError> {
    let mut text = String::new();
    for character in characters.chain((!left_over.is_empty()).then_some(None)) {
        let Some(character) = character else {
            let cause =
                format!("the file starts as {encoding}, but is not valid here; save it as UTF-8");
            return Err(DecodeError::after(&text, cause));
        };
        text.push(character);
    }
    Ok(text)
}
