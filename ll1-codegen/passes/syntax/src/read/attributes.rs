//! Reads attributes, and checks each against the place where it stands.

use super::ast::{Attributes, Condition, Item, ItemKind, Peek, Text};
use super::cursor::Cursor;
use super::node::{Node, NodeKind, to_tokens};
use super::rust::{Rust, RustKind, exact_tokens};
use super::{Read, Reader, literal, syntax_error};
use crate::nearest_name::{nearest, suggest};
use ll1_model::{Diagnostic, Place};
use ll1_model::{Fixity, Operator};
use proc_macro2::{Delimiter, Literal};

const MAX_LOOKAHEAD: i64 = 8;
const MAX_NUMBER: i64 = i32::MAX as i64;

/// An attribute whose inside has not been looked at.
#[derive(Clone, Copy)]
pub(super) struct Attribute<'a> {
    is_inner: bool,
    brackets: &'a Node,
    place: Place,
}

impl<'a> Attribute<'a> {
    pub fn name(&self) -> &'a str {
        Cursor::within(self.brackets).peek().and_then(Node::word).unwrap_or_default()
    }
}

pub(super) fn take_attribute<'a>(cursor: &mut Cursor<'a>) -> Option<Attribute<'a>> {
    let marks = ["#!", "#"].into_iter().find(|marks| cursor.is_at(marks))?;
    let brackets = *cursor.rest().get(marks.len())?;
    brackets.inside(Delimiter::Bracket)?;
    let place = cursor.place().to(brackets.place);
    cursor.advance(marks.len() + 1);
    Some(Attribute { is_inner: marks == "#!", brackets, place })
}

pub(super) fn take_attributes<'a>(cursor: &mut Cursor<'a>) -> Vec<Attribute<'a>> {
    std::iter::from_fn(|| take_attribute(cursor)).collect()
}

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Site {
    Grammar,
    Rule,
    RuleAlternative,
    GroupAlternative,
    /// `x*`, `x+` or a separated list.
    Repetition,
    /// `x?`.
    Option,
    Token,
    Skip,
    Other,
}

struct Known {
    /// As it is written, with a sample argument if it takes one.
    form: &'static str,
    sites: &'static [Site],
    /// The sites, in words.
    belongs: &'static str,
}

impl Known {
    fn name(&self) -> &'static str {
        self.form.split('(').next().unwrap_or_default()
    }
}

const KNOWN: &[Known] = {
    use Site::*;
    const fn on(form: &'static str, sites: &'static [Site], belongs: &'static str) -> Known {
        Known { form, sites, belongs }
    }
    const TOP: &str = "on the grammar, written with `#!`";
    const OWN: &str = "at the start of one of a rule's own alternatives";
    const LEXED: &str = "on a `token` or a `skip`";
    &[
        on("bytes", &[Grammar], TOP),
        on("case_insensitive", &[Grammar], TOP),
        on("max_depth(256)", &[Grammar], TOP),
        on("max_stack(65536)", &[Grammar], TOP),
        on("shebang(\"#!\")", &[Grammar], TOP),
        on("tree", &[Grammar], TOP),
        on("rewrite", &[Grammar, Rule], "on a rule, or on the grammar as `#![rewrite]`"),
        on("adaptive", &[Grammar, Rule], "on a rule, or on the grammar as `#![adaptive]`"),
        on("backtrack", &[Rule], "on a rule"),
        on("hidden", &[Rule], "on a rule"),
        on("lookahead(2)", &[Rule], "on a rule"),
        on("recover(value)", &[Rule], "on a rule"),
        on("left(1)", &[RuleAlternative], OWN),
        on("right(1)", &[RuleAlternative], OWN),
        on("nonassoc(1)", &[RuleAlternative], OWN),
        on("prefix(1)", &[RuleAlternative], OWN),
        on("postfix(1)", &[RuleAlternative], OWN),
        on("name(Add)", &[RuleAlternative], OWN),
        on(
            "when(condition)",
            &[RuleAlternative, GroupAlternative],
            "at the start of an alternative",
        ),
        on(
            "prefer",
            &[RuleAlternative, GroupAlternative, Repetition, Option],
            "at the start of an alternative, or before an item with `?`, `*` or `+`",
        ),
        on("lazy", &[Repetition, Option], "before an item with `?`, `*` or `+`"),
        on("collect(Type)", &[Repetition], "before an item with `*`, `+`, `**` or `++`"),
        on("priority(1)", &[Token, Skip], LEXED),
        on("scan(function)", &[Token, Skip], LEXED),
        on("push(mode)", &[Token, Skip], LEXED),
        on("pop", &[Token, Skip], LEXED),
        on("soft", &[Token], "on a `token`"),
    ]
};

/// Sets of attributes of which one thing can have only one.
const EXCLUSIVE: &[&[&str]] = &[
    &["lookahead", "backtrack", "adaptive"],
    &["prefer", "lazy"],
    &["push", "pop"],
    &["left", "right", "nonassoc", "prefix", "postfix"],
];

impl Reader<'_> {
    /// Gives meaning to the attributes of one thing, reporting and dropping those at fault.
    pub(super) fn attributes(&mut self, written: &[Attribute], site: Site) -> Attributes {
        let mut attributes = Attributes::default();
        let mut accepted = Vec::new();
        for attribute in written {
            if attribute.name() == "doc" {
                attributes.docs.push(to_tokens(attribute.brackets.children()));
                continue;
            }
            let outcome = look_up(attribute, site).and_then(|known| {
                check_compatible(attribute, &accepted)?;
                self.apply(attribute, known, &mut attributes)
            });
            match outcome {
                Ok(()) => accepted.push(*attribute),
                Err(error) => self.report_loss(error),
            }
        }
        attributes
    }

    fn apply(&mut self, attribute: &Attribute, known: &Known, to: &mut Attributes) -> Read<()> {
        let mut cursor = Cursor::within(attribute.brackets);
        cursor.advance(1);
        let argument = cursor.take_group(Delimiter::Parenthesis);
        let has_right_form = match argument {
            Some(argument) => known.form.contains('(') && !argument.children().is_empty(),
            None => !known.form.contains('('),
        };
        if !has_right_form || !cursor.is_at_end() {
            let mark = if attribute.is_inner { "#!" } else { "#" };
            let message = format!("this attribute is written like `{mark}[{}]`", known.form);
            return Err(
                Diagnostic::error("malformed-attribute", message).label(attribute.place, "")
            );
        }
        if let Some(argument) = argument {
            return self.apply_argument(known.name(), argument, attribute.place, to);
        }
        let flag = match known.name() {
            "adaptive" => &mut to.adaptive,
            "backtrack" => &mut to.backtrack,
            "bytes" => &mut to.bytes,
            "case_insensitive" => &mut to.case_insensitive,
            "hidden" => &mut to.hidden,
            "lazy" => &mut to.lazy,
            "pop" => &mut to.pop,
            "prefer" => &mut to.prefer,
            "rewrite" => &mut to.rewrite,
            "soft" => &mut to.soft,
            _ => &mut to.tree,
        };
        *flag = Some(attribute.place);
        Ok(())
    }

    fn apply_argument(
        &mut self,
        name: &str,
        argument: &Node,
        place: Place,
        to: &mut Attributes,
    ) -> Read<()> {
        let cursor = &mut Cursor::within(argument);
        match name {
            "max_depth" => to.max_depth = Some(literal::integer(cursor, 1..=MAX_NUMBER)?),
            "max_stack" => to.max_stack = Some(literal::integer(cursor, 1..=MAX_NUMBER)?),
            "lookahead" => {
                to.lookahead = Some((literal::integer(cursor, 1..=MAX_LOOKAHEAD)?, place));
            }
            "priority" => {
                to.priority = Some((literal::integer(cursor, -MAX_NUMBER..=MAX_NUMBER)?, place));
            }
            "recover" => to.recover = Some(self.code(RustKind::Statements, argument)),
            "scan" => to.scan = Some(self.code(RustKind::Expression, argument)),
            "shebang" => to.shebang = Some(line_start(cursor)?),
            "when" => to.when = Some(self.condition(argument)?),
            "collect" => {
                to.collect = Some(self.ty(cursor)?);
                cursor.expect_end()?;
            }
            "name" | "push" => {
                let slot = if name == "name" { &mut to.name } else { &mut to.push };
                *slot = Some(cursor.name("a name")?);
                cursor.expect_end()?;
            }
            _ => {
                let fixity = match name {
                    "left" => Fixity::Left,
                    "right" => Fixity::Right,
                    "nonassoc" => Fixity::Nonassoc,
                    "prefix" => Fixity::Prefix,
                    _ => Fixity::Postfix,
                };
                let level = literal::integer(cursor, 0..=MAX_NUMBER)?;
                to.operator = Some(Operator { fixity, level, place });
            }
        }
        Ok(())
    }

    fn code(&mut self, kind: RustKind, group: &Node) -> Rust {
        self.rust(kind, group.children().into(), group.place)
    }

    fn condition(&mut self, argument: &Node) -> Read<Condition> {
        let mut peeks = Vec::new();
        let numbered = exact_tokens(&number_peeks(argument.children(), &mut peeks)?);
        Ok(Condition { code: self.code(RustKind::Expression, argument), numbered, peeks })
    }
}

fn line_start(cursor: &mut Cursor) -> Read<Text> {
    let text = literal::text(cursor, "the text that the line starts with")?;
    cursor.expect_end()?;
    let is_plain = !(text.is_raw || text.is_bytes || text.ignores_case);
    if is_plain && !text.bytes.is_empty() && !text.bytes.contains(&b'\n') {
        return Ok(text);
    }
    Err(syntax_error(text.place, "expected the start of a line as a plain string, like `\"#!\"`"))
}

fn look_up(attribute: &Attribute, site: Site) -> Read<&'static Known> {
    let name = attribute.name();
    let Some(known) = KNOWN.iter().find(|known| known.name() == name) else {
        if name.is_empty() {
            return Err(syntax_error(attribute.place, "expected the name of an attribute"));
        }
        let error = Diagnostic::error("unknown-attribute", format!("unknown attribute `{name}`"))
            .label(attribute.place, "");
        return Err(match nearest(name, KNOWN.iter().map(Known::name)) {
            Some(other) => suggest(error, other, Some(Cursor::within(attribute.brackets).place())),
            None => error,
        });
    };
    if known.sites.contains(&site) && attribute.is_inner == (site == Site::Grammar) {
        return Ok(known);
    }
    Err(Diagnostic::error("misplaced-attribute", format!("`{name}` cannot be used here"))
        .label(attribute.place, "")
        .help(format!("it belongs {}", known.belongs)))
}

fn check_compatible(attribute: &Attribute, accepted: &[Attribute]) -> Read<()> {
    let name = attribute.name();
    for earlier in accepted {
        let other = earlier.name();
        let message = if other == name {
            format!("`{name}` is given twice")
        } else if EXCLUSIVE.iter().any(|set| set.contains(&name) && set.contains(&other)) {
            format!("`{name}` cannot be combined with `{other}`")
        } else {
            continue;
        };
        return Err(Diagnostic::error("conflicting-attributes", message)
            .label(attribute.place, "")
            .label(earlier.place, format!("`{other}` is given here")));
    }
    Ok(())
}

/// Moves the arguments of each `peek!(..)` to `peeks`, and leaves their index in their place.
fn number_peeks(nodes: &[Node], peeks: &mut Vec<Peek>) -> Read<Vec<Node>> {
    let mut numbered = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        let NodeKind::Group(delimiter, _) = node.kind else {
            numbered.push(node.clone());
            continue;
        };
        let inside = match &nodes[..index] {
            [.., name, bang] if name.is_word("peek") && bang.is_punct('!') => {
                peeks.push(peek(node, name.place.to(node.place))?);
                let number = Literal::usize_unsuffixed(peeks.len() - 1);
                vec![Node::new(number.into(), Vec::new(), node.place)]
            }
            _ => number_peeks(node.children(), peeks)?,
        };
        numbered.push(Node::group(delimiter, inside, node.place));
    }
    Ok(numbered)
}

fn peek(arguments: &Node, place: Place) -> Read<Peek> {
    let mut cursor = Cursor::within(arguments);
    while cursor.take_if(|node| !node.is_punct(',')).is_some() {}
    if cursor.position() == 0 {
        return Err(cursor.expected("a distance").help("`peek!(0)` is the text of the next token"));
    }
    let mut nested = Vec::new();
    number_peeks(arguments.children(), &mut nested)?;
    if let Some(inner) = nested.first() {
        return Err(syntax_error(inner.place, "one `peek!` cannot stand inside another"));
    }
    let distance = exact_tokens(&cursor.written_since(0));
    if !cursor.eat(",") {
        return Ok(Peek { distance, one_of: None, place });
    }
    let mut tokens = Vec::new();
    while tokens.is_empty() || cursor.eat("|") {
        let kind = if cursor.peek().is_some_and(Node::is_literal) {
            ItemKind::Literal(literal::text(&mut cursor, "a token")?)
        } else {
            ItemKind::Name(cursor.name("a token")?, Vec::new())
        };
        tokens.push(Item { kind, place: cursor.previous_place() });
    }
    cursor.expect_end()?;
    Ok(Peek { distance, one_of: Some(tokens), place })
}
