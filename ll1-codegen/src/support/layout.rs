//! Indentation as evidence. It never decides what is valid, only which of two repairs is likelier,
//! and where a closing token that is missed much later was left out.

use super::{Checkpoint, State, Vec, VecDeque};

/// How many places are kept at which a closing token may be missing.
const MAX_SUSPECTS: usize = 32;

const TAB_WIDTH: u16 = 8;

/// The line that a token is on.
#[derive(Clone, Copy, Default)]
pub struct Line {
    indent: u16,
    /// The token is the first on it.
    pub is_start: bool,
    /// It is indented further than the line before.
    is_deeper: bool,
}

impl Line {
    /// The line of the first token, after the text `before`.
    pub fn first(before: &[u8]) -> Self {
        Self::default().next(before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default())
    }

    /// The line of the token that `gap` leads up to from this one.
    pub fn after(self, gap: &[u8]) -> Self {
        match gap.iter().rposition(|&byte| byte == b'\n') {
            Some(newline) => self.next(&gap[newline + 1..]),
            None => self.continued(),
        }
    }

    /// The line after this one, which begins with `text`.
    fn next(self, text: &[u8]) -> Self {
        let width =
            |&byte: &u8| (byte == b' ').then_some(1).or((byte == b'\t').then_some(TAB_WIDTH));
        let indent = text.iter().map_while(width).fold(0, u16::saturating_add);
        Self { indent, is_start: true, is_deeper: indent > self.indent }
    }

    pub fn continued(self) -> Self {
        Self { is_start: false, ..self }
    }
}

pub struct Layout {
    /// The indentation of the first line.
    margin: u16,
    /// For each cell of the walker, that of the line on which it was pushed.
    indents: Vec<u16>,
    /// Lines that stand to the left of a construct that is still open, each with that one's cell.
    pub suspects: VecDeque<(Checkpoint, usize)>,
}

/// A line whose indentation is at odds with the construct that it is read as a part of.
pub enum Misfit {
    /// It looks as if the construct of this cell had ended.
    Outside(usize),
    /// It looks as if an inner construct were still open.
    Inside,
}

impl Layout {
    pub fn new(first: Line) -> Self {
        Self { margin: first.indent, indents: Vec::new(), suspects: VecDeque::new() }
    }

    /// Notes that the cells up to `count` were pushed for a token on `line`.
    pub fn add_cells(&mut self, count: usize, line: Line) {
        self.indents.resize(count, line.indent);
    }

    pub fn truncate(&mut self, count: usize) {
        self.indents.truncate(count);
    }

    /// Judges a token that led to `state`, before [`Self::add_cells`] hears of it.
    pub fn misfit(&self, cells: &[State], state: State, line: Line) -> Option<Misfit> {
        if !line.is_start {
            return None;
        }
        let mut owner = state.below;
        while owner > self.indents.len() {
            owner = cells[owner - 1].below;
        }
        let indent = owner.checked_sub(1).map_or(self.margin, |index| self.indents[index]);
        if line.indent < indent {
            return Some(Misfit::Outside(owner));
        }
        (line.indent > indent && !line.is_deeper).then_some(Misfit::Inside)
    }

    /// Only the first line outside a construct can be where it was meant to end.
    pub fn suspect(&mut self, checkpoint: Checkpoint, owner: usize) {
        if self.suspects.iter().all(|&(_, known)| known != owner) {
            if self.suspects.len() == MAX_SUSPECTS {
                self.suspects.pop_front();
            }
            self.suspects.push_back((checkpoint, owner));
        }
    }
}
