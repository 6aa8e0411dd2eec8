//! The kinds of damage, and doing them to a file.

use crate::random::Random;
use std::collections::BTreeMap;
use std::ops::Range;

/// The kind and the bytes of a token that is not skipped.
pub type Token = (usize, Range<usize>);

/// A valid file.
pub struct Sample {
    pub text: String,
    tokens: Vec<Range<usize>>,
    /// One token of each kind in the file, so that rare keywords are put in as often as commas.
    vocabulary: Vec<Range<usize>>,
}

/// One fault: `text` in the place of some bytes.
#[derive(Clone)]
pub struct Fault {
    pub range: Range<usize>,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Damage {
    Delete,
    Insert,
    Replace,
    Closer,
    Quote,
    Run,
    Truncate,
    Apart,
    Close,
}

impl Damage {
    pub const SINGLE_TOKEN: [Self; 3] = [Self::Delete, Self::Insert, Self::Replace];
    pub const HARDER: [Self; 6] =
        [Self::Closer, Self::Quote, Self::Run, Self::Truncate, Self::Apart, Self::Close];

    pub fn name(self) -> &'static str {
        match self {
            Self::Delete => "token deleted",
            Self::Insert => "token inserted",
            Self::Replace => "token replaced",
            Self::Closer => "closer deleted",
            Self::Quote => "string left open",
            Self::Run => "2 to 5 tokens deleted",
            Self::Truncate => "file cut short",
            Self::Apart => "3 faults anywhere",
            Self::Close => "2 faults, 4 to 10 tokens apart",
        }
    }
}

impl Sample {
    pub fn new(text: String, tokens: Vec<Token>) -> Self {
        let by_kind: BTreeMap<_, _> = tokens.iter().cloned().collect();
        let tokens = tokens.into_iter().map(|(_, range)| range).collect();
        Self { text, tokens, vocabulary: by_kind.into_values().collect() }
    }

    /// Faults in ascending order, or `None` if the draw does not suit this file.
    pub fn draw(&self, damage: Damage, random: &mut Random) -> Option<Vec<Fault>> {
        let count = self.tokens.len();
        let at = random.below(count.max(1));
        let start = self.tokens.get(at)?.start;
        let mut faults = match damage {
            Damage::Delete | Damage::Insert | Damage::Replace => {
                vec![self.at_token(damage, at, random)?]
            }
            Damage::Closer => {
                let closer = self.pick(random, |it| matches!(it, "end" | "}" | "]" | ")"))?;
                vec![self.splice(closer, "")]
            }
            Damage::Quote => {
                let end = self.pick(random, |it| it.starts_with(['"', '\'']))?.end;
                vec![Fault { range: end - 1..end, text: String::new() }]
            }
            Damage::Run => {
                vec![self.splice(start..self.tokens.get(at + 1 + random.below(4))?.end, "")]
            }
            Damage::Truncate => vec![self.splice(start..self.text.len(), "")],
            Damage::Apart => {
                self.at_tokens(&[at, random.below(count), random.below(count)], random)?
            }
            Damage::Close => self.at_tokens(&[at, at + 4 + random.below(7)], random)?,
        };
        faults.sort_by_key(|fault| fault.range.start);
        faults.windows(2).all(|pair| pair[0].range.end < pair[1].range.start).then_some(faults)
    }

    pub fn with(&self, faults: &[Fault]) -> String {
        let mut text = self.text.clone();
        for fault in faults.iter().rev() {
            text.replace_range(fault.range.clone(), &fault.text);
        }
        text
    }

    fn pick(&self, random: &mut Random, suits: fn(&str) -> bool) -> Option<Range<usize>> {
        let tokens = self.tokens.iter().filter(|&token| suits(&self.text[token.clone()]));
        random.pick(&tokens.cloned().collect::<Vec<_>>()).cloned()
    }

    fn at_tokens(&self, places: &[usize], random: &mut Random) -> Option<Vec<Fault>> {
        let any = |&at| self.at_token(*random.pick(&Damage::SINGLE_TOKEN)?, at, random);
        places.iter().map(any).collect()
    }

    fn at_token(&self, damage: Damage, at: usize, random: &mut Random) -> Option<Fault> {
        let token = self.tokens.get(at)?.clone();
        let other = &self.text[random.pick(&self.vocabulary)?.clone()];
        Some(match damage {
            Damage::Insert => self.splice(token.start..token.start, other),
            Damage::Replace => self.splice(token, other),
            _ => self.splice(token, ""),
        })
    }

    /// Adds blanks where two tokens would otherwise touch, and so might become one.
    fn splice(&self, range: Range<usize>, text: &str) -> Fault {
        let blank = |is_there: bool| if is_there { "" } else { " " };
        let before = blank(self.text[..range.start].ends_with(char::is_whitespace));
        let after =
            blank(text.is_empty() || self.text[range.end..].starts_with(char::is_whitespace));
        Fault { range, text: format!("{before}{text}{after}") }
    }
}

/// Where the bytes of `range` are after the faults, unless one of them falls inside.
pub fn moved(range: &Range<usize>, faults: &[Fault]) -> Option<Range<usize>> {
    let mut start = range.start;
    for fault in faults.iter().rev().filter(|fault| fault.range.start < range.end) {
        if fault.range.end > range.start {
            return None;
        }
        start = start + fault.text.len() - fault.range.len();
    }
    Some(start..start + range.len())
}
