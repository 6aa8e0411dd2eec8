//! Cuts right-hand sides into alternatives, and those into words.

use super::characters::{self, is_bar, is_space};
use super::lines::{Outline, Rule};
use super::{Excerpt, Place, Remarks};
use crate::NonterminalId;
use std::collections::HashMap;

/// The names that head rules, numbered in the order of their first appearance.
pub(super) struct Heads {
    ids: HashMap<String, NonterminalId>,
    /// Whether each is a single capital, perhaps with primes and digits.
    pub are_capitals: bool,
    pub are_any_bracketed: bool,
}

impl Heads {
    pub fn new<'n>(names: impl Iterator<Item = &'n str>) -> Self {
        let mut ids = HashMap::new();
        for name in names {
            let next = NonterminalId::new(ids.len());
            ids.entry(name.to_owned()).or_insert(next);
        }
        let are_capitals = ids.keys().all(|name| capital_length(name) == name.len());
        let are_any_bracketed = ids.keys().any(|name| name.starts_with('<'));
        Self { ids, are_capitals, are_any_bracketed }
    }

    pub fn get(&self, name: &str) -> Option<NonterminalId> {
        self.ids.get(name).copied()
    }

    /// The longest single-capital head that the text starts with.
    pub fn leading_capital<'w>(&self, text: &'w str) -> Option<&'w str> {
        /// Keeps a capital before a long numeral from costing quadratic time.
        const LONGEST: usize = 256;
        let lengths = (1..=capital_length(text).min(LONGEST)).rev();
        lengths.filter_map(|length| text.get(..length)).find(|name| self.get(name).is_some())
    }

    /// A head that seems to be part of the word: `E` in `+TE`, or `expr` in `(expr)`.
    pub fn inside<'w>(&self, word: &'w str) -> Option<&'w str> {
        if self.are_capitals {
            return word.char_indices().find_map(|(at, _)| self.leading_capital(&word[at..]));
        }
        let mut parts = word.split(|c: char| !c.is_alphanumeric() && !"_-'".contains(c));
        parts.find(|part| self.get(part).is_some())
    }

    /// The `<name>` that the text starts with, if it is meant as one: in `a < b > c` it is not.
    fn leading_bracketed(&self, text: &str) -> Option<(String, usize)> {
        let (name, length) = characters::leading_bracketed(text)?;
        if self.get(&name).is_some() {
            return Some((name, length));
        }
        // In `<a>'+'` the quote is no prime.
        let unprimed = name.trim_end_matches('\'');
        let written = text[..length].trim_end_matches(characters::is_prime);
        let is_plain = |c: char| c.is_alphanumeric() || "_-'".contains(c);
        let looks_like_name = self.are_any_bracketed
            && written.chars().nth(1).is_some_and(char::is_alphabetic)
            && written.chars().nth_back(1).is_some_and(is_plain)
            && unprimed[1..unprimed.len() - 1].chars().all(|c| is_plain(c) || c == ' ');
        (self.get(unprimed).is_some() || looks_like_name).then(|| (unprimed.into(), written.len()))
    }
}

/// The length of a leading capital with its primes and digits, or 0.
fn capital_length(text: &str) -> usize {
    text.strip_prefix(char::is_uppercase).map_or(0, |rest| {
        text.len() - rest.trim_start_matches(|c: char| c == '\'' || c.is_numeric()).len()
    })
}

#[derive(Clone)]
pub(super) struct Word {
    pub text: String,
    pub form: Form,
    pub place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Bare,
    Quoted,
    Bracketed,
}

pub(super) struct Alternative {
    pub head: NonterminalId,
    pub words: Vec<Word>,
    pub place: Place,
}

pub(super) fn alternatives(
    outline: &Outline<'_>,
    heads: &Heads,
    remarks: &mut Remarks,
) -> Vec<Alternative> {
    outline.rules.iter().flat_map(|rule| alternatives_of(rule, heads, remarks)).collect()
}

fn alternatives_of(rule: &Rule<'_>, heads: &Heads, remarks: &mut Remarks) -> Vec<Alternative> {
    let head = heads.ids[&rule.head];
    let after = |mark: Excerpt<'_>| Alternative { head, words: Vec::new(), place: mark.place() };
    let mut done = Vec::new();
    let mut open = after(rule.lines[0].take(0));
    for &line in &rule.lines {
        if open.words.is_empty() && line.text.starts_with(is_bar) && line.line > open.place.line {
            let message = "read the nothing at the end of this line as ε; write `ε` to confirm, \
                           or move the first alternative up";
            remarks.note(open.place.clone(), message);
        }
        let mut rest = line;
        loop {
            let words;
            (words, rest) = until_bar(rest, heads, remarks);
            if let (Some(first), Some(last)) = (words.first(), words.last()) {
                let bytes = first.place.bytes.start..last.place.bytes.end;
                open.place = Place { line: line.line, bytes };
            }
            refuse_second_arrow(&words, rule.arrow, remarks);
            open.words.extend(words);
            let Some(bar) = rest.text.chars().next().filter(|&c| is_bar(c)) else {
                note_doubtful_comment(rest, heads, remarks);
                break;
            };
            if rest.text.starts_with("||") {
                let message = "`||` could be a terminal or an empty alternative; write `'||'` or \
                               `| ε |`";
                remarks.fault(rest.take(2).place(), message);
            }
            done.push(std::mem::replace(&mut open, after(rest.take(bar.len_utf8()))));
            rest = rest.skip(bar.len_utf8());
        }
    }
    done.push(open);
    done
}

fn refuse_second_arrow(words: &[Word], arrow: &str, remarks: &mut Remarks) {
    if let Some(word) = words.iter().find(|w| w.form == Form::Bare && w.text.contains(arrow)) {
        let message = format!(
            "a second `{arrow}` in one rule; put each rule on a line of its own, or write \
             `'{arrow}'` for a terminal"
        );
        remarks.fault(word.place.clone(), message);
    }
}

/// In `T -> T // F | F` the slashes may well be an operator.
fn note_doubtful_comment(comment: Excerpt<'_>, heads: &Heads, remarks: &mut Remarks) {
    let mut words = comment.text.split(is_space).skip(1).filter(|word| !word.is_empty());
    let (first, second) = (words.next(), words.next());
    if first.is_some_and(|word| word == "|" || heads.get(word).is_some() && second.is_none())
        || second == Some("|")
    {
        let message = "read `//` as the start of a comment; write `'//'` for a terminal";
        remarks.note(comment.place(), message);
    }
}

/// The words up to a bar, a comment or the end of the line, and the text from there on.
pub(super) fn until_bar<'t>(
    text: Excerpt<'t>,
    heads: &Heads,
    remarks: &mut Remarks,
) -> (Vec<Word>, Excerpt<'t>) {
    let (mut words, mut rest) = (Vec::new(), text.trim_start());
    while !(rest.text.is_empty() || rest.text.starts_with(is_bar) || rest.text.starts_with("//")) {
        match leading_word(rest.text, heads) {
            Ok((text, form, length)) => {
                words.push(Word { text, form, place: rest.take(length).place() });
                rest = rest.skip(length).trim_start();
            }
            Err(message) => {
                remarks.fault(rest.first_word().place(), message);
                rest = rest.skip(rest.text.len());
            }
        }
    }
    (words, rest)
}

fn leading_word(text: &str, heads: &Heads) -> Result<(String, Form, usize), &'static str> {
    if let Some((content, length)) = leading_quotation(text)? {
        return Ok((content, Form::Quoted, length));
    }
    if let Some((name, length)) = heads.leading_bracketed(text) {
        return Ok((name, Form::Bracketed, length));
    }
    let ends_word = |&(at, c): &(usize, char)| {
        is_space(c) || is_bar(c) || heads.leading_bracketed(&text[at..]).is_some()
    };
    let length = text.char_indices().find(ends_word).map_or(text.len(), |(at, _)| at);
    Ok((characters::straighten(&text[..length]), Form::Bare, length))
}

/// The content and the written length of a leading quotation.
fn leading_quotation(text: &str) -> Result<Option<(String, usize)>, &'static str> {
    let mut characters = text.chars();
    let Some(closers) = characters.next().and_then(characters::closing_quotes) else {
        return Ok(None);
    };
    let inside = characters.as_str();
    let ends_word = |rest: &str| rest.chars().next().is_none_or(|c| is_space(c) || is_bar(c));
    let (mut content, mut rest) = (String::new(), inside);
    loop {
        let mut characters = rest.chars();
        let Some(c) = characters.next() else {
            return if ends_word(inside) { Ok(None) } else { Err("this quote is never closed") };
        };
        rest = characters.as_str();
        // `'''` and `'\'` are what people write for a quote and for a backslash.
        let is_alone = content.is_empty() && rest.strip_prefix(closers).is_some_and(ends_word);
        if closers.contains(&c) && !is_alone {
            break;
        }
        let (c, length) = if c == '\\' && !is_alone { escape(rest) } else { (c, 0) };
        content.push(c);
        rest = &rest[length..];
    }
    let raw = inside[..inside.len() - rest.len()].trim_end_matches(closers);
    if raw.starts_with(is_space) && raw.ends_with(is_space) && !raw.chars().all(is_space) {
        return Err("this could be a quotation or a quote mark; write `'\"'` or `\"'\"` for the \
                    mark, or drop the spaces inside the quotes");
    }
    Ok(Some((content, text.len() - rest.len())))
}

/// What a backslash before `text` stands for, and how much of `text` belongs to it.
fn escape(text: &str) -> (char, usize) {
    let code_point = || {
        let digits = text.strip_prefix("u{")?;
        let length = digits.bytes().take(7).position(|byte| byte == b'}')?;
        let c = char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?;
        Some((c, length + "u{}".len()))
    };
    match text.chars().next() {
        Some('n') => ('\n', 1),
        Some('r') => ('\r', 1),
        Some('t') => ('\t', 1),
        Some(c @ ('\\' | '\'' | '"')) => (c, 1),
        _ => code_point().unwrap_or(('\\', 0)),
    }
}
