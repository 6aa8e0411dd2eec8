//! Keeps the meaning of what `macro_rules!` has substituted into the user's Rust.
//!
//! With `1 + 2` for `$e`, `$e * 2` is 6, because the fragment stands in invisible brackets. rustc
//! ignores those in what a procedural macro gives back, which makes it 5. So they are replaced by
//! visible ones where that matters.
//!
//! A macro is not told whether a fragment is an expression, a type, a pattern or an item, and many
//! take no parentheses: `(-1)..=5` is no pattern. The choice rests on the fragment's tokens and its
//! neighbours. It errs towards parentheses where all readings allow them, which is free of
//! warnings, as rustc does not lint brackets that a macro has made.

mod shape;
mod site;

use super::node::{Node, NodeKind};
use ll1_model::Place;
use proc_macro2::{Delimiter, Punct, Spacing, Span};
use shape::{Shape, has_braces, is_fragment, missing_turbofishes, starts_with};
use site::{Macro, Setting, Site};
use std::borrow::Cow;

/// The nodes, with each fragment in a form that means the same without its invisible brackets.
pub(super) fn protect(nodes: &[Node]) -> Cow<'_, [Node]> {
    if has_fragments(nodes) { protect_run(nodes, Setting::default()).into() } else { nodes.into() }
}

fn has_fragments(nodes: &[Node]) -> bool {
    nodes.iter().any(|node| is_fragment(node) || has_fragments(node.children()))
}

fn protect_run(nodes: &[Node], setting: Setting) -> Vec<Node> {
    let mut protected = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        let site = Site { before: &nodes[..index], after: &nodes[index + 1..], setting };
        match node.kind {
            NodeKind::Group(Delimiter::None, _) => protected.extend(protect_fragment(node, site)),
            NodeKind::Group(delimiter, ref children) if has_fragments(children) => {
                let enclosing_macro = match site.macro_name() {
                    Some("stringify" | "assert" | "debug_assert" | "dbg") => Some(Macro::Quoting),
                    Some(_) => Some(Macro::Other),
                    None => setting.enclosing_macro,
                };
                let setting = Setting { enclosing_macro, is_list: delimiter != Delimiter::Brace };
                protected.push(Node::group(delimiter, protect_run(children, setting), node.place));
            }
            _ => protected.push(node.clone()),
        }
    }
    protected
}

fn protect_fragment(fragment: &Node, site: Site) -> Vec<Node> {
    let mut written = fragment.children();
    // A fragment that one macro has passed on to another may be wrapped twice.
    while let [only] = written
        && is_fragment(only)
    {
        written = only.children();
    }
    let shape = Shape::of(written);
    let mut inside = protect_run(written, Setting::default());
    let made = Place::of_span(Span::call_site());
    let marks = |marks: &str| {
        let mark = |(at, mark)| {
            let spacing = if at + 1 < marks.len() { Spacing::Joint } else { Spacing::Alone };
            Node::new(Punct::new(mark, spacing).into(), Vec::new(), made)
        };
        marks.char_indices().map(mark).collect::<Vec<_>>()
    };
    if shape == Shape::Path && (site.is_before_fields() || site.setting.enclosing_macro.is_none()) {
        for at in missing_turbofishes(written).into_iter().rev() {
            inside.splice(at..at, marks("::"));
        }
    }
    let mut nodes = match brackets(shape, written, site) {
        Brackets::Angle => [marks("<"), inside, marks(">")].concat(),
        Brackets::Invisible => {
            vec![Node::group(Delimiter::None, inside, fragment.place)]
        }
        Brackets::Round => vec![Node::group(Delimiter::Parenthesis, inside, made)],
    };
    if site.needs_semicolon(shape) {
        nodes.extend(marks(";"));
    }
    nodes
}

enum Brackets {
    Invisible,
    Round,
    /// `<[u8; 4]>::default()`.
    Angle,
}

fn brackets(shape: Shape, written: &[Node], site: Site) -> Brackets {
    let needs_parentheses = match shape {
        Shape::Item | Shape::Let | Shape::Bare => false,
        Shape::Path => {
            // In `x as $t < y`, the `<` must not start the type's arguments.
            site.before.last().is_some_and(|it| it.is_word("as")) && starts_with(site.after, "<")
        }
        _ if starts_with(site.after, "::") && shape != Shape::Block => {
            return Brackets::Angle;
        }
        // `$e()` with `a.f` calls a field.
        Shape::Tight => {
            let is_field = matches!(written, [.., dot, _] if dot.is_punct('.'));
            is_field
                && site.after.first().is_some_and(|it| it.inside(Delimiter::Parenthesis).is_some())
        }
        Shape::Prefixed => site.is_before_postfix(),
        Shape::Block => {
            let is_branch = site.before.last().is_some_and(|it| it.is_word("else"));
            written.len() > 1 && !(site.starts_statement() || is_branch || site.is_alone())
        }
        // As the argument of a macro, `name = "x"` may be an attribute's inside.
        Shape::Assignment => !site.is_alone(),
        Shape::Loose => {
            !site.is_alone()
                || site.setting.enclosing_macro == Some(Macro::Other)
                || site.starts_statement() && has_braces(written)
        }
    };
    if needs_parentheses { Brackets::Round } else { Brackets::Invisible }
}
