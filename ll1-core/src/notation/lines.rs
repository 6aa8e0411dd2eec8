//! Sorts the lines of a file into rules, continuations, directives, comments and titles.

use super::characters::{self, is_bar, is_space};
use super::{Excerpt, Place, Remarks};

/// A file whose right-hand sides are still text.
#[derive(Default)]
pub(super) struct Outline<'t> {
    pub rules: Vec<Rule<'t>>,
    /// What follows each `%start`.
    pub starts: Vec<Excerpt<'t>>,
    /// What follows each `%token`.
    pub tokens: Vec<Excerpt<'t>>,
}

pub(super) struct Rule<'t> {
    pub head: String,
    pub head_place: Place,
    pub arrow: &'static str,
    /// What follows the arrow, then each line that continues it.
    pub lines: Vec<Excerpt<'t>>,
}

pub(super) fn outline<'t>(text: &'t str, remarks: &mut Remarks) -> Outline<'t> {
    let mut outline = Outline::default();
    for line in split(text) {
        outline.add(line.trim(), remarks);
    }
    if outline.rules.is_empty() && remarks.faults.is_empty() {
        let place = Place { line: 1, bytes: 0..0 };
        remarks.fault(place, "there is no rule here; a rule looks like `S -> a S | ε`");
    }
    outline
}

fn split(text: &str) -> Vec<Excerpt<'_>> {
    let mut lines = Vec::new();
    let mut rest = Excerpt { text, line: 1, start: 0 };
    while let Some((end, mark)) = rest.text.match_indices(characters::is_line_break).next() {
        lines.push(rest.take(end));
        rest = rest.skip(end + if rest.text[end..].starts_with("\r\n") { 2 } else { mark.len() });
        rest.line += 1;
    }
    lines.push(rest);
    lines
}

impl<'t> Outline<'t> {
    fn add(&mut self, line: Excerpt<'t>, remarks: &mut Remarks) {
        let unnumbered = without_number(line);
        if unnumbered.text.is_empty() && !self.awaits_more() || line.text.is_empty() {
            return;
        }
        // A DOS editor ends its files with Control-Z.
        if unnumbered.text.starts_with("//") || line.text == "\u{1a}" {
            return;
        }
        if let Some((at, mark)) = line.text.match_indices(characters::is_garbage).next() {
            let message = format!(
                "`{}` is not a printable character; save the file as UTF-8 text",
                mark.escape_unicode()
            );
            return remarks.fault(line.skip(at).take(mark.len()).place(), message);
        }
        let directive = line.first_word();
        match directive.text {
            "%start" => self.starts.push(line.skip(directive.text.len())),
            "%token" => self.tokens.push(line.skip(directive.text.len())),
            _ if unnumbered.text.starts_with(is_bar) => self.continue_rule(unnumbered, remarks),
            _ => self.add_rule(line, unnumbered, remarks),
        }
    }

    fn add_rule(&mut self, line: Excerpt<'t>, unnumbered: Excerpt<'t>, remarks: &mut Remarks) {
        // In `1 -> a`, the number is the head.
        let starts_with_arrow = characters::leading_arrow(unnumbered.text).is_some();
        let is_numeral = line.first_word().text.chars().all(|c| c.is_ascii_digit());
        let rule = if starts_with_arrow && is_numeral { line } else { unnumbered };
        let Some((at, arrow)) = characters::find_arrow(rule.text) else {
            return self.add_other(line, remarks);
        };
        let (written, body) = (rule.take(at).trim(), rule.skip(at + arrow.len()));
        let head = match self.rules.last() {
            Some(above) if written.text.is_empty() => Some(above.head.clone()),
            _ => head_name(written.text),
        };
        match head {
            Some(head) => {
                let head_place = written.place();
                self.rules.push(Rule { head, head_place, arrow, lines: vec![body] });
            }
            None if line.text.starts_with('#') || written.text.contains("//") => {
                self.add_other(line, remarks);
            }
            None if written.text.is_empty() => {
                remarks.fault(line.place(), format!("the rule has no name before `{arrow}`"));
            }
            None => remarks.fault(
                written.place(),
                format!(
                    "`{}` cannot head a rule: a head is one bare word or one `<name>`, and a \
                     comment starts with `//`",
                    written.text
                ),
            ),
        }
    }

    /// A line that is no rule by itself.
    fn add_other(&mut self, line: Excerpt<'t>, remarks: &mut Remarks) {
        let fault = if line.text.starts_with('%') && !self.awaits_more() {
            format!("`{}` is neither `%start` nor `%token`", line.first_word().text)
        } else if let Some(mark) = mistaken_arrow(without_number(line)) {
            format!("`{mark}` is not an arrow; write `->`, `→` or `::=`")
        } else if self.rules.is_empty() {
            return remarks.note(line.place(), format!("skipped `{}` as a title", line.text));
        } else if self.awaits_more() {
            return self.continue_rule(line, remarks);
        } else if line.text.starts_with('#') {
            return remarks.note(line.place(), format!("skipped `{}` as a comment", line.text));
        } else {
            "this line has no arrow (`->`, `→` or `::=`); start it with `|` if it is another \
             alternative, or with `//` if it is a comment"
                .into()
        };
        remarks.fault(line.place(), fault);
    }

    fn continue_rule(&mut self, line: Excerpt<'t>, remarks: &mut Remarks) {
        match self.rules.last_mut() {
            Some(rule) => rule.lines.push(line),
            None => remarks.fault(line.place(), "this alternative has no rule above it"),
        }
    }

    /// Whether the last line ended in an arrow or a bar.
    fn awaits_more(&self) -> bool {
        let last = self.rules.last().and_then(|rule| rule.lines.last());
        last.is_some_and(|line| line.text.is_empty() || line.text.ends_with(is_bar))
    }
}

/// The line without a leading `1.`, `1)`, `(1)`, `[1]`, `1:`, `1 ` or bullet.
fn without_number(line: Excerpt<'_>) -> Excerpt<'_> {
    let opened = line.text.strip_prefix(['(', '[']).unwrap_or(line.text);
    let after_digits = opened.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = if after_digits.len() < opened.len() && !after_digits.starts_with("::=") {
        after_digits.strip_prefix(|c| matches!(c, '.' | ')' | ']' | ':') || is_space(c))
    } else {
        let after_dash = line.text.strip_prefix(['-', '*']).filter(|s| s.starts_with(is_space));
        after_dash.or(line.text.strip_prefix(['•', '◦', '▪', '\u{f0b7}']))
    };
    rest.map_or(line, |rest| line.skip(line.text.len() - rest.len()).trim_start())
}

/// The plain spelling of a head, if the text can be one.
pub(super) fn head_name(text: &str) -> Option<String> {
    if let Some((name, length)) = characters::leading_bracketed(text) {
        return (length == text.len()).then_some(name);
    }
    let is_word = text.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && !text.contains(|c| is_space(c) || is_bar(c))
        && !characters::means_empty(text);
    is_word.then(|| characters::straighten(text))
}

/// What stands for the arrow in a line such as `S = a | b`, which must not pass for a title.
fn mistaken_arrow(line: Excerpt<'_>) -> Option<&'static str> {
    let name = characters::leading_bracketed(line.text).map(|(_, length)| length);
    let word = || line.text.find(|c: char| !c.is_alphanumeric() && !characters::is_prime(c));
    let rest = line.skip(name.or_else(word).filter(|&length| length > 0)?).trim_start().text;
    let certain = ["=>", "⇒", ":=", "::", "=", "<-", "←", "- >", ">"];
    // Titles have colons and dashes too, but no bars.
    let likely = [":", "-", "–"].into_iter().filter(|_| rest.contains(is_bar));
    certain.into_iter().chain(likely).find(|mark| rest.starts_with(mark))
}
