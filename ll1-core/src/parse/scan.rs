//! Input for a grammar whose terminals stand for their own names.

use crate::{Grammar, TerminalId};
use std::collections::HashMap;
use std::ops::Range;

/// One terminal of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// Which one it is.
    pub terminal: TerminalId,
    /// Where it stands in the text.
    pub bytes: Range<usize>,
}

/// Cuts text into terminals, taking the longest name each time. Spaces between them are optional.
///
/// ```
/// use ll1_core::{notation, parse::Scanner};
///
/// let scanner = Scanner::new(&notation::read("S -> id < id | id <= id")?.grammar);
/// assert_eq!(scanner.scan("id<= id").unwrap()[1].bytes, 2..4);
/// assert_eq!(scanner.scan("id > id"), Err(3));
/// # Ok::<(), notation::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scanner {
    /// By first character, the longest name first.
    names: HashMap<char, Vec<(String, TerminalId)>>,
}

impl Scanner {
    /// A scanner for the terminals of the grammar.
    pub fn new(grammar: &Grammar) -> Self {
        Self::from_names(grammar.terminals().skip(1).map(|id| (grammar.terminal_name(id), id)))
    }

    /// A scanner for terminals under other names. Of two equal names, the first counts.
    pub fn from_names<'n>(pairs: impl IntoIterator<Item = (&'n str, TerminalId)>) -> Self {
        let mut names = HashMap::<_, Vec<(String, _)>>::new();
        for (name, id) in pairs {
            if let Some(first) = name.chars().next() {
                names.entry(first).or_default().push((name.into(), id));
            }
        }
        for list in names.values_mut() {
            list.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        }
        Self { names }
    }

    /// The terminals of the text.
    ///
    /// # Errors
    ///
    /// The offset of the first character that is no space and begins no terminal.
    pub fn scan(&self, text: &str) -> Result<Vec<Token>, usize> {
        let (mut tokens, mut at) = (Vec::new(), 0);
        while let Some(first) = text[at..].chars().next() {
            let mut candidates = self.names.get(&first).into_iter().flatten();
            match candidates.find(|(name, _)| text[at..].starts_with(name)) {
                Some((name, terminal)) => {
                    tokens.push(Token { terminal: *terminal, bytes: at..at + name.len() });
                    at += name.len();
                }
                None if first.is_whitespace() => at += first.len_utf8(),
                None => return Err(at),
            }
        }
        Ok(tokens)
    }
}
