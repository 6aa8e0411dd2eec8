//! Decides what each word stands for, and builds the grammar.

use super::characters::{self, means_empty};
use super::lines::Outline;
use super::words::{self, Alternative, Form, Heads, Word};
use super::{Excerpt, Reading, Remarks};
use crate::{Grammar, NonterminalId, Origin, Symbol, TerminalId};
use std::collections::{BTreeSet, HashMap};

pub(super) fn resolve(
    outline: &Outline<'_>,
    heads: &Heads,
    mut alternatives: Vec<Alternative>,
    remarks: &mut Remarks,
) -> Reading {
    let tokens = declared_tokens(outline, heads, remarks);
    let mut resolver = Resolver {
        grammar: Grammar::new(),
        terminals: HashMap::new(),
        doubtful: Vec::new(),
        heads,
        tokens,
        remarks,
    };
    let mut head_places = Vec::new();
    for rule in &outline.rules {
        if heads.get(&rule.head) == Some(NonterminalId::new(head_places.len())) {
            resolver.grammar.add_nonterminal(&rule.head);
            head_places.push(rule.head_place.clone());
        }
    }
    resolver.add_starts(&outline.starts);
    let compact_word = resolver.split_if_compact(&mut alternatives);
    for (index, alternative) in alternatives.iter().enumerate() {
        let body = resolver.body(alternative);
        resolver.grammar.add_production(alternative.head, body, Origin::new(index));
    }
    if let Some(word) = compact_word {
        resolver.note_compact(word);
    }
    let productions = alternatives.into_iter().map(|alternative| alternative.place).collect();
    let Resolver { grammar, doubtful, .. } = resolver;
    Reading { grammar, productions, heads: head_places, doubtful, notes: Vec::new() }
}

fn directive_words(text: Excerpt<'_>, heads: &Heads, remarks: &mut Remarks) -> Vec<Word> {
    let (words, rest) = words::until_bar(text, heads, remarks);
    if words.is_empty() || rest.text.starts_with(characters::is_bar) {
        remarks.fault(text.place(), "a directive is followed by names, with spaces between them");
    }
    words
}

fn declared_tokens(
    outline: &Outline<'_>,
    heads: &Heads,
    remarks: &mut Remarks,
) -> BTreeSet<String> {
    let mut tokens = BTreeSet::new();
    for &line in &outline.tokens {
        for word in directive_words(line, heads, remarks) {
            // `%token id, num`
            let listed = word.text.strip_suffix(',').filter(|name| !name.is_empty());
            let name = listed.filter(|_| word.form == Form::Bare).unwrap_or(&word.text);
            if heads.get(name).is_some() {
                remarks.fault(word.place, format!("`{name}` heads a rule, so it is no token"));
            } else if !name.is_empty() {
                tokens.insert(name.to_owned());
            }
        }
    }
    tokens
}

struct Resolver<'r> {
    grammar: Grammar,
    terminals: HashMap<String, TerminalId>,
    doubtful: Vec<String>,
    heads: &'r Heads,
    /// Declared with `%token`.
    tokens: BTreeSet<String>,
    remarks: &'r mut Remarks,
}

impl Resolver<'_> {
    fn add_starts(&mut self, directives: &[Excerpt<'_>]) {
        if let Some(second) = directives.get(1) {
            self.remarks.fault(second.place(), "a second `%start`; keep one of them");
        }
        let Some(&directive) = directives.first() else {
            return self.grammar.add_start(NonterminalId::new(0));
        };
        for Word { text, place, .. } in directive_words(directive, self.heads, self.remarks) {
            match self.heads.get(&text).or_else(|| self.heads.get(&format!("<{text}>"))) {
                Some(start) => self.grammar.add_start(start),
                None => self.remarks.fault(place, format!("`{text}` heads no rule")),
            }
        }
    }

    /// Returns the first word that shows the writing to be compact.
    fn split_if_compact(&self, alternatives: &mut [Alternative]) -> Option<Word> {
        let is_whole = |word: &Word| {
            word.form != Form::Bare
                || means_empty(&word.text)
                || self.heads.get(&word.text).is_some()
                || self.tokens.contains(&word.text)
        };
        let mut words = alternatives.iter().flat_map(|alternative| &alternative.words);
        let is_compact = |word: &&Word| !is_whole(word) && self.heads.inside(&word.text).is_some();
        let evidence = self.heads.are_capitals.then(|| words.find(is_compact))??.clone();
        for alternative in alternatives {
            let split = |word| if is_whole(&word) { vec![word] } else { self.split(&word) };
            alternative.words = alternative.words.drain(..).flat_map(split).collect();
        }
        Some(evidence)
    }

    /// Takes the longest head or declared token each time, or else one character.
    fn split(&self, word: &Word) -> Vec<Word> {
        let (mut parts, mut rest) = (Vec::new(), word.text.as_str());
        while let Some(first) = rest.chars().next() {
            let is_accent = |c| ('\u{300}'..='\u{36f}').contains(&c);
            let letter = rest.len() - rest[first.len_utf8()..].trim_start_matches(is_accent).len();
            let tokens = self.tokens.iter().map(String::as_str).filter(|t| rest.starts_with(t));
            let known = tokens.chain(self.heads.leading_capital(rest)).map(str::len).max();
            let (text, after) = rest.split_at(known.unwrap_or(letter));
            parts.push(Word { text: text.into(), form: Form::Bare, place: word.place.clone() });
            rest = after;
        }
        parts
    }

    fn note_compact(&mut self, word: Word) {
        let names = self.grammar.terminals().skip(1).map(|id| self.grammar.terminal_name(id));
        let names: Vec<_> = names.map(|name| format!("`{name}`")).collect();
        let terminals = if names.is_empty() { "none".into() } else { names.join(" ") };
        let message = format!(
            "read `{}` and the rest as compact writing, with these terminals: {terminals}; a line \
             such as `%token id num` keeps longer ones whole",
            word.text
        );
        self.remarks.note(word.place, message);
    }

    fn body(&mut self, alternative: &Alternative) -> Vec<Symbol> {
        let mut words = alternative.words.as_slice();
        let is_mark = |word: &Word| word.form == Form::Bare && !self.tokens.contains(&word.text);
        if let [before @ .., last] = words
            && is_mark(last)
            && last.text == "$"
            && self.grammar.starts().contains(&alternative.head)
        {
            words = before;
        }
        if matches!(words, [only] if is_mark(only) && means_empty(&only.text)) {
            return Vec::new();
        }
        let is_nothing = |word: &Word| {
            word.text.is_empty()
                || is_mark(word) && word.text.parse().is_ok_and(characters::is_epsilon)
        };
        let words: Vec<_> = words.iter().filter(|word| !is_nothing(word)).collect();
        words.into_iter().map(|word| self.symbol(word)).collect()
    }

    fn symbol(&mut self, word: &Word) -> Symbol {
        if let Some(id) = self.heads.get(&word.text).filter(|_| word.form != Form::Quoted) {
            return Symbol::Nonterminal(id);
        }
        if let Some(&id) = self.terminals.get(&word.text) {
            return Symbol::Terminal(id);
        }
        if let Some(doubt) = doubt(word, self.heads).filter(|_| !self.tokens.contains(&word.text)) {
            self.remarks.note(word.place.clone(), doubt);
            self.doubtful.push(word.text.clone());
        }
        let id = self.grammar.add_terminal(&word.text);
        self.terminals.insert(word.text.clone(), id);
        Symbol::Terminal(id)
    }
}

/// Why a word that is read as a terminal may have been meant as something else.
pub(super) fn doubt(word: &Word, heads: &Heads) -> Option<String> {
    let text = word.text.as_str();
    let reason = match word.form {
        Form::Quoted => return None,
        Form::Bracketed => "it heads no rule".into(),
        Form::Bare if text == "$" => "it does not end the start rule".into(),
        Form::Bare if means_empty(text) => "it does not stand alone".into(),
        Form::Bare if matches!(text, "∈" | "Є" | "є" | "€" | "Λ") => {
            "the empty alternative is written `ε`".into()
        }
        Form::Bare if heads.are_capitals && text.parse().is_ok_and(char::is_uppercase) => {
            "it heads no rule".into()
        }
        Form::Bare => format!("there are no spaces round `{}`", heads.inside(text)?),
    };
    Some(format!("read `{text}` as a terminal, since {reason}; quote it to confirm"))
}
