//! The report: one page that needs no other file, and no script.

use super::document::{Cell, Grid, Section, Word};
use super::railroad;
use ::railroad::svg::encode_minimal as escape;
use ll1_codegen::inspect::{Diagram, Shape};
use std::collections::BTreeSet;

/// The characters of a table that fit across the page.
pub const WIDTH: usize = 125;

pub struct Report<'a> {
    pub title: &'a str,
    pub is_ll1: bool,
    pub verdict: &'a str,
    /// The errors and warnings, as the terminal shows them.
    pub findings: &'a str,
    pub diagrams: &'a [Diagram],
    pub sections: &'a [Section],
    /// For each nonterminal of the sections, the diagram that shows it.
    pub homes: &'a [usize],
}

impl Report<'_> {
    pub fn render(&self) -> String {
        let mut parts = vec![("Conflicts", self.findings()), ("Rules", self.rules())];
        parts.extend(self.sections.iter().map(|section| (section.title, self.section(section))));
        let anchor = |title: &str| title.to_lowercase().replace(' ', "-");
        let (mut links, mut body) = (String::new(), String::new());
        for (title, content) in parts {
            links += &format!("<a href=\"#{}\">{title}</a>\n", anchor(title));
            body += &format!("<h2 id=\"{}\">{title}</h2>\n{content}", anchor(title));
        }
        format!(
            include_str!("report.html"),
            title = escape(self.title),
            style = include_str!("report.css"),
            class = if self.is_ll1 { "good" } else { "bad" },
            verdict = escape(self.verdict),
            links = links,
            body = body,
        )
    }

    fn findings(&self) -> String {
        let none = self.is_ll1.then(|| "<p>None.</p>\n".to_owned());
        let findings = self
            .findings
            .split_terminator("\n\n")
            .map(|text| format!("<pre>{}</pre>\n", escape(text)));
        none.into_iter().chain(findings).collect()
    }

    fn rules(&self) -> String {
        let mut users = vec![BTreeSet::new(); self.diagrams.len()];
        for (index, diagram) in self.diagrams.iter().enumerate() {
            for_each_rule(&diagram.shape, &mut |used| _ = users[used].insert(index));
        }
        let link = |index: usize| rule_link(index, &self.diagrams[index].name);
        let index: Vec<_> = (0..self.diagrams.len()).map(link).collect();
        let mut text = format!("<p class=\"index\">{}</p>\n", index.join("\n"));
        for ((index, diagram), users) in self.diagrams.iter().enumerate().zip(users) {
            text += &format!(
                "<article id=\"rule-{index}\">\n<h3><code>{}</code></h3>\n\
                 <div class=\"scroll\">{}</div>\n",
                escape(&diagram.name),
                railroad::svg(diagram, self.diagrams),
            );
            if !users.is_empty() {
                let users: Vec<_> = users.into_iter().map(link).collect();
                text += &format!("<p>Used by {}</p>\n", users.join(", "));
            }
            text += "</article>\n";
        }
        text
    }

    fn section(&self, section: &Section) -> String {
        let remark = section.remark.iter().map(|remark| format!("<p>{}</p>\n", escape(remark)));
        remark.chain(section.grids.iter().map(|grid| self.grid(grid))).collect()
    }

    fn grid(&self, grid: &Grid) -> String {
        let row = |cells: &[Cell], tag| {
            format!("<tr>{}</tr>\n", cells.iter().map(|c| self.cell(c, tag)).collect::<String>())
        };
        format!(
            "<div class=\"scroll\"><table>\n<thead>{}</thead>\n\
             <tbody>\n{}</tbody>\n</table></div>\n",
            row(&grid.rows[0], "th"),
            grid.rows[1..].iter().map(|cells| row(cells, "td")).collect::<String>(),
        )
    }

    fn cell(&self, cell: &Cell, tag: &str) -> String {
        let class = if cell.is_conflict { " class=\"conflict\"" } else { "" };
        format!("<{tag}{class}>{}</{tag}>", cell.rendered_lines(|w| self.word(w)).join("<br>"))
    }

    fn word(&self, word: &Word) -> String {
        match word {
            Word::Terminal(name) => format!("<code class=\"terminal\">{}</code>", escape(name)),
            Word::Nonterminal(index, name) => rule_link(self.homes[*index], name),
            Word::Number(number) => format!("<span id=\"production-{number}\">{number}</span>"),
            Word::Production(number) => format!("<a href=\"#production-{number}\">{number}</a>"),
            Word::Arrow => "→".into(),
            _ => escape(&word.plain()).into(),
        }
    }
}

fn rule_link(index: usize, name: &str) -> String {
    format!("<a href=\"#rule-{index}\"><code>{}</code></a>", escape(name))
}

fn for_each_rule(shape: &Shape, visit: &mut impl FnMut(usize)) {
    match shape {
        Shape::Token(_) => {}
        Shape::Rule(index) => visit(*index),
        Shape::Sequence(parts) | Shape::Choice(parts) => {
            parts.iter().for_each(|part| for_each_rule(part, visit));
        }
        Shape::Optional(item) => for_each_rule(item, visit),
        Shape::Repeat { item, separator, .. } => {
            for_each_rule(item, visit);
            for_each_rule(separator, visit);
        }
    }
}
