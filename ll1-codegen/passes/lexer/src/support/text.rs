//! Fixed text inside a token.

/// Whether `text` stands at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn has_text(bytes: &[u8], at: usize, text: &[u8]) -> bool {
    bytes.get(at..).is_some_and(|rest| rest.starts_with(text))
}

/// The first place from `at` on that differs from `text`.
#[inline]
pub fn mismatch(bytes: &[u8], at: usize, text: &[u8]) -> usize {
    let rest = bytes.get(at..).unwrap_or_default();
    at + rest.iter().zip(text).take_while(|(found, wanted)| found == wanted).count()
}
