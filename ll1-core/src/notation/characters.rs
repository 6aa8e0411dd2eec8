//! The many ways in which keyboards, word processors and slides spell the same mark.

/// `U+F0AE` and `U+F0E0` are what the arrows of the Symbol and Wingdings fonts paste as.
const ARROWS: &[&str] =
    &["-->", "->", "::=", "→", "⟶", "➝", "➔", "–>", "—>", "−>", "⩴", "\u{f0ae}", "\u{f0e0}"];

/// The arrow that the text starts with.
pub(super) fn leading_arrow(text: &str) -> Option<&'static str> {
    ARROWS.iter().copied().find(|arrow| text.starts_with(arrow))
}

/// The first arrow in the text, and its offset.
pub(super) fn find_arrow(text: &str) -> Option<(usize, &'static str)> {
    text.char_indices().find_map(|(at, _)| Some((at, leading_arrow(&text[at..])?)))
}

/// White space, and the invisible marks that come along with pasted text.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}')
}

pub(super) fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{b}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// What a wrong encoding or a binary file leaves behind.
pub(super) fn is_garbage(c: char) -> bool {
    (c.is_control() && !is_space(c)) || c == char::REPLACEMENT_CHARACTER
}

pub(super) fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '｜')
}

pub(super) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '‘' | '′' | '″' | '´' | 'ʼ' | 'ʹ')
}

pub(super) fn is_epsilon(c: char) -> bool {
    matches!(c, 'ε' | 'ϵ' | 'ɛ' | '𝜀' | '𝜖' | '\u{f065}')
}

/// Whether the word, standing alone, is the empty alternative.
pub(super) fn means_empty(word: &str) -> bool {
    matches!(word, "λ" | "eps" | "epsilon") || word.parse().is_ok_and(is_epsilon)
}

pub(super) fn opens_name(c: char) -> bool {
    matches!(c, '<' | '⟨' | '〈')
}

pub(super) fn closes_name(c: char) -> bool {
    matches!(c, '>' | '⟩' | '〉')
}

/// The marks that can close the quotation that `c` opens.
pub(super) fn closing_quotes(c: char) -> Option<&'static [char]> {
    match c {
        '\'' => Some(&['\'']),
        '"' => Some(&['"']),
        '‘' | '’' | '′' => Some(&['’', '′', '\'']),
        '“' | '”' | '„' => Some(&['”', '“', '"']),
        _ => None,
    }
}

/// The word with every kind of prime as `'`.
pub(super) fn straighten(word: &str) -> String {
    word.replace('″', "''").replace(is_prime, "'")
}

/// The `<name>` that the text starts with, primes after it included: its plain spelling and its
/// length as written.
pub(super) fn leading_bracketed(text: &str) -> Option<(String, usize)> {
    let inside = text.strip_prefix(opens_name)?;
    let end = inside.find(|c| opens_name(c) || closes_name(c))?;
    let after = inside[end..].strip_prefix(closes_name)?;
    let words: Vec<_> = inside[..end].split(is_space).filter(|word| !word.is_empty()).collect();
    let primes = after.len() - after.trim_start_matches(is_prime).len();
    let name = straighten(&format!("<{}>{}", words.join(" "), &after[..primes]));
    (!words.is_empty()).then_some((name, text.len() - after.len() + primes))
}
