//! The names that the user's Rust takes from outside: functions, constants and contexts.
//!
//! The Rust is not parsed, so this errs towards too many. In `a:X { f(a.len()) }` it finds `f`, but
//! not `a`, which the alternative binds, nor `len`, which no variable could hide.

use ll1_model::{Alternative, Grammar, Item, ItemKind};
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use std::collections::HashSet;

pub(super) fn free_names(grammar: &Grammar) -> HashSet<String> {
    let mut names = HashSet::new();
    names.extend(grammar.contexts.iter().map(|context| unraw(&context.name.to_string())));
    // A variable cannot have the name of an imported constant or tuple struct.
    grammar.uses.iter().for_each(|item| add_words(item, &mut names));
    for rule in &grammar.rules {
        rule.recover.iter().for_each(|code| add_uses(&code.tokens, Place::Code, &mut names));
        rule.alternatives.iter().for_each(|alternative| add_alternative(alternative, &mut names));
    }
    names
}

/// The variables that a pattern binds, or a few fewer.
pub(super) fn bound_by(pattern: &TokenStream) -> HashSet<String> {
    let mut names = HashSet::new();
    add_uses(pattern, Place::Code, &mut names);
    names
}

pub(super) fn unraw(name: &str) -> String {
    name.trim_start_matches("r#").to_owned()
}

fn add_alternative(alternative: &Alternative, names: &mut HashSet<String>) {
    if let Some(action) = &alternative.action {
        let mut used = HashSet::new();
        add_uses(&action.code.tokens, Place::Code, &mut used);
        for pattern in alternative.items.iter().filter_map(|bound| bound.binding.as_ref()) {
            bound_by(pattern).iter().for_each(|name| _ = used.remove(name));
        }
        names.extend(used);
    }
    if let Some(condition) = &alternative.condition {
        add_uses(&condition.code.tokens, Place::Code, names);
        condition.peeks.iter().for_each(|peek| add_uses(&peek.distance, Place::Code, names));
    }
    alternative.items.iter().for_each(|bound| add_item(&bound.item, names));
}

fn add_item(item: &Item, names: &mut HashSet<String>) {
    match &item.kind {
        ItemKind::Token(_) | ItemKind::Rule(_) => {}
        ItemKind::Group(all) => all.iter().for_each(|it| add_alternative(it, names)),
        ItemKind::Repeat(repeat) => {
            add_item(&repeat.item, names);
            repeat.separator.iter().for_each(|separator| add_item(&separator.item, names));
        }
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => add_item(inner, names),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Code,
    /// Where `name:` at the start or after a comma is a field.
    Braces,
    /// The input of a macro, where `name:` can mean anything.
    Macro,
}

/// Adds each word that could be a variable.
fn add_uses(code: &TokenStream, place: Place, names: &mut HashSet<String>) {
    let trees: Vec<_> = code.clone().into_iter().collect();
    let sign = |index: Option<usize>| match trees.get(index?)? {
        TokenTree::Punct(punct) => Some((punct.as_char(), punct.spacing() == Spacing::Joint)),
        _ => None,
    };
    let is_path_separator = |index: usize| {
        sign(Some(index)) == Some((':', true)) && matches!(sign(Some(index + 1)), Some((':', _)))
    };
    for (index, tree) in trees.iter().enumerate() {
        let [two_before, before] = [2, 1].map(|back| sign(index.checked_sub(back)));
        let [before, after] = [before.map(|it| it.0), sign(Some(index + 1)).map(|it| it.0)];
        match tree {
            TokenTree::Ident(ident) => {
                let is_member = match before {
                    Some('.') => two_before != Some(('.', true)),
                    Some(':') => two_before == Some((':', true)),
                    other => other == Some('\''),
                };
                let is_field = place == Place::Braces
                    && after == Some(':')
                    && !is_path_separator(index + 1)
                    && (index == 0 || before == Some(','));
                if !is_member && !is_field {
                    names.insert(unraw(&ident.to_string()));
                }
            }
            TokenTree::Group(group) => {
                let inner = match group.delimiter() {
                    _ if place == Place::Macro || before == Some('!') => Place::Macro,
                    Delimiter::Brace => Place::Braces,
                    _ => Place::Code,
                };
                add_uses(&group.stream(), inner, names);
            }
            // A format string can name a variable.
            TokenTree::Literal(literal) => {
                let text = literal.to_string();
                for inside in text.split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
                    let words = inside.0.split(|c: char| !c.is_alphanumeric() && c != '_');
                    names.extend(words.map(String::from));
                }
            }
            TokenTree::Punct(_) => {}
        }
    }
}

fn add_words(code: &TokenStream, names: &mut HashSet<String>) {
    for tree in code.clone() {
        match tree {
            TokenTree::Ident(ident) => _ = names.insert(unraw(&ident.to_string())),
            TokenTree::Group(group) => add_words(&group.stream(), names),
            _ => {}
        }
    }
}
