//! The parser rules as a context-free grammar.

use super::ast::{Atom, Block, Element, Suffix};
use super::vocabulary::{Token, Vocabulary, aliases};
use super::{Grammar, Part, start_rules};
use crate::{Error, Source};
use std::collections::HashMap;

/// Bounds the size of all `.` and `~` together, once each lists the tokens that it matches.
const MAX_SET_MEMBERS: usize = 1_000_000;

/// A grammar's parser rules without labels, options, actions and predicates. A left-recursive rule
/// stays as it is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParserRules {
    /// In the order of [`Grammar::parser_rules`].
    pub rules: Vec<ParserRule>,
    /// The tokens that the lexer hands to the parser, and any others that the rules name.
    pub tokens: Vec<Token>,
    /// For each different `.` and `~`, the tokens that it excludes, in order.
    pub exclusions: Vec<Vec<usize>>,
}

/// One of the [`ParserRules`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParserRule {
    /// As written.
    pub name: String,
    /// Whether a parse may start here. Every rule can be reached from a start rule.
    pub is_start: bool,
    /// At least one.
    pub alternatives: Vec<Sequence>,
}

/// One alternative.
pub type Sequence = Vec<Item>;

/// One step of an alternative.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Item {
    /// An index into [`ParserRules::tokens`].
    Token(usize),
    /// An index into [`ParserRules::rules`].
    Rule(usize),
    /// `.` or `~`: an index into [`ParserRules::exclusions`].
    AnyBut(usize),
    /// One of these.
    Group(Vec<Sequence>),
    /// An item with a suffix.
    Repeat(Box<Item>, Suffix),
}

impl ParserRules {
    /// Looks up the names in the grammar's parser rules.
    ///
    /// # Errors
    ///
    /// If it has no parser rule, calls one that it lacks, or has too many different `~` sets.
    pub fn new(grammar: &Grammar) -> Result<Self, Error> {
        let names = grammar.parser_rules().map(|(_, rule)| &*rule.name.text);
        let mut resolver = Resolver {
            rules: names.zip(0..).collect(),
            aliases: aliases(grammar),
            vocabulary: Vocabulary::new(grammar),
            exclusions: HashMap::new(),
        };
        let mut rules = Vec::new();
        for (part, rule) in grammar.parser_rules() {
            let alternatives = resolver.block(&rule.body, &part.source)?;
            rules.push(ParserRule { name: rule.name.text.clone(), is_start: false, alternatives });
        }
        let Part { source, file } = &grammar.parts[0];
        let refusal =
            |has| source.error(file.name.place.clone(), format!("`{}` has {has}", file.name.text));
        if rules.is_empty() {
            return Err(refusal("no parser rules".into()));
        }
        let (sets, tokens) = (resolver.exclusions.len(), resolver.vocabulary.tokens.len());
        if sets.saturating_mul(tokens) > MAX_SET_MEMBERS {
            return Err(refusal(format!(
                "{sets} different `~` sets over {tokens} tokens; the limit on their product is \
                 {MAX_SET_MEMBERS}"
            )));
        }
        let mut exclusions = Vec::from_iter(resolver.exclusions);
        exclusions.sort_by_key(|&(_, index)| index);
        let exclusions = exclusions.into_iter().map(|(tokens, _)| tokens).collect();
        let mut resolved = Self { rules, tokens: resolver.vocabulary.tokens, exclusions };
        start_rules::mark(&mut resolved);
        Ok(resolved)
    }

    /// The tokens that [`Item::AnyBut`] matches. `EOF` is never one.
    pub fn any_but(&self, exclusion: usize) -> impl Iterator<Item = usize> {
        let is_excluded = move |token| self.exclusions[exclusion].binary_search(&token).is_ok();
        (0..self.tokens.len()).filter(move |&it| self.tokens[it] != Token::End && !is_excluded(it))
    }
}

impl ParserRule {
    /// Calls `see` on each token, rule, `.` and `~` in the rule.
    pub fn visit(&self, see: &mut impl FnMut(&Item)) {
        self.alternatives.iter().flatten().for_each(|item| item.visit(see));
    }
}

impl Item {
    fn visit(&self, see: &mut impl FnMut(&Self)) {
        match self {
            Self::Group(choice) => choice.iter().flatten().for_each(|item| item.visit(see)),
            Self::Repeat(item, _) => item.visit(see),
            _ => see(self),
        }
    }
}

struct Resolver<'a> {
    rules: HashMap<&'a str, usize>,
    aliases: HashMap<&'a [u32], &'a str>,
    vocabulary: Vocabulary,
    exclusions: HashMap<Vec<usize>, usize>,
}

impl Resolver<'_> {
    fn block(&mut self, block: &Block, source: &Source) -> Result<Vec<Sequence>, Error> {
        let mut sequence = |elements: &[Element]| {
            elements.iter().filter_map(|it| self.element(it, source).transpose()).collect()
        };
        block.alternatives.iter().map(|it| sequence(&it.elements)).collect()
    }

    /// `None` for target code, and for a group of nothing else.
    fn element(&mut self, element: &Element, source: &Source) -> Result<Option<Item>, Error> {
        let item = match &element.atom {
            Atom::Reference(name, _) if !name.is_token() => {
                let message = || format!("there is no rule `{}`", name.text);
                let rule = self.rules.get(&*name.text);
                Item::Rule(*rule.ok_or_else(|| source.error(name.place.clone(), message()))?)
            }
            Atom::Any => self.any_but(&[]),
            Atom::Not(members) => self.any_but(members),
            Atom::Group(block) => match self.block(block, source)? {
                choice if choice.iter().all(Vec::is_empty) => return Ok(None),
                choice => Item::Group(choice),
            },
            atom => match self.token(atom) {
                Some(token) => Item::Token(token),
                None => return Ok(None),
            },
        };
        Ok(Some(match element.suffix {
            Some(suffix) => Item::Repeat(Box::new(item), suffix),
            None => item,
        }))
    }

    fn token(&mut self, atom: &Atom) -> Option<usize> {
        match atom {
            Atom::Reference(name, _) => Some(self.vocabulary.named(&name.text)),
            Atom::Literal(literal) => Some(match self.aliases.get(&literal.code_points[..]) {
                Some(name) => self.vocabulary.named(name),
                None => self.vocabulary.number(Token::Literal(literal.code_points.clone())),
            }),
            _ => None,
        }
    }

    fn any_but(&mut self, members: &[Element]) -> Item {
        let mut tokens: Vec<_> = members.iter().filter_map(|it| self.token(&it.atom)).collect();
        tokens.retain(|&token| self.vocabulary.tokens[token] != Token::End);
        tokens.sort_unstable();
        tokens.dedup();
        let next = self.exclusions.len();
        Item::AnyBut(*self.exclusions.entry(tokens).or_insert(next))
    }
}
