//! Indentation as evidence. It never decides what is valid, only which of two repairs is likelier,
//! and where a bracket that is missed much later was left out.

use super::{Checkpoint, Range, State, Symbol, Vec, VecDeque};

/// How many places are kept at which a bracket may be missing.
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
    /// Where the indented blocks round the current line began, and their indentation.
    blocks: Vec<(Checkpoint, u16)>,
    /// Where a construct looks as if it had ended, or where a block began that looks like one.
    pub suspects: VecDeque<(Checkpoint, Misfit)>,
}

/// A line whose indentation is at odds with the construct that it is read as a part of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Misfit {
    /// It looks as if the construct of this cell had ended.
    Outside(usize),
    /// It looks as if an inner construct were still open.
    Inside,
}

impl Layout {
    pub fn new(first: Line) -> Self {
        Self { margin: first, lines: Vec::new(), blocks: Vec::new(), suspects: VecDeque::new() }
    }

    /// Notes that the cells up to `count` were pushed for a token on `line`.
    pub fn add_cells(&mut self, count: usize, line: Line) {
        self.lines.resize(count, line);
    }

    pub fn truncate(&mut self, count: usize) {
        self.lines.truncate(count);
    }

    /// Judges a token that led to `state`, before [`Self::add_cells`] hears of it.
    pub fn misfit(
        &self,
        cells: &[State<'static>],
        state: State<'static>,
        line: Line,
    ) -> Option<Misfit> {
        if !line.is_start() {
            return None;
        }
        let owner = stack(cells, state).find(|&cell| cell <= self.lines.len()).unwrap_or(0);
        let Line { indent, standing, .. } =
            owner.checked_sub(1).map_or(self.margin, |it| self.lines[it]);
        // What began in the middle of a line has its further parts indented, as a Lisp form does.
        let is_flush_part =
            line.indent == indent && standing == Standing::Later && owner != state.below;
        if line.indent < indent || is_flush_part {
            return Some(Misfit::Outside(owner));
        }
        // The first part of a construct that awaits its closing token is indented.
        let new = stack(cells, state).take_while(|&cell| cell > self.lines.len()).last();
        let is_open = |&cell: &usize| matches!(cells[cell - 1].rest, [.., Symbol::Token(_)]);
        match new.filter(is_open) {
            _ if line.is_deeper => None,
            Some(cell) => Some(Misfit::Outside(cell)),
            None => (line.indent > indent).then_some(Misfit::Inside),
        }
    }

    /// How many open constructs the same token carries on, though it is indented no further.
    pub fn carried_over(
        &self,
        cells: &[State<'static>],
        state: State<'static>,
        line: Line,
    ) -> usize {
        const MAX_COUNTED: usize = 32;
        let open = stack(cells, state).filter(|&cell| cell <= self.lines.len()).take(MAX_COUNTED);
        open.take_while(|cell| self.lines[cell - 1].indent >= line.indent).count()
    }

    /// Notes the line that begins with the token at `start`, and how it fits.
    pub fn pass(&mut self, start: Checkpoint, line: Line, misfit: Option<Misfit>) {
        while self.blocks.pop_if(|block| block.1 > line.indent).is_some() {}
        self.blocks.extend(line.is_deeper.then_some((start, line.indent)));
        // Only the first line outside a construct can be where it was meant to end.
        let is_new = |&misfit: &Misfit| self.suspects.iter().all(|it| it.1 != misfit);
        let suspect = match misfit {
            Some(Misfit::Inside) => {
                let block = self.blocks.pop_if(|block| block.1 == line.indent);
                block.map(|(start, _)| (start, Misfit::Inside))
            }
            outside => outside.filter(is_new).map(|misfit| (start, misfit)),
        };
        self.suspects.extend(suspect);
        if self.suspects.len() > MAX_SUSPECTS {
            self.suspects.pop_front();
        }
    }

    /// Keeps only the places to go back to that lie at these positions.
    pub fn keep_places(&mut self, positions: Range<usize>) {
        self.blocks.retain(|(place, _)| positions.contains(&place.at));
        self.suspects.retain(|(place, _)| positions.contains(&place.at));
    }
}

/// The numbers of the cells under `state`, innermost first.
fn stack<'a>(
    cells: &'a [State<'static>],
    state: State<'static>,
) -> impl Iterator<Item = usize> + 'a {
    let above_bottom = |cell| Some(cell).filter(|&cell| cell > 0);
    core::iter::successors(above_bottom(state.below), move |cell| {
        above_bottom(cells[cell - 1].below)
    })
}
