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
    standing: Standing,
    /// It is indented further than the line before.
    pub is_deeper: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Standing {
    /// The first token of its line.
    First,
    /// A repair has put it there, so its indentation proves nothing.
    MadeFirst,
    #[default]
    Later,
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
        Self { indent, standing: Standing::First, is_deeper: indent > self.indent }
    }

    pub fn continued(self) -> Self {
        Self { standing: Standing::Later, ..self }
    }

    /// The line of a token that a repair has moved to the place of one on `old`.
    pub fn in_place_of(self, old: Self) -> Self {
        match (self.standing, old.standing) {
            (_, Standing::Later) => self,
            (Standing::Later, _) => Self { standing: Standing::MadeFirst, ..self },
            _ => Self {
                is_deeper: self.is_deeper || (old.is_deeper && self.indent == old.indent),
                ..self
            },
        }
    }

    pub fn is_start(self) -> bool {
        self.standing == Standing::First
    }
}

pub struct Layout {
    /// The first line.
    margin: Line,
    /// For each cell of the walker, the line of the token for which it was pushed.
    lines: Vec<Line>,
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
        Self { margin: first, lines: Vec::new(), suspects: VecDeque::new() }
    }

    /// Notes that the cells up to `count` were pushed for a token on `line`.
    pub fn add_cells(&mut self, count: usize, line: Line) {
        self.lines.resize(count, line);
    }

    pub fn truncate(&mut self, count: usize) {
        self.lines.truncate(count);
    }

    /// Judges a token that led to `state`, before [`Self::add_cells`] hears of it.
    pub fn misfit(&self, cells: &[State], state: State, line: Line) -> Option<Misfit> {
        if !line.is_start() {
            return None;
        }
        let owner = self.older_cells(cells, state).next().unwrap_or(0);
        let Line { indent, standing, .. } =
            owner.checked_sub(1).map_or(self.margin, |it| self.lines[it]);
        // What began in the middle of a line has its further parts indented, as a Lisp form does.
        let is_flush_part =
            line.indent == indent && standing == Standing::Later && owner != state.below;
        if line.indent < indent || is_flush_part {
            return Some(Misfit::Outside(owner));
        }
        (line.indent > indent && !line.is_deeper).then_some(Misfit::Inside)
    }

    /// How many open constructs the same token carries on, though it is indented no further.
    pub fn carried_over(&self, cells: &[State], state: State, line: Line) -> usize {
        const MAX_COUNTED: usize = 32;
        let open = self.older_cells(cells, state).take(MAX_COUNTED);
        open.take_while(|cell| self.lines[cell - 1].indent >= line.indent).count()
    }

    /// The numbers of the cells under `state` that earlier tokens pushed, innermost first.
    fn older_cells<'a>(
        &self,
        cells: &'a [State],
        state: State,
    ) -> impl Iterator<Item = usize> + 'a {
        let (count, below) =
            (self.lines.len(), |&cell: &usize| Some(cells[cell.checked_sub(1)?].below));
        let stack = core::iter::successors(Some(state.below), below);
        stack.filter(move |cell| (1..=count).contains(cell))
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
