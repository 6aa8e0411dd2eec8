//! Showing a place in the input, whatever bytes are there.

use super::{Input, Range, String, Vec};

pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The most characters shown on either side of a fault, and of the fault itself.
const CONTEXT_CHARS: usize = 60;

pub fn bytes_of(input: &Input) -> &[u8] {
    input.as_ref()
}

/// The part of the line that comes before `offset`.
fn line_before(source: &[u8], offset: usize) -> &[u8] {
    let before = &source[..offset.min(source.len())];
    match before.iter().rposition(|&byte| byte == b'\n') {
        Some(newline) => &before[newline + 1..],
        None => before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before),
    }
}

/// Each byte that is not UTF-8 counts as one character.
pub fn chars_of(bytes: &[u8]) -> impl Iterator<Item = char> + '_ {
    let broken = |_| char::REPLACEMENT_CHARACTER;
    bytes
        .utf8_chunks()
        .flat_map(move |it| it.valid().chars().chain(it.invalid().iter().map(broken)))
}

pub fn line_and_column(source: &(impl AsRef<[u8]> + ?Sized), offset: usize) -> (usize, usize) {
    let source = source.as_ref();
    let line = 1 + source[..offset.min(source.len())]
        .iter()
        .map(|&it| usize::from(it == b'\n'))
        .sum::<usize>();
    (line, 1 + chars_of(line_before(source, offset)).count())
}

/// The fault's line, cut to a readable length, and the carets to go under it.
pub fn snippet(source: &Input, span: &Range<usize>) -> (String, String) {
    let source = bytes_of(source);
    let before: Vec<char> = chars_of(line_before(source, span.start)).collect();
    let hidden = before.len().saturating_sub(CONTEXT_CHARS);
    let mut text = String::from(if hidden > 0 { "..." } else { "" });
    let indent = text.len() + show(before[hidden..].iter().copied(), &mut text);
    let rest = source.get(span.start..).unwrap_or_default();
    let rest = rest.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let rest = rest.strip_suffix(b"\r").unwrap_or(rest);
    let marked = chars_of(&rest[..span.len().min(rest.len())]).take(CONTEXT_CHARS).count();
    let mut chars = chars_of(rest);
    let width = show(chars.by_ref().take(marked), &mut text);
    show(chars.by_ref().take(CONTEXT_CHARS), &mut text);
    text.push_str(if chars.next().is_some() { "..." } else { "" });
    (text, " ".repeat(indent) + &"^".repeat(width.max(1)))
}

/// Appends characters so that they cannot steer a terminal, and gives the columns they take.
fn show(chars: impl Iterator<Item = char>, text: &mut String) -> usize {
    let mut width = 0;
    for c in chars {
        let is_unsafe =
            c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        match c {
            '\t' => text.push_str("    "),
            _ if is_unsafe => text.push(char::REPLACEMENT_CHARACTER),
            _ => text.push(c),
        }
        width += match u32::from(c) {
            0x300..=0x36F | 0x200B..=0x200D | 0xFE00..=0xFE0F | 0xFEFF => 0,
            0x1100..=0x115F
            | 0x2E80..=0xA4CF
            | 0xAC00..=0xD7A3
            | 0xF900..=0xFAFF
            | 0xFF00..=0xFF60
            | 0x1_F300..=0x1_FAFF
            | 0x2_0000..=0x3_FFFD => 2,
            9 => 4,
            _ => 1,
        };
    }
    width
}

/// Text in backticks for a message: short, on one line, with what cannot be seen escaped.
pub fn quoted(text: &[u8]) -> String {
    const MAX_CHARS: usize = 32;
    let (mut quoted, mut chars) = (String::from("`"), chars_of(text));
    for c in chars.by_ref().take(MAX_CHARS) {
        match c {
            '"' | '\'' | '\\' => quoted.push(c),
            _ => quoted.extend(c.escape_debug()),
        }
    }
    quoted + if chars.next().is_some() { "...`" } else { "`" }
}
