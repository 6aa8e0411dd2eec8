//! The tokens of an input as recovery has changed them.

use super::{BRACKETS, Input, Lexeme, Range, String, Tok, Tokens, Vec};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Making {
    /// It is in the input.
    Real,
    /// It was made up, before its lexeme.
    Inserted,
    /// It was made up, in the place of its lexeme.
    Substituted,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub kind: Tok,
    pub making: Making,
    /// It was made up where another token would have meant something else.
    pub is_guess: bool,
    pub lexeme: usize,
    /// How many tokens to go on by to pass it, and all that it brackets.
    pub width: usize,
}

/// A gap buffer, since edits move forwards through the input.
pub struct Edited<'input, P> {
    pub input: Option<&'input Input>,
    /// The input as it is, with skipped text, and the end of input last.
    pub lexemes: Vec<Lexeme<P>>,
    before: Vec<Entry>,
    /// Backwards. The end of input never leaves it.
    after: Vec<Entry>,
}

impl<'input, P> Edited<'input, P> {
    pub fn new(input: Option<&'input Input>, source: impl Iterator<Item = Lexeme<P>>) -> Self {
        let mut lexemes: Vec<_> = source.collect();
        let end = lexemes.last().map_or(0, |last| last.span.end);
        lexemes.push(Lexeme::new(Tok::End, end..end));
        let tokens = lexemes.iter().enumerate().filter(|(_, it)| it.kind != Tok::Skipped);
        let entry = |(lexeme, it): (usize, &Lexeme<P>)| Entry {
            kind: it.kind,
            making: Making::Real,
            is_guess: false,
            lexeme,
            width: 1,
        };
        let mut after: Vec<_> = tokens.map(entry).collect();
        match_brackets(&mut after);
        after.reverse();
        Self { input, lexemes, before: Vec::new(), after }
    }

    pub fn get(&self, at: usize) -> Entry {
        match at.checked_sub(self.before.len()) {
            None => self.before[at],
            Some(offset) => self.after[self.after.len().saturating_sub(offset + 1)],
        }
    }

    pub fn get_mut(&mut self, at: usize) -> &mut Entry {
        self.move_gap(at);
        let last = self.after.len() - 1;
        &mut self.after[last]
    }

    pub fn insert(&mut self, at: usize, kind: Tok, is_guess: bool) {
        let lexeme = self.get_mut(at).lexeme;
        self.after.push(Entry { kind, making: Making::Inserted, is_guess, lexeme, width: 1 });
    }

    pub fn remove(&mut self, range: Range<usize>) {
        self.move_gap(range.start);
        self.after.truncate(self.after.len().saturating_sub(range.len()).max(1));
    }

    fn move_gap(&mut self, to: usize) {
        while self.before.len() > to {
            self.after.extend(self.before.pop());
        }
        while self.before.len() < to && self.after.len() > 1 {
            self.before.extend(self.after.pop());
        }
    }
}

pub fn is_closer(kind: Tok) -> bool {
    BRACKETS.iter().any(|&(_, closer)| closer == kind)
}

/// Sets the width of each opening bracket that is closed.
fn match_brackets(entries: &mut [Entry]) {
    /// How many brackets that were left open a closing one may reach past.
    const REACH: usize = 4;
    let mut open: Vec<usize> = Vec::new();
    for index in 0..entries.len() {
        let kind = entries[index].kind;
        let closes = |&opener: &usize| BRACKETS.contains(&(entries[opener].kind, kind));
        if let Some(passed) = open.iter().rev().take(REACH).position(closes) {
            let place = open.len() - 1 - passed;
            entries[open[place]].width = index + 1 - open[place];
            open.truncate(place);
        } else if BRACKETS.iter().any(|&(opener, _)| opener == kind) {
            open.push(index);
        }
    }
}

impl<'input, P> Tokens<'input> for Edited<'input, P> {
    fn kind(&mut self, at: usize) -> Tok {
        self.get(at).kind
    }

    fn after(&mut self, at: usize) -> usize {
        at + 1
    }

    fn span(&mut self, at: usize) -> Range<usize> {
        let entry = self.get(at);
        let span = &self.lexemes[entry.lexeme].span;
        span.start..if entry.making == Making::Real { span.end } else { span.start }
    }

    fn input(&self) -> Option<&'input Input> {
        self.input
    }

    // if outside
    fn complaint(&mut self, at: usize) -> Option<String> {
        self.lexemes[self.get(at).lexeme].complaint()
    }
}
