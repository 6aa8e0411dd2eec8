//! Where the tokens that the rule functions have taken differ from the input. One rule can cover
//! any number of tokens, so questions about a range are answered without going through it.

use super::{Edited, Making, Range, Tok, Vec};

/// Ascending ranges of positions, none touching the next.
#[derive(Default)]
pub struct Runs(Vec<Range<usize>>);

impl Runs {
    fn push(&mut self, at: usize) {
        match self.0.last_mut().filter(|last| last.end == at) {
            Some(last) => last.end += 1,
            None => self.0.push(at..at + 1),
        }
    }

    /// The first run that has a position in `range`.
    #[inline]
    pub fn first_in(&self, range: Range<usize>) -> Option<&Range<usize>> {
        self.0.first().filter(|first| first.start < range.end)?;
        let run = self.0.get(self.0.partition_point(|run| run.end <= range.start))?;
        (run.start.max(range.start) < range.end).then_some(run)
    }
}

#[derive(Default)]
pub struct EditRanges {
    inserted: Runs,
    /// Inserted or substituted.
    pub made_up: Runs,
    // if recover
    /// The tokens before which input was passed over.
    pub after_gaps: Runs,
    // if tree
    /// The lexemes that were passed over, without the skipped text round them.
    pub gaps: Vec<Range<usize>>,
    next_lexeme: usize,
}

impl EditRanges {
    /// Each position is noted once, in turn.
    #[inline]
    pub fn note<P>(&mut self, tokens: &Edited<'_, P>, at: usize) {
        let entry = tokens.get(at);
        if entry.making != Making::Real {
            self.made_up.push(at);
        }
        if entry.making == Making::Inserted {
            return self.inserted.push(at);
        }
        let between = core::mem::replace(&mut self.next_lexeme, entry.lexeme_end)..entry.lexeme;
        let mut gap = between.filter(|&it| tokens.lexemes[it].kind != Tok::Skipped);
        if let Some(_first) = gap.next() {
            // if recover
            self.after_gaps.push(at);
            // if tree
            self.gaps.push(_first..gap.next_back().unwrap_or(_first) + 1);
        }
    }

    /// The lexemes under these tokens, or an empty range after the last one before them.
    #[inline]
    pub fn lexemes<P>(&self, tokens: &Edited<'_, P>, start: usize, end: usize) -> Range<usize> {
        let first = self.inserted.first_in(start..start + 1).map_or(start, |run| run.end);
        let after = self.inserted.first_in(end.saturating_sub(1)..end).map_or(end, |run| run.start);
        let last = after.checked_sub(1).map_or(0, |at| tokens.get(at).lexeme_end);
        (if first < end { tokens.get(first).lexeme } else { last })..last
    }
}
