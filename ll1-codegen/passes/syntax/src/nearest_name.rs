//! Finds the name that the user probably meant.

use ll1_model::{Diagnostic, Fix, Place};

/// Longer names are not compared, which bounds the time taken.
const MAX_LENGTH: usize = 64;

/// The first of the candidates that are fewest edits from `name`, if that is few enough.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let name = Some(letters(name)).filter(|name| name.len() <= MAX_LENGTH)?;
    let allowed = (name.len() + 1) / 3;
    candidates
        .map(|candidate| (letters(candidate), candidate))
        .filter(|(other, _)| other.len().abs_diff(name.len()) <= allowed)
        .map(|(other, candidate)| (distance(&name, &other), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

/// Offers `name` for an unknown one, with a fix if there is a place that holds that one alone.
pub fn suggest(error: Diagnostic, name: &str, misspelt: Option<Place>) -> Diagnostic {
    let mut error = error.help(format!("did you mean `{name}`?"));
    error.fixes.extend(misspelt.map(|place| Fix::guess(format!("write `{name}`"), place, name)));
    error
}

/// The fewest insertions, deletions, replacements and swaps of neighbours from `a` to `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            table[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let replace = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
                let best = replace.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
                let is_swap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if is_swap { best.min(table[i - 2][j - 2] + 1) } else { best }
            };
        }
    }
    table[a.len()][b.len()]
}
