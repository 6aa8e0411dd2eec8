//! The tokens of an input as recovery has changed them.

use super::{BRACKETS, BYTE_ORDER_MARK, Input, Lexeme, Line, ParseError, ParseErrorKind, Payload};
use super::{Range, String, Tok, Tokens, Vec, bytes_of, chars_of, line_and_column};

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
    pub line: Line,
    /// Its lexemes: one, unless it stands for a stretch of text that is no token.
    pub lexeme: usize,
    pub lexeme_end: usize,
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
    /// The offset, line and column of the last error, to count on from.
    located: (usize, usize, usize),
}

impl<'input, P> Edited<'input, P> {
    pub fn new(input: Option<&'input Input>, source: impl Iterator<Item = Lexeme<P>>) -> Self {
        let mut lexemes = Vec::new();
        for lexeme in source {
            // These are most of recovery's memory, and doubling would leave up to half unused.
            if lexemes.capacity() < lexemes.len() + 2 {
                lexemes.reserve_exact(lexemes.len() / 8 + 64);
            }
            lexemes.push(lexeme);
        }
        let end = lexemes.last().map_or(0, |last| last.span.end);
        lexemes.push(Lexeme::new(Tok::End, end..end));
        Self::unedited(input, lexemes)
    }

    pub fn unedited(input: Option<&'input Input>, lexemes: Vec<Lexeme<P>>) -> Self {
        let mut after = entries(input.map(bytes_of), &lexemes);
        match_brackets(&mut after);
        after.reverse();
        Self { input, lexemes, before: Vec::new(), after, located: (0, 1, 1) }
    }

    /// Whether the text at `at` began as a token and broke off, as an open string does.
    pub fn is_cut_short(&self, at: usize) -> bool {
        self.breaks_off(self.get(at).lexeme)
    }

    fn breaks_off(&self, lexeme: usize) -> bool {
        let lexeme = &self.lexemes[lexeme];
        // if mode_recovery
        if matches!(lexeme.payload, Payload::EarlyBreak) {
            return true;
        }
        let text = self.input.map(|input| &bytes_of(input)[lexeme.span.clone()]);
        let is_long = |text| chars_of(text).nth(1).is_some();
        lexeme.kind == Tok::Invalid && text.map_or(lexeme.span.len() > 1, is_long)
    }

    /// The end of the line of `at`, if its last token is cut short. After a missing quote, the
    /// strings of a line are read as code and its code as strings, up to such a token.
    pub fn end_of_garbled_line(&self, at: usize) -> Option<usize> {
        const MAX_TOKENS: usize = 64;
        let is_past = |entry: Entry| entry.line.is_start() || entry.kind == Tok::End;
        let end = (at + 1..at + MAX_TOKENS).find(|&next| is_past(self.get(next)))?;
        let last = self.get(end - 1);
        (last.lexeme..last.lexeme_end).any(|it| self.breaks_off(it)).then_some(end)
    }

    /// The first text that is no token after the line of `at` and before `end`. Unlike such text on
    /// the same line, it cannot be due to a fault at `at`.
    pub fn separate_fault(&self, at: usize, end: usize) -> Option<usize> {
        let mut later = (at + 1..end).skip_while(|&next| !self.get(next).line.is_start());
        later.find(|&next| self.get(next).kind == Tok::Invalid)
    }

    pub fn is_line_break(&self, at: usize) -> bool {
        let span = self.lexemes[self.get(at).lexeme].span.clone();
        self.input.is_some_and(|input| bytes_of(input)[span].ends_with(b"\n"))
    }

    /// Whether a `#[scan]` function found no end for the text at `at`.
    pub fn is_unclosed(&self, at: usize) -> bool {
        matches!(self.lexemes[self.get(at).lexeme].payload, Payload::Unclosed)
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
        let next = *self.get_mut(at);
        let (making, line) = (Making::Inserted, next.line.continued().in_place_of(next.line));
        self.after.push(Entry { kind, making, is_guess, line, width: 1, ..next });
    }

    pub fn remove(&mut self, range: Range<usize>) {
        let first = self.get_mut(range.start).line;
        self.after.truncate(self.after.len().saturating_sub(range.len()).max(1));
        let next = self.get_mut(range.start);
        next.line = next.line.in_place_of(first);
    }

    fn move_gap(&mut self, to: usize) {
        if to < self.before.len() {
            self.after.extend(self.before.drain(to..).rev());
        } else if to > self.before.len() {
            let kept = self.after.len().saturating_sub(to - self.before.len()).max(1);
            self.before.extend(self.after.drain(kept..).rev());
        }
    }
}

/// One for each token. Text that is no token makes one as far as it goes on its line.
fn entries<P>(text: Option<&[u8]>, lexemes: &[Lexeme<P>]) -> Vec<Entry> {
    let count = lexemes.iter().filter(|it| it.kind != Tok::Skipped).count();
    let (mut entries, mut line) = (Vec::<Entry>::with_capacity(count + count / 8), Line::default());
    let mut last_end = None;
    for (index, lexeme) in lexemes.iter().enumerate().filter(|(_, it)| it.kind != Tok::Skipped) {
        let kind = lexeme.kind;
        line = match (text.filter(|_| kind != Tok::End), last_end.replace(lexeme.span.end)) {
            (None, _) => line.continued(),
            (Some(text), None) => Line::first(&text[..lexeme.span.start]),
            // The line break may be the last byte of a token.
            (Some(text), Some(end)) => line.after(&text[end - 1..lexeme.span.start]),
        };
        let goes_on = kind == Tok::Invalid && !line.is_start();
        if let Some(last) = entries.last_mut().filter(|last| goes_on && last.kind == Tok::Invalid) {
            last.lexeme_end = index + 1;
            continue;
        }
        let (making, lexeme, lexeme_end) = (Making::Real, index, index + 1);
        entries.push(Entry { kind, making, is_guess: false, line, lexeme, lexeme_end, width: 1 });
    }
    entries
}

pub fn is_opener(kind: Tok) -> bool {
    BRACKETS.iter().any(|&(opener, _)| opener == kind)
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
        let opener = || open.iter().rev().take(REACH).position(closes);
        if let Some(passed) = is_closer(kind).then(opener).flatten() {
            let place = open.len() - 1 - passed;
            entries[open[place]].width = index + 1 - open[place];
            open.truncate(place);
        } else if is_opener(kind) {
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

    /// A stretch of text that is no token counts for as many as it does in a plain parse.
    fn ahead(&mut self, mut at: usize, mut distance: usize) -> usize {
        loop {
            let Entry { kind, lexeme, lexeme_end, .. } = self.get(at);
            let pieces = self.lexemes[lexeme..lexeme_end].iter().filter(|it| it.kind == kind);
            let count = if kind == Tok::Invalid { pieces.take(distance + 1).count() } else { 1 };
            if kind == Tok::End || count > distance {
                return at;
            }
            (at, distance) = (at + 1, distance - count);
        }
    }

    fn span(&mut self, at: usize) -> Range<usize> {
        let entry = self.get(at);
        let span = &self.lexemes[entry.lexeme].span;
        span.start..if entry.making == Making::Real { span.end } else { span.start }
    }

    fn input(&self) -> Option<&'input Input> {
        self.input
    }

    /// Errors mostly come in order, so all of them together count the lines once.
    fn error(&mut self, kind: ParseErrorKind, span: Range<usize>) -> ParseError {
        let Some(text) = self.input.map(bytes_of) else { return ParseError::new(kind, span, None) };
        let (from, line, column) = self.located;
        let (line, column) = match text.get(from..span.start) {
            // A byte-order mark takes no column, but only at the very start.
            Some(between) if !between.starts_with(BYTE_ORDER_MARK) => {
                match line_and_column(between, between.len()) {
                    (1, further) => (line, column + further - 1),
                    (further, column) => (line + further - 1, column),
                }
            }
            _ => line_and_column(text, span.start),
        };
        self.located = (span.start, line, column);
        ParseError::placed(kind, span, (line, column))
    }

    // if outside
    fn complaint(&mut self, at: usize) -> Option<String> {
        self.lexemes[self.get(at).lexeme].complaint()
    }
}
