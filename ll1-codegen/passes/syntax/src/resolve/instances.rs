//! The table of rules in the model: the plain rules, then each instance of a template as it is
//! first asked for.

use super::SUPPORT_MODULE;
use super::lexicon::Lexicon;
use ll1_model::{Alternative, Count, Item, ItemKind, RuleId, group_has_value};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::{HashMap, HashSet};
use std::fmt::Write;
use std::rc::Rc;

#[derive(Clone)]
pub(super) struct Argument {
    pub item: Item,
    /// The type of its value; `None` if only rustc can tell.
    pub ty: Option<TokenStream>,
}

/// What is known of a rule before its body is built.
pub(super) struct Heading {
    /// An index into `File::rules`.
    pub source: usize,
    pub arguments: Rc<[Argument]>,
    pub name: String,
    pub identifier: String,
    pub ty: Option<TokenStream>,
}

#[derive(Default)]
pub(super) struct Instances {
    pub headings: Vec<Heading>,
    ids: HashMap<Key, RuleId>,
    identifiers: HashSet<String>,
}

/// Equal for equal arguments to one rule.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Key(usize, String);

impl Key {
    pub fn new(source: usize, arguments: &[Argument]) -> Self {
        let mut text = String::new();
        arguments.iter().for_each(|argument| write_key(&argument.item, &mut text));
        Self(source, text)
    }
}

impl Instances {
    pub fn find(&self, key: &Key) -> Option<RuleId> {
        self.ids.get(key).copied()
    }

    pub fn add(
        &mut self,
        key: Key,
        name: String,
        arguments: Rc<[Argument]>,
        ty: Option<TokenStream>,
    ) -> RuleId {
        let id = RuleId(self.headings.len());
        let stem = if arguments.is_empty() { name.clone() } else { identifier_stem(&name) };
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        let mut candidates = std::iter::once(stem.clone()).chain(numbered);
        let identifier = candidates.find(|c| !self.identifiers.contains(c)).unwrap_or_default();
        self.identifiers.insert(identifier.clone());
        self.headings.push(Heading { source: key.0, arguments, name, identifier, ty });
        self.ids.insert(key, id);
        id
    }

    /// The item as messages show it, without bindings or actions.
    pub fn describe(&self, item: &Item, lexicon: &Lexicon) -> String {
        let describe = |item: &Item| self.describe(item, lexicon);
        match &item.kind {
            ItemKind::Token(id) => lexicon.token(*id).written.clone(),
            ItemKind::Rule(id) => self.headings[id.0].name.clone(),
            ItemKind::Group(alternatives) => {
                let sequence = |alternative: &Alternative| match &*alternative.items {
                    [] if alternatives.len() > 1 => "()".to_owned(),
                    items => items.iter().map(|b| describe(&b.item)).collect::<Vec<_>>().join(" "),
                };
                format!("({})", alternatives.iter().map(sequence).collect::<Vec<_>>().join(" | "))
            }
            ItemKind::Repeat(repeat) => {
                let (item, mark) = (describe(&repeat.item), mark(repeat.count));
                match &repeat.separator {
                    Some(separator) => {
                        let trail = if separator.may_trail { "?" } else { "" };
                        format!("{item} {mark}{mark}{trail} {}", describe(&separator.item))
                    }
                    None => format!("{item}{mark}"),
                }
            }
            ItemKind::Text(inner) => format!("${}", describe(inner)),
            ItemKind::Spanned(inner) => format!("@{}", describe(inner)),
        }
    }

    /// The type of the item's value, unless an action decides it.
    pub fn value_type(&self, item: &Item, lexicon: &Lexicon) -> Option<TokenStream> {
        let value_type = |item: &Item| self.value_type(item, lexicon);
        Some(match &item.kind {
            ItemKind::Token(id) => lexicon.value_type(*id),
            ItemKind::Rule(id) => self.headings[id.0].ty.clone().unwrap_or(quote!(())),
            ItemKind::Group(alternatives) if !group_has_value(alternatives) => quote!(()),
            ItemKind::Group(alternatives) => {
                let mut lone = alternatives.iter().filter(|a| a.action.is_none());
                lone.find_map(|alternative| value_type(&alternative.items[0].item))?
            }
            ItemKind::Repeat(repeat) => match (&repeat.collection, value_type(&repeat.item)) {
                (Some(collection), _) => collection.clone(),
                (None, element) if repeat.count == Count::ZeroOrOne => {
                    element.map(|element| quote!(::core::option::Option<#element>))?
                }
                (None, element) => {
                    let support = Ident::new(SUPPORT_MODULE, Span::call_site());
                    element.map(|element| quote!(#support::Vec<#element>))?
                }
            },
            ItemKind::Text(_) => lexicon.text_type(),
            ItemKind::Spanned(inner) => {
                value_type(inner).map(|inner| quote!((#inner, ::core::ops::Range<usize>)))?
            }
        })
    }
}

fn mark(count: Count) -> char {
    match count {
        Count::ZeroOrOne => '?',
        Count::ZeroOrMore => '*',
        Count::OneOrMore => '+',
    }
}

/// `list_expr` for `list<expr>`.
fn identifier_stem(name: &str) -> String {
    const MAX_WORDS: usize = 6;
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let stem = words.take(MAX_WORDS).collect::<Vec<_>>().join("_").to_ascii_lowercase();
    if stem.is_empty() { "instance".to_owned() } else { stem }
}

/// Writes everything about an item that affects what it matches or gives.
fn write_key(item: &Item, key: &mut String) {
    let text = |tokens: Option<&TokenStream>| tokens.map(TokenStream::to_string);
    key.push('(');
    let _ = match &item.kind {
        ItemKind::Token(id) => write!(key, "token {}", id.index()),
        ItemKind::Rule(id) => write!(key, "rule {}", id.0),
        ItemKind::Group(alternatives) => alternatives.iter().try_for_each(|alternative| {
            for bound in &alternative.items {
                write!(key, "{:?}", text(bound.binding.as_ref()))?;
                write_key(&bound.item, key);
            }
            if let Some(condition) = &alternative.condition {
                write!(key, "{:?}", condition.code.tokens.to_string())?;
                for peek in &condition.peeks {
                    write!(key, "{:?}", (peek.distance.to_string(), &peek.one_of))?;
                }
            }
            let action =
                alternative.action.as_ref().map(|a| (a.is_fallible, a.code.tokens.to_string()));
            write!(key, "{:?}|", (action, alternative.prefer.is_some()))
        }),
        ItemKind::Repeat(repeat) => {
            write_key(&repeat.item, key);
            repeat.separator.iter().for_each(|separator| write_key(&separator.item, key));
            let may_trail = repeat.separator.as_ref().map(|separator| separator.may_trail);
            let collection = text(repeat.collection.as_ref());
            write!(
                key,
                "{:?}",
                (mark(repeat.count), may_trail, repeat.prefer.is_some(), repeat.lazy, collection)
            )
        }
        ItemKind::Text(inner) => {
            write_key(inner, key);
            write!(key, "$")
        }
        ItemKind::Spanned(inner) => {
            write_key(inner, key);
            write!(key, "@")
        }
    };
    key.push(')');
}
