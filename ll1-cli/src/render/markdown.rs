//! A document as GitHub-flavoured Markdown.

use super::document::{Cell, Grid, Section, Word};
use super::text::padding;
use unicode_width::UnicodeWidthStr;

pub fn render(sections: &[Section]) -> String {
    let mut blocks = Vec::new();
    for section in sections {
        blocks.push(format!("## {}\n", section.title));
        blocks.extend(section.grids.iter().map(grid));
        blocks.extend(section.remark.iter().map(|remark| format!("{remark}\n")));
    }
    blocks.join("\n")
}

fn grid(grid: &Grid) -> String {
    let mut rows: Vec<Vec<_>> =
        grid.rows.iter().map(|row| row.iter().map(cell).collect()).collect();
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).fold(3, usize::max);
    // One huge set must not pad every other row to its length.
    let widths: Vec<_> = (0..rows[0].len()).map(|column| widest(column).min(40)).collect();
    rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(text, &w)| text.clone() + &padding(text, w));
        format!("| {} |\n", cells.collect::<Vec<_>>().join(" | "))
    };
    rows.iter().map(line).collect()
}

fn cell(cell: &Cell) -> String {
    let emphasis = if cell.is_conflict { "**" } else { "" };
    let lines = cell.rendered_lines(word);
    lines.iter().map(|line| format!("{emphasis}{line}{emphasis}")).collect::<Vec<_>>().join("<br>")
}

fn word(word: &Word) -> String {
    match word {
        Word::Terminal(name) | Word::Nonterminal(_, name) => code(name),
        Word::Arrow => "→".into(),
        _ => word.plain(),
    }
}

/// A code span, inside which only backticks and a table's bars mean anything.
fn code(text: &str) -> String {
    if text.contains("\\|") {
        // Renderers disagree on a backslash before an escaped bar, but not on entities.
        let entities: String = text.chars().map(|c| format!("&#{};", u32::from(c))).collect();
        return format!("<code>{entities}</code>");
    }
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{space}{}{space}{fence}", text.replace('|', "\\|"))
}
