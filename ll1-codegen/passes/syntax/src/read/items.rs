//! Reads the right-hand side of a rule.

use super::ast::{Action, Alternative, BoundItem, Item, ItemKind, Repeat};
use super::attributes::{Attribute, Site, take_attributes};
use super::cursor::{Cursor, starts_with};
use super::declarations::starts_declaration;
use super::node::Node;
use super::rust::{Rust, RustKind, check_variable_name};
use super::{MAX_NESTING, Read, Reader, foreign_syntax, literal, syntax_error, too_deep};
use ll1_model::{Count, Fix};
use proc_macro2::Delimiter;

impl Reader<'_> {
    pub(super) fn alternatives(
        &mut self,
        cursor: &mut Cursor,
        site: Site,
    ) -> Read<Vec<Alternative>> {
        let mut alternatives = vec![self.alternative(cursor, site)?];
        while cursor.eat("|") {
            alternatives.push(self.alternative(cursor, site)?);
        }
        let has_siblings = alternatives.len() > 1;
        for alternative in &mut alternatives {
            // A leading `#[prefer]` stands before both the alternative and its first item.
            let first = alternative.items.first_mut().and_then(|first| repeat_in(&mut first.item));
            let Some(repeat) = first else { continue };
            repeat.new_attribute = alternative.place.start();
            if let Some(prefer) = alternative.attributes.prefer {
                repeat.prefer = repeat.lazy.is_none().then_some(prefer);
                alternative.attributes.prefer = has_siblings.then_some(prefer);
            }
        }
        Ok(alternatives)
    }

    fn alternative(&mut self, cursor: &mut Cursor, site: Site) -> Read<Alternative> {
        let (mut for_item, own): (Vec<_>, Vec<_>) = take_attributes(cursor)
            .into_iter()
            .partition(|attribute| matches!(attribute.name(), "collect" | "lazy"));
        let attributes = Box::new(self.attributes(&own, site));
        let (start, mut place) = (cursor.position(), cursor.place());
        let mut items = Vec::new();
        while !ends_alternative(cursor) && !is_at_action(cursor) {
            let bound = self.bound_item(cursor, std::mem::take(&mut for_item))?;
            if bound.binding.is_some() || !is_nothing(&bound.item) {
                items.push(bound);
            }
            place = cursor.place_from(place);
        }
        self.attributes(&for_item, Site::Other);
        let action = cursor.take_group(Delimiter::Brace).map(|braces| self.action(braces));
        if cursor.position() == start {
            return Err(cursor.expected("an item").help("the empty alternative is written `()`"));
        }
        if !ends_alternative(cursor) {
            if cursor.is_at("/") || cursor.is_at(",") {
                return Err(cursor.expected("`|` or `;`").help("separate alternatives with `|`"));
            }
            return Err(cursor.expected("`|` or `;`").note("an action ends its alternative"));
        }
        Ok(Alternative { attributes, items, action, place })
    }

    fn action(&mut self, braces: &Node) -> Action {
        let is_fallible = braces.children().first().is_some_and(|node| node.is_punct('?'));
        let nodes = braces.children()[usize::from(is_fallible)..].into();
        Action { code: self.rust(RustKind::Statements, nodes, braces.place), is_fallible }
    }

    fn bound_item<'a>(
        &mut self,
        cursor: &mut Cursor<'a>,
        mut attributes: Vec<Attribute<'a>>,
    ) -> Read<BoundItem> {
        attributes.extend(take_attributes(cursor));
        let binding = self.binding(cursor)?;
        Ok(BoundItem { binding, item: self.attributed_item(cursor, attributes)? })
    }

    fn binding(&mut self, cursor: &mut Cursor) -> Read<Option<Rust>> {
        let is_pattern =
            |node: &Node| node.word().is_some() || node.inside(Delimiter::Parenthesis).is_some();
        let is_colon = |rest: &[&Node]| starts_with(rest, ":") && !starts_with(rest, "::");
        let length = match cursor.rest() {
            [pattern, rest @ ..] if is_pattern(pattern) && is_colon(rest) => 1,
            [first, name, rest @ ..]
                if first.is_word("mut") && name.word().is_some() && is_colon(rest) =>
            {
                2
            }
            _ => return Ok(None),
        };
        check_variable_name(cursor.rest()[length - 1])?;
        let start = cursor.position();
        cursor.advance(length);
        let pattern = self.rust_since(RustKind::Binding, cursor, start);
        cursor.advance(1);
        Ok(Some(pattern))
    }

    fn attributed_item<'a>(
        &mut self,
        cursor: &mut Cursor<'a>,
        mut written: Vec<Attribute<'a>>,
    ) -> Read<Item> {
        written.extend(take_attributes(cursor));
        let depth = self.depth;
        let item = self.item(cursor);
        self.depth = depth;
        let mut item = item?;
        let start = item.place.start();
        if let Some(repeat) = repeat_in(&mut item) {
            repeat.new_attribute = start;
            let site =
                if repeat.count == Count::ZeroOrOne { Site::Option } else { Site::Repetition };
            let attributes = self.attributes(&written, site);
            (repeat.prefer, repeat.collection) = (attributes.prefer, attributes.collect);
            repeat.lazy = attributes.lazy;
        } else {
            self.attributes(&written, Site::Other);
        }
        Ok(item)
    }

    fn item(&mut self, cursor: &mut Cursor) -> Read<Item> {
        let start = cursor.place();
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_deep(start));
        }
        let wrap = if cursor.eat("$") {
            ItemKind::Text
        } else if cursor.eat("@") {
            ItemKind::Spanned
        } else {
            return self.repeated(cursor);
        };
        let kind = wrap(Box::new(self.item(cursor)?));
        Ok(Item { kind, place: cursor.place_from(start) })
    }

    /// An atom with at most one suffix.
    fn repeated(&mut self, cursor: &mut Cursor) -> Read<Item> {
        const SUFFIXES: [(&str, Count); 5] = [
            ("**", Count::ZeroOrMore),
            ("++", Count::OneOrMore),
            ("*", Count::ZeroOrMore),
            ("+", Count::OneOrMore),
            ("?", Count::ZeroOrOne),
        ];
        let item = self.atom(cursor)?;
        let Some((suffix, count)) = SUFFIXES.into_iter().find(|(suffix, _)| cursor.eat(suffix))
        else {
            return Ok(item);
        };
        let is_list = suffix.len() == 2;
        let may_trail = is_list && cursor.eat("?");
        let separator = is_list.then(|| self.atom(cursor)).transpose()?;
        if SUFFIXES.iter().any(|(suffix, _)| cursor.is_at(suffix)) {
            let error =
                syntax_error(cursor.place(), "an item can have only one of `?`, `*` and `+`");
            return Err(error.help(if is_list {
                "use parentheses; a list that allows a trailing separator is `item **? \",\"`"
            } else {
                "use parentheses, as in `(item+)?`"
            }));
        }
        let place = cursor.place_from(item.place);
        let repeat = Repeat {
            item,
            count,
            separator,
            may_trail,
            prefer: None,
            lazy: None,
            collection: None,
            new_attribute: place.start(),
        };
        Ok(Item { kind: ItemKind::Repeat(Box::new(repeat)), place })
    }

    fn atom(&mut self, cursor: &mut Cursor) -> Read<Item> {
        let start = cursor.place();
        let kind = if let Some(parentheses) = cursor.take_group(Delimiter::Parenthesis) {
            ItemKind::Group(self.group(parentheses)?)
        } else if cursor.peek().is_some_and(Node::is_literal) {
            ItemKind::Literal(literal::text(cursor, "an item")?)
        } else if cursor.peek().and_then(Node::word).is_some() {
            let name = cursor.name("an item")?;
            if let Some(call) = cursor.take_if(is_empty_parentheses) {
                self.diagnostics.push(
                    syntax_error(call.place, "unexpected `()` after a name")
                        .help(format!("a rule is not called: write just `{}`", name.text))
                        .fix(Fix::guess("remove `()`", call.place, "")),
                );
            }
            ItemKind::Name(name, self.arguments(cursor)?)
        } else {
            return Err(foreign_syntax::not_an_item(cursor));
        };
        Ok(Item { kind, place: cursor.place_from(start) })
    }

    fn group(&mut self, parentheses: &Node) -> Read<Vec<Alternative>> {
        if parentheses.children().is_empty() {
            let (attributes, place) = (Box::default(), parentheses.place);
            return Ok(vec![Alternative { attributes, items: Vec::new(), action: None, place }]);
        }
        let mut cursor = Cursor::within(parentheses);
        let alternatives = self.alternatives(&mut cursor, Site::GroupAlternative)?;
        cursor.expect_end()?;
        Ok(alternatives)
    }

    fn arguments(&mut self, cursor: &mut Cursor) -> Read<Vec<Item>> {
        let mut arguments = Vec::new();
        if cursor.eat("<") {
            while arguments.is_empty() || (cursor.eat(",") && !cursor.is_at(">")) {
                arguments.push(self.attributed_item(cursor, Vec::new())?);
            }
            if !cursor.eat(">") {
                let help = "an argument is one item; put several in parentheses";
                return Err(cursor.expected("`,` or `>`").help(help));
            }
        }
        Ok(arguments)
    }
}

fn ends_alternative(cursor: &Cursor) -> bool {
    cursor.is_at_end()
        || cursor.is_at("|")
        || cursor.is_at(";")
        || starts_declaration(cursor.rest())
}

fn is_at_action(cursor: &Cursor) -> bool {
    cursor.peek().is_some_and(|node| node.inside(Delimiter::Brace).is_some())
}

fn is_empty_parentheses(node: &Node) -> bool {
    matches!(node.inside(Delimiter::Parenthesis), Some([]))
}

/// Whether it is `()`.
fn is_nothing(item: &Item) -> bool {
    let ItemKind::Group(alternatives) = &item.kind else { return false };
    matches!(alternatives.as_slice(), [only]
        if only.items.is_empty() && only.action.is_none() && only.attributes.when.is_none())
}

/// The repetition that an attribute before `item` is meant for.
fn repeat_in(item: &mut Item) -> Option<&mut Repeat> {
    match &mut item.kind {
        ItemKind::Repeat(repeat) => Some(repeat),
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => repeat_in(inner),
        _ => None,
    }
}
