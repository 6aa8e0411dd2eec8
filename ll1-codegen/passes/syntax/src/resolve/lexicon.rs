//! The tokens of a grammar as they are gathered: first the declared ones, then the literals that
//! its rules bring in.

use super::variants::Variants;
use crate::read::ast::{self, File, Text, TokenHead};
use indexmap::IndexMap;
use ll1_core::TerminalId;
use ll1_model::Place;
use ll1_model::{Lexing, Mode, OutsideToken, Pattern, PatternText, Token};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashMap;

pub(super) struct Lexicon {
    pub tokens: Vec<Token>,
    pub lexing: Lexing,
    pub names: IndexMap<String, TerminalId>,
    /// The tokens that each literal may mean, with the mode of each.
    literals: HashMap<LiteralKey, Vec<(TerminalId, usize)>>,
    variants: Variants,
    is_bytes: bool,
    ignores_case: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum LiteralKey {
    Exact(Vec<u8>),
    /// In lower case.
    AnyCase(Vec<u8>),
}

/// What a literal in a rule stands for.
pub(super) enum Meaning {
    Token(TerminalId),
    Undeclared,
    Ambiguous(Vec<TerminalId>),
}

impl Lexicon {
    pub fn new(file: &File, lexing: Lexing) -> Self {
        Self {
            tokens: Vec::new(),
            lexing,
            names: IndexMap::new(),
            literals: HashMap::new(),
            variants: Variants::default(),
            is_bytes: file.attributes.bytes.is_some(),
            ignores_case: file.attributes.case_insensitive.is_some(),
        }
    }

    pub fn finish(self) -> (Vec<Token>, Lexing) {
        (self.tokens, self.lexing)
    }

    pub fn is_outside(&self) -> bool {
        matches!(self.lexing, Lexing::Outside(_))
    }

    pub fn token(&self, id: TerminalId) -> &Token {
        &self.tokens[id.index() - 1]
    }

    /// The modes of the built-in lexer; an outside lexer has none.
    pub fn modes(&mut self) -> &mut [Mode] {
        match &mut self.lexing {
            Lexing::BuiltIn(modes) => modes,
            Lexing::Outside(_) => &mut [],
        }
    }

    /// Adds the token of a declaration that has a name, or a literal for one.
    pub fn declare(&mut self, declaration: &ast::Token) -> Option<TerminalId> {
        let (id, literal) = match &declaration.head {
            TokenHead::Skip(_) => return None,
            TokenHead::Quoted(text) => (self.add_literal(text), Some(text)),
            TokenHead::Named(name) => {
                let id = self.add(&name.text, &name.text, name.place);
                self.names.insert(name.text.clone(), id);
                (id, declaration.text.as_ref().filter(|text| !text.is_raw))
            }
        };
        let token = &mut self.tokens[id.index() - 1];
        token.soft = declaration.attributes.soft.is_some();
        token.is_literal = literal.is_some() && declaration.display.is_none();
        if let Some(text) = declaration.display.as_ref().or(literal) {
            token.display = shown(text);
        }
        Some(id)
    }

    /// Makes `text` in a rule refer to `id`.
    pub fn spell(&mut self, text: &Text, id: TerminalId, mode: usize) {
        let meanings = self.literals.entry(self.key(text)).or_default();
        meanings.push((id, mode));
    }

    pub fn meaning(&self, text: &Text) -> Meaning {
        let found = self.literals.get(&self.key(text)).or_else(|| {
            // `"select"` may refer to a token declared as `"select"i`.
            let any_case = self.literals.get(&LiteralKey::AnyCase(lower_case(&text.bytes)));
            any_case.filter(|found| self.names.contains_key(&self.token(found[0].0).written))
        });
        let Some(found) = found else { return Meaning::Undeclared };
        match found.iter().find(|(_, mode)| *mode == 0) {
            Some(&(id, _)) => Meaning::Token(id),
            None if found.iter().all(|(id, _)| *id == found[0].0) => Meaning::Token(found[0].0),
            None => Meaning::Ambiguous(found.iter().map(|(id, _)| *id).collect()),
        }
    }

    /// The token for a literal in a rule, which is added to the default mode if it is new.
    pub fn literal(&mut self, text: &Text) -> TerminalId {
        match self.meaning(text) {
            Meaning::Token(id) => return id,
            Meaning::Ambiguous(_) => return self.stand_in(&text.written, text.place),
            Meaning::Undeclared => {}
        }
        let id = self.add_literal(text);
        self.spell(text, id, 0);
        let pattern = Pattern {
            token: Some(id),
            text: self.literal_pattern(text),
            priority: 0,
            scan: None,
            mode_change: None,
            place: text.place,
        };
        let is_valid = !text.bytes.is_empty() && (self.is_bytes || !text.is_bytes);
        if let Some(default) = self.modes().first_mut().filter(|_| is_valid) {
            default.patterns.push(pattern);
        }
        id
    }

    /// A token that matches nothing, in place of a reference that has been reported. It is in
    /// conflict with no other, so the rest of the grammar can still be checked.
    pub fn stand_in(&mut self, written: &str, place: Place) -> TerminalId {
        self.add(written, written, place)
    }

    pub fn literal_pattern(&self, text: &Text) -> PatternText {
        let ignore_case = self.ignores_case || text.ignores_case;
        PatternText::Literal { bytes: text.bytes.clone(), ignore_case }
    }

    /// The type of `$x`, and of the built-in lexer's tokens.
    pub fn text_type(&self) -> TokenStream {
        if self.is_bytes { quote!(&'input [u8]) } else { quote!(&'input str) }
    }

    pub fn value_type(&self, id: TerminalId) -> TokenStream {
        let Lexing::Outside(lexer) = &self.lexing else { return self.text_type() };
        lexer.tokens[id.index() - 1]
            .payload
            .as_ref()
            .map_or(quote!(()), |payload| payload.ty.clone())
    }

    fn key(&self, text: &Text) -> LiteralKey {
        if self.ignores_case || text.ignores_case {
            LiteralKey::AnyCase(lower_case(&text.bytes))
        } else {
            LiteralKey::Exact(text.bytes.clone())
        }
    }

    fn add_literal(&mut self, text: &Text) -> TerminalId {
        // Line breaks in a literal's source would break the comments that quote it.
        let written = text.written.replace('\n', "\\n");
        let id = self.add(&written, &shown(text), text.place);
        self.tokens[id.index() - 1].is_literal = true;
        id
    }

    fn add(&mut self, written: &str, display: &str, place: Place) -> TerminalId {
        self.tokens.push(Token {
            written: written.to_owned(),
            display: display.to_owned(),
            is_literal: false,
            variant: self.variants.name(display),
            soft: false,
            place,
        });
        if let Lexing::Outside(lexer) = &mut self.lexing {
            lexer.tokens.push(OutsideToken { pattern: quote!(_), payload: None });
        }
        TerminalId::new(self.tokens.len())
    }
}

fn lower_case(bytes: &[u8]) -> Vec<u8> {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.to_lowercase().into_bytes(),
        Err(_) => bytes.to_ascii_lowercase(),
    }
}

fn shown(text: &Text) -> String {
    String::from_utf8(text.bytes.clone()).unwrap_or_else(|_| text.bytes.escape_ascii().to_string())
}
