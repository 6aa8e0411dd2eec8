//! Writes grammars so that they read back the same.

use super::characters::{self, is_space};
use super::words::{self, Form, Heads};
use super::{Excerpt, Remarks, lines, symbols};
use crate::{Grammar, NonterminalId, Production, Symbol, TerminalId};
use std::collections::HashSet;

/// The grammar in textbook notation, one line for each nonterminal.
///
/// [`read`](super::read) gives back the same rules and start symbols, with no notes. Names change
/// only as [`Spelling`] says. A nonterminal without productions is written `A -> A`, which derives
/// nothing either.
///
/// ```
/// use ll1_core::notation::{read, write};
///
/// assert_eq!(write(&read("S → \"|\" S\nS →")?.grammar), "S -> '|' S | ε\n");
/// # Ok::<(), ll1_core::notation::Error>(())
/// ```
pub fn write(grammar: &Grammar) -> String {
    Spelling::new(grammar).grammar(grammar)
}

/// How the notation spells each symbol of one grammar; no two are spelled alike.
///
/// A terminal that would be misread is quoted. A nonterminal that is not one word becomes a
/// `<name>`. Symbols that share a name are told apart by primes.
#[derive(Clone, Debug)]
pub struct Spelling {
    terminals: Vec<String>,
    nonterminals: Vec<String>,
}

impl Spelling {
    /// Spells every symbol of the grammar.
    pub fn new(grammar: &Grammar) -> Self {
        let nonterminals =
            distinct(grammar.nonterminals().map(|id| spell_head(grammar.nonterminal_name(id))));
        let heads = Heads::new(nonterminals.iter().map(String::as_str));
        let names = grammar.terminals().skip(1).map(|id| match grammar.terminal_name(id) {
            "" => "unnamed".into(),
            name => name.into(),
        });
        let spelled = distinct(names).into_iter().map(|name| spell_terminal(name, &heads));
        Self { terminals: std::iter::once("$".into()).chain(spelled).collect(), nonterminals }
    }

    /// Takes the quotes off those of these terminals that are one capital and head no rule, as
    /// the `T` of an exercise that gives only `E -> E + T | T`. They read back the same, with a note.
    #[must_use]
    pub fn with_bare_capitals(mut self, names: &[String]) -> Self {
        for name in names {
            if name.parse().is_ok_and(char::is_uppercase) && !self.nonterminals.contains(name) {
                let quoted = quote(name);
                self.terminals
                    .iter_mut()
                    .filter(|it| **it == quoted)
                    .for_each(|it| it.clone_from(name));
            }
        }
        self
    }

    /// A terminal; the end of input is `$`.
    pub fn terminal(&self, id: TerminalId) -> &str {
        &self.terminals[id.index()]
    }

    /// A nonterminal.
    pub fn nonterminal(&self, id: NonterminalId) -> &str {
        &self.nonterminals[id.index()]
    }

    /// Either kind of symbol.
    pub fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => self.terminal(id),
            Symbol::Nonterminal(id) => self.nonterminal(id),
        }
    }

    /// Symbols with spaces between them, or `ε` for none.
    pub fn symbols(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "ε".into();
        }
        symbols.iter().map(|&symbol| self.symbol(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// `A -> b C`.
    pub fn production(&self, production: &Production) -> String {
        format!("{} -> {}", self.nonterminal(production.head), self.symbols(&production.body))
    }

    /// The whole grammar, laid out as by [`write()`].
    pub fn grammar(&self, grammar: &Grammar) -> String {
        let mut text = String::new();
        if grammar.starts().iter().any(|start| start.index() > 0) {
            let starts: Vec<_> = grammar.starts().iter().map(|&id| self.nonterminal(id)).collect();
            text += &format!("%start {}\n", starts.join(" "));
        }
        for head in grammar.nonterminals() {
            text += &self.rule(grammar, head);
            text.push('\n');
        }
        text
    }

    /// `A -> b C | ε`: all the productions of `head`.
    pub fn rule(&self, grammar: &Grammar, head: NonterminalId) -> String {
        let name = self.nonterminal(head);
        let bodies = grammar.alternatives(head).iter().map(|&id| &grammar.production(id).body);
        let bodies: Vec<_> = bodies.map(|body| self.symbols(body)).collect();
        if bodies.is_empty() {
            return format!("{name} -> {name}");
        }
        format!("{name} -> {}", bodies.join(" | "))
    }
}

/// Adds primes to each repeated name until it is like no other.
fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut names: Vec<String> = names.collect();
    let mut taken: HashSet<String> = names.iter().cloned().collect();
    let mut seen = HashSet::new();
    for name in &mut names {
        if !seen.insert(name.clone()) {
            while !taken.insert(name.clone()) {
                name.push('\'');
            }
        }
    }
    names
}

fn spell_head(name: &str) -> String {
    let reads_back = |text: &str| {
        let mut remarks = Remarks::default();
        let line = format!("{text} -> ");
        let rules = lines::outline(&line, &mut remarks).rules;
        matches!(&rules[..], [rule] if rule.head == text)
            && (text.starts_with('<') || !text.contains(characters::opens_name))
            && characters::closing_quotes(text.chars().next().unwrap_or_default()).is_none()
    };
    if reads_back(name) {
        return name.into();
    }
    let inside = name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name);
    let inside = inside.replace(characters::opens_name, "(").replace(characters::closes_name, ")");
    let is_kept = |c: char| c.is_alphanumeric() || c == '_';
    let plain: Vec<_> = inside.split(|c| !is_kept(c)).filter(|word| !word.is_empty()).collect();
    let bracketed = [inside.clone(), plain.join(" ")].map(|inside| format!("<{inside}>"));
    bracketed.into_iter().find(|text| reads_back(text)).unwrap_or_else(|| "<unnamed>".into())
}

fn spell_terminal(name: String, heads: &Heads) -> String {
    let text = Excerpt { text: &name, line: 1, start: 0 };
    let (words, _) = words::until_bar(text, heads, &mut Remarks::default());
    let reads_back = matches!(&words[..], [word]
        if word.text == name && word.form == Form::Bare && symbols::doubt(word, heads).is_none());
    // These depend on their neighbours: `< a >` may be a head, and one quote closes another.
    let is_unclosed = name.rfind(characters::opens_name) > name.rfind(characters::closes_name);
    let opens_name = is_unclosed && heads.are_any_bracketed;
    let opens_quote = name.starts_with(|c| characters::closing_quotes(c).is_some());
    let is_safe = heads.get(&name).is_none()
        && !name.contains("->")
        && !name.contains(characters::is_garbage);
    if reads_back && is_safe && !opens_name && !opens_quote { name } else { quote(&name) }
}

fn quote(name: &str) -> String {
    let mark = if name.contains('\'') && !name.contains('"') { '"' } else { '\'' };
    let mut quoted = String::from(mark);
    for (at, c) in name.char_indices() {
        match c {
            '\\' | '\n' | '\r' | '\t' => quoted.extend(c.escape_default()),
            ' ' if at > 0 || name.len() == 1 => quoted.push(c),
            _ if c == mark || is_space(c) || characters::is_garbage(c) => {
                quoted.extend(c.escape_unicode());
            }
            _ => quoted.push(c),
        }
    }
    quoted.push(mark);
    quoted
}
