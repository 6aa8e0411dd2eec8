//! The tokens that parser rules can name.

use super::Grammar;
use super::ast::{Alternative, Atom, Command, Literal, Rule};
use std::collections::HashMap;

/// A kind of token.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Token {
    /// A lexer rule, a name in `tokens { .. }`, or a name that only parser rules have.
    Named(String),
    /// The code points of a literal in a parser rule, for which no lexer rule stands.
    Literal(Vec<u32>),
    /// `EOF`.
    End,
}

/// Gives each token a number.
#[derive(Default)]
pub(super) struct Vocabulary {
    pub tokens: Vec<Token>,

    numbers: HashMap<Token, usize>,
}

impl Vocabulary {
    /// Starts with the tokens that the lexer can hand to the parser.
    pub fn new(grammar: &Grammar) -> Self {
        let mut vocabulary = Self::default();
        for (_, rule) in grammar.lexer_rules().filter(|(_, rule)| !rule.is_fragment) {
            for name in rule.body.alternatives.iter().filter_map(|it| token_given(rule, it)) {
                vocabulary.named(name);
            }
        }
        for name in grammar.all_parts().flat_map(|part| &part.file.tokens) {
            vocabulary.named(&name.text);
        }
        vocabulary
    }

    pub fn named(&mut self, name: &str) -> usize {
        self.number(if name == "EOF" { Token::End } else { Token::Named(name.into()) })
    }

    pub fn number(&mut self, token: Token) -> usize {
        *self.numbers.entry(token).or_insert_with_key(|token| {
            self.tokens.push(token.clone());
            self.tokens.len() - 1
        })
    }
}

/// For each literal that is all of a lexer rule, the name of the first such rule.
pub(super) fn aliases(grammar: &Grammar) -> HashMap<&[u32], &str> {
    let mut aliases = HashMap::new();
    for (_, rule) in grammar.lexer_rules().filter(|(_, rule)| !rule.is_fragment) {
        if let Some(literal) = sole_literal(rule) {
            aliases.entry(&literal.code_points[..]).or_insert(&*rule.name.text);
        }
    }
    aliases
}

fn sole_literal(rule: &Rule) -> Option<&Literal> {
    let [alternative] = &rule.body.alternatives[..] else { return None };
    let (first, rest) = alternative.elements.split_first()?;
    let is_alone = rest.iter().all(|it| matches!(it.atom, Atom::Action(_) | Atom::Predicate(_)));
    match &first.atom {
        Atom::Literal(literal) if is_alone && first.suffix.is_none() => Some(literal),
        _ => None,
    }
}

/// The name of the token that the parser gets from this alternative, if it gets one.
fn token_given<'a>(rule: &'a Rule, alternative: &'a Alternative) -> Option<&'a str> {
    let mut given = &*rule.name.text;
    for Command { name, argument } in &alternative.commands {
        match (&*name.text, argument.as_ref().map(|it| &*it.text)) {
            ("channel", Some("0" | "DEFAULT_TOKEN_CHANNEL")) => {}
            ("skip" | "more" | "channel", _) => return None,
            ("type", Some(name)) if name.starts_with(char::is_uppercase) => given = name,
            _ => {}
        }
    }
    Some(given)
}
