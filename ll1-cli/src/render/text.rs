//! A document as aligned text.

use super::document::{Grid, Section, Word, across};
use clap::builder::styling::{AnsiColor, Style};
use ll1_codegen::Colour;
use unicode_width::UnicodeWidthStr;

const HEADING: Style = Style::new().bold();
const CONFLICT: Style = AnsiColor::Red.on_default().bold();

fn paint(colour: Colour, style: Style, text: &str) -> String {
    match colour {
        Colour::On if !text.is_empty() => format!("{style}{text}{style:#}"),
        _ => text.into(),
    }
}

pub fn render(sections: &[Section], width: usize, colour: Colour) -> String {
    let mut blocks = Vec::new();
    for section in sections {
        blocks.push(paint(colour, HEADING, section.title) + "\n");
        blocks.extend(section.grids.iter().map(|g| grid(&g.wrapped(width, Word::width), colour)));
        blocks.extend(section.remark.iter().map(|remark| format!("{remark}\n")));
    }
    blocks.join("\n")
}

/// The spaces that fill a column of `width` after `text`.
pub fn padding(text: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(text.width()))
}

/// The line under a header.
pub fn rule(widths: &[usize]) -> String {
    widths.iter().map(|&width| "─".repeat(width)).collect::<Vec<_>>().join("─┼─")
}

fn grid(grid: &Grid, colour: Colour) -> String {
    let widths = grid.column_widths(Word::width);
    let mut text = String::new();
    for (index, row) in grid.rows.iter().enumerate() {
        for line in across(row, Word::plain) {
            let cells = line.iter().zip(row).zip(&widths).map(|((content, cell), &width)| {
                let style = if cell.is_conflict { CONFLICT } else { Style::new() };
                let style = if index == 0 { HEADING } else { style };
                paint(colour, style, content) + &padding(content, width)
            });
            text += cells.collect::<Vec<_>>().join(" │ ").trim_end();
            text.push('\n');
        }
        if index == 0 {
            text += &rule(&widths);
            text.push('\n');
        }
    }
    text
}
