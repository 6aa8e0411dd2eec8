//! Markdown tables, padded so that they also line up in a terminal.

use std::fmt;

/// A table under a heading. The first column holds names, and the others figures.
pub struct Table {
    heading: String,
    caption: String,
    /// The header, then the body.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new<'a>(
        heading: &str,
        caption: &str,
        header: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let header = header.into_iter().map(str::to_owned).collect();
        Self { heading: heading.to_owned(), caption: caption.to_owned(), rows: vec![header] }
    }

    pub fn add_row(&mut self, name: &str, figures: impl IntoIterator<Item = String>) {
        self.rows.push([name.to_owned()].into_iter().chain(figures).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| {
            self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max)
        };
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        let mut rule: Vec<_> = widths.iter().map(|width| "-".repeat(width - 1) + ":").collect();
        rule[0] = "-".repeat(widths[0]);

        writeln!(f, "### {}\n\n{}\n", self.heading, self.caption)?;
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            write!(f, "| {:<1$} |", row[0], widths[0])?;
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                write!(f, " {cell:>width$} |")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
