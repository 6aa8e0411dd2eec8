//! Writes parser rules as a `.ll1` grammar that needs no lexer.

use super::{Item, ParserRules, Sequence, Token};
use std::collections::HashSet;

impl Token {
    /// The text that stands for it where tokens are opaque: its name, or its literal. A literal that
    /// could be a name is in quotes, so different tokens have different texts. None has a blank.
    pub fn opaque_text(&self) -> String {
        let shown = |&code: &u32| match char::from_u32(code) {
            Some(c) if c.is_ascii_graphic() && c != '\\' => c.to_string(),
            _ => format!("\\{code:x};"),
        };
        match self {
            Self::Named(name) => name.clone(),
            Self::Literal(text) => {
                let text: String = text.iter().map(shown).collect();
                let is_plain = text.starts_with(|c: char| c != '\'' && !c.is_ascii_uppercase());
                if is_plain { text } else { format!("'{text}'") }
            }
            Self::End => "EOF".into(),
        }
    }
}

impl ParserRules {
    /// The rules as a `.ll1` grammar with `#![adaptive]` and `#![tree]`. Its input is the
    /// [`Token::opaque_text`] of each token, with spaces between them.
    ///
    /// Each different `.` and `~` is a hidden rule that lists its tokens. An `EOF` that does more
    /// than end a start rule is a token like any other.
    pub fn with_opaque_tokens(&self) -> String {
        let writer = Writer::new(self);
        let mut text = String::from("#![adaptive]\n#![tree]\n\nskip r\"\\s+\";\n");
        for token in self.used_tokens().filter(|it| !matches!(it, Token::Literal(_))) {
            text += &format!("token {0} = \"{0}\";\n", token.opaque_text());
        }
        for rule in &self.rules {
            let visibility = if rule.is_start { "pub " } else { "" };
            let body = writer.choice(&rule.alternatives, "\n    | ");
            text += &format!("\n{visibility}rule {}\n    = {body};\n", rule.name);
        }
        for (exclusion, name) in writer.set_names.iter().enumerate() {
            let tokens: Vec<_> = self.any_but(exclusion).map(|it| writer.token(it)).collect();
            // A rule that only calls itself matches nothing, and the generator says so.
            let body = if tokens.is_empty() { name.clone() } else { tokens.join(" | ") };
            text += &format!("\n#[hidden]\nrule {name}\n    = {body};\n");
        }
        text
    }

    fn used_tokens(&self) -> impl Iterator<Item = &Token> {
        let mut is_used = vec![false; self.tokens.len()];
        for rule in &self.rules {
            rule.visit(&mut |item| {
                if let &Item::Token(token) = item {
                    is_used[token] = true;
                }
            });
        }
        for token in (0..self.exclusions.len()).flat_map(|it| self.any_but(it)) {
            is_used[token] = true;
        }
        self.tokens.iter().zip(is_used).filter_map(|(token, is_used)| is_used.then_some(token))
    }
}

struct Writer<'a> {
    grammar: &'a ParserRules,
    /// The name of the rule for each of [`ParserRules::exclusions`].
    set_names: Vec<String>,
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a ParserRules) -> Self {
        let taken: HashSet<_> = grammar.rules.iter().map(|rule| &rule.name).collect();
        let names = (1..).map(|number| format!("token_set{number}"));
        let free = names.filter(|name| !taken.contains(name));
        Self { grammar, set_names: free.take(grammar.exclusions.len()).collect() }
    }

    fn choice(&self, alternatives: &[Sequence], bar: &str) -> String {
        let sequence = |items: &Sequence| match &items[..] {
            [] => "()".into(),
            _ => items.iter().map(|item| self.item(item)).collect::<Vec<_>>().join(" "),
        };
        alternatives.iter().map(sequence).collect::<Vec<_>>().join(bar)
    }

    fn item(&self, item: &Item) -> String {
        match item {
            &Item::Token(token) => self.token(token),
            &Item::Rule(rule) => self.grammar.rules[rule].name.clone(),
            &Item::AnyBut(exclusion) => self.set_names[exclusion].clone(),
            Item::Group(alternatives) => format!("({})", self.choice(alternatives, " | ")),
            Item::Repeat(item, suffix) => {
                let sign = match (suffix.may_skip, suffix.may_repeat) {
                    (_, false) => '?',
                    (true, true) => '*',
                    (false, true) => '+',
                };
                format!("{}{}{sign}", if suffix.is_lazy { "#[lazy] " } else { "" }, self.item(item))
            }
        }
    }

    fn token(&self, token: usize) -> String {
        match &self.grammar.tokens[token] {
            literal @ Token::Literal(_) => format!("{:?}", literal.opaque_text()),
            named => named.opaque_text(),
        }
    }
}
