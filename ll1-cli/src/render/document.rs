//! Titled tables in no particular format. Symbols stay apart from prose, so that each format can
//! escape and style them.

use unicode_width::UnicodeWidthStr;

/// The columns that a rule between two cells takes, with its spaces.
pub const GUTTER: usize = 3;

/// What stands before each entry of a cell with a conflict.
pub const CONFLICT_MARK: &str = "!";

pub struct Section {
    pub title: &'static str,
    /// Prose of our own, with none of the user's text in it.
    pub remark: Option<String>,
    pub grids: Vec<Grid>,
}

/// A header row, then the other rows, all of one length.
pub struct Grid {
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Default)]
pub struct Cell {
    pub lines: Vec<Vec<Word>>,
    pub is_conflict: bool,
}

#[derive(Clone)]
pub enum Word {
    Prose(String),
    /// The number, from 1, that a production is listed under.
    Number(usize),
    /// A reference to the production with this number.
    Production(usize),
    Terminal(String),
    /// Its index and its name.
    Nonterminal(usize, String),
    Arrow,
    Epsilon,
    EmptySet,
}

impl Word {
    pub fn plain(&self) -> String {
        match self {
            Self::Prose(text) | Self::Terminal(text) | Self::Nonterminal(_, text) => text.clone(),
            Self::Number(number) | Self::Production(number) => number.to_string(),
            Self::Arrow => "->".into(),
            Self::Epsilon => "ε".into(),
            Self::EmptySet => "∅".into(),
        }
    }

    pub fn width(&self) -> usize {
        self.plain().width()
    }
}

impl Cell {
    pub fn new(words: impl IntoIterator<Item = Word>) -> Self {
        Self { lines: vec![words.into_iter().collect()], is_conflict: false }
    }

    pub fn prose(text: impl Into<String>) -> Self {
        Self::new([Word::Prose(text.into())])
    }

    /// The same cell with a mark on each line, which also shows where there is no colour.
    pub fn in_conflict(mut self) -> Self {
        self.lines.iter_mut().for_each(|line| line.insert(0, Word::Prose(CONFLICT_MARK.into())));
        Self { is_conflict: true, ..self }
    }

    pub fn width(&self, measure: Measure) -> usize {
        let width = |line: &Vec<Word>| line.iter().map(|word| measure(word) + 1).sum::<usize>();
        self.lines.iter().map(width).max().unwrap_or(0).saturating_sub(1)
    }

    /// Each line through `render`, with spaces between its words.
    pub fn rendered_lines(&self, render: impl Fn(&Word) -> String) -> Vec<String> {
        let line = |words: &Vec<Word>| words.iter().map(&render).collect::<Vec<_>>().join(" ");
        self.lines.iter().map(line).collect()
    }

    fn wrapped(&self, width: usize, measure: Measure) -> Self {
        let mut lines = Vec::new();
        for line in &self.lines {
            let (mut start, mut used) = (0, 0);
            for (index, word) in line.iter().enumerate() {
                if index > start && used + measure(word) > width {
                    lines.push(line[start..index].to_vec());
                    (start, used) = (index, 0);
                }
                used += measure(word) + 1;
            }
            lines.push(line[start..].to_vec());
        }
        Self { lines, is_conflict: self.is_conflict }
    }
}

/// The columns that a word takes in some format.
pub type Measure = fn(&Word) -> usize;

impl Grid {
    pub fn with_header<const N: usize>(titles: [&str; N]) -> Self {
        Self { rows: vec![titles.map(Cell::prose).into()] }
    }

    pub fn column_widths(&self, measure: Measure) -> Vec<usize> {
        let widest = |column: usize| self.rows.iter().map(|row| row[column].width(measure)).max();
        (0..self.rows[0].len()).map(|column| widest(column).unwrap_or(0)).collect()
    }

    pub fn width(&self) -> usize {
        self.column_widths(Word::width).iter().map(|width| width + GUTTER).sum::<usize>() - GUTTER
    }

    /// The grid with its widest columns broken between words, so that it fits `width` if it can.
    pub fn wrapped(&self, width: usize, measure: Measure) -> Self {
        const NARROWEST: usize = 16;
        let widths = self.column_widths(measure);
        let total = |cap: usize| widths.iter().map(|&w| w.min(cap) + GUTTER).sum::<usize>();
        let cap = (NARROWEST..=width).rfind(|&cap| total(cap) <= width + GUTTER);
        let wrap = |cell: &Cell| cell.wrapped(cap.unwrap_or(NARROWEST), measure);
        Self { rows: self.rows.iter().map(|row| row.iter().map(wrap).collect()).collect() }
    }
}

/// The cells of a row, rendered, as lines that each cross the whole row.
pub fn across(row: &[Cell], render: impl Fn(&Word) -> String) -> Vec<Vec<String>> {
    let cells: Vec<_> = row.iter().map(|cell| cell.rendered_lines(&render)).collect();
    let height = cells.iter().map(Vec::len).max().unwrap_or(0);
    let line = |at| cells.iter().map(|lines| lines.get(at).cloned().unwrap_or_default()).collect();
    (0..height).map(line).collect()
}
