//! Rules as nested shapes, for drawing.

use super::plain::terminal_name;
use ll1_model::{Alternative, Count, Grammar, Item, ItemKind, Repeat, Rule};

/// One rule, without its bindings, actions and attributes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagram {
    /// The rule's name.
    pub name: String,
    /// What it matches.
    pub shape: Shape,
}

/// A part of a [`Diagram`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A literal's text or a token's name.
    Token(String),
    /// A rule, by its index.
    Rule(usize),
    /// Each in turn; with none, the empty string.
    Sequence(Vec<Shape>),
    /// Any one of them.
    Choice(Vec<Shape>),
    /// This or nothing.
    Optional(Box<Shape>),
    /// Once or more.
    Repeat {
        /// What is repeated.
        item: Box<Shape>,
        /// What stands between two items: perhaps the empty sequence.
        separator: Box<Shape>,
        /// Whether a separator may also follow the last item.
        may_trail: bool,
    },
}

pub(super) fn all(grammar: &Grammar) -> Vec<Diagram> {
    let diagram = |rule: &Rule| Diagram {
        name: rule.name.clone(),
        shape: choice(grammar, &rule.alternatives),
    };
    grammar.rules.iter().map(diagram).collect()
}

fn choice(grammar: &Grammar, alternatives: &[Alternative]) -> Shape {
    let sequence = |alternative: &Alternative| {
        Shape::Sequence(alternative.items.iter().map(|it| shape(grammar, &it.item)).collect())
    };
    match alternatives {
        [only] => sequence(only),
        _ => Shape::Choice(alternatives.iter().map(sequence).collect()),
    }
}

fn shape(grammar: &Grammar, item: &Item) -> Shape {
    match &item.kind {
        ItemKind::Token(id) => Shape::Token(terminal_name(grammar.token(*id)).into()),
        ItemKind::Rule(id) => Shape::Rule(id.0),
        ItemKind::Group(alternatives) => choice(grammar, alternatives),
        ItemKind::Repeat(repeat) => repetition(grammar, repeat),
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => shape(grammar, inner),
    }
}

fn repetition(grammar: &Grammar, repeat: &Repeat) -> Shape {
    let item = Box::new(shape(grammar, &repeat.item));
    if repeat.count == Count::ZeroOrOne {
        return Shape::Optional(item);
    }
    let list = match &repeat.separator {
        Some(separator) => {
            let may_trail = separator.may_trail;
            Shape::Repeat { item, separator: Box::new(shape(grammar, &separator.item)), may_trail }
        }
        None => Shape::Repeat {
            item,
            separator: Box::new(Shape::Sequence(Vec::new())),
            may_trail: false,
        },
    };
    if repeat.count == Count::ZeroOrMore { Shape::Optional(Box::new(list)) } else { list }
}
