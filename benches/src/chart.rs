//! The main table as an SVG chart: a panel of bars for each workload.

use crate::comparison::Workload;
use crate::parsers::ll1;
use std::fmt;

const PANELS_PER_ROW: usize = 3;
const MARGIN: usize = 16;
const TITLE_HEIGHT: usize = 40;
const NAME_WIDTH: usize = 190;
const PANEL_WIDTH: usize = 220;
const LONGEST_BAR: f64 = 165.0;
const LINE_HEIGHT: usize = 19;

/// The chart paints its own background, so it stays legible where the page's theme is not the
/// system's.
const STYLE: &str = "
svg { font: 12px system-ui, sans-serif; fill: #1f2328 }
.paper { fill: #ffffff } .peer { fill: #9aa4af } .own { fill: #0969da }
.title { font-weight: 600 } .name { text-anchor: end }
@media (prefers-color-scheme: dark) {
  svg { fill: #e6edf3 }
  .paper { fill: #0d1117 } .peer { fill: #6e7681 } .own { fill: #4493f8 }
}
";

/// Displays as an SVG document.
pub struct Chart<'a>(pub &'a [Workload]);

impl fmt::Display for Chart<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = rows_of_panels(self.0);
        let width = 2 * MARGIN + NAME_WIDTH + PANELS_PER_ROW * PANEL_WIDTH;
        let height = MARGIN + TITLE_HEIGHT + rows.iter().map(|row| row_height(row)).sum::<usize>();
        let title = "Parsing speed in MB/s: longer is faster. Each panel has its own scale.";

        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img">"#
        )?;
        writeln!(f, "<title>{title}</title>\n<style>{STYLE}</style>")?;
        writeln!(f, r#"<rect class="paper" width="100%" height="100%" rx="6"/>"#)?;
        write_text(f, "title", MARGIN, MARGIN, title)?;
        let mut top = MARGIN + TITLE_HEIGHT;
        for row in rows {
            for (line, result) in row[0].results.iter().enumerate() {
                let y = top + (line + 1) * LINE_HEIGHT;
                write_text(f, "name", MARGIN + NAME_WIDTH - 10, y, result.name)?;
            }
            for (column, workload) in row.iter().enumerate() {
                write_panel(f, workload, MARGIN + NAME_WIDTH + column * PANEL_WIDTH, top)?;
            }
            top += row_height(row);
        }
        writeln!(f, "</svg>")
    }
}

/// Panels in a row share one column of names, so they must have the same contestants.
fn rows_of_panels(workloads: &[Workload]) -> Vec<&[Workload]> {
    let names = |workload: &Workload| workload.results.iter().map(|it| it.name).collect::<Vec<_>>();
    let groups = workloads.chunk_by(|a, b| names(a) == names(b));
    groups.flat_map(|group| group.chunks(PANELS_PER_ROW)).collect()
}

/// A line for each contestant, one for the titles, and a blank one.
fn row_height(row: &[Workload]) -> usize {
    (row[0].results.len() + 2) * LINE_HEIGHT
}

fn write_panel(f: &mut impl fmt::Write, workload: &Workload, x: usize, top: usize) -> fmt::Result {
    write_text(f, "title", x, top, &workload.title)?;
    let best_ratio = workload.results.iter().map(|result| result.ratio).fold(1.0, f64::min);
    for (line, result) in workload.results.iter().enumerate() {
        let y = top + (line + 1) * LINE_HEIGHT;
        let length = (LONGEST_BAR * best_ratio / result.ratio).ceil() as usize;
        let class = if result.name.starts_with(ll1::NAME) { "own" } else { "peer" };
        writeln!(f, r#"<rect class="{class}" x="{x}" y="{y}" width="{length}" height="14"/>"#)?;
        // Derived from the ratio, so that the chart and the table agree.
        let speed = workload.baseline_megabytes_per_second() / result.ratio;
        write_text(f, "figure", x + length + 5, y, &format!("{speed:.0}"))?;
    }
    Ok(())
}

fn write_text(
    f: &mut impl fmt::Write,
    class: &str,
    x: usize,
    top: usize,
    text: &str,
) -> fmt::Result {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    writeln!(f, r#"<text class="{class}" x="{x}" y="{}">{text}</text>"#, top + 11)
}
