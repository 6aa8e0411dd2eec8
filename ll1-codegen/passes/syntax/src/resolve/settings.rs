//! What a grammar says about its entry points: which there are, and what they take.

use super::Faults;
use crate::read::ast::{File, Rule};
use crate::read::node::Node;
use indexmap::IndexSet;
use ll1_model::Context;
use ll1_model::{Diagnostic, Fix, Place};
use proc_macro2::TokenTree;
use std::collections::HashMap;
use syn::Lifetime;

pub(super) fn check(file: &File, faults: &mut Faults) {
    faults.report_repeats("the context", file.contexts.iter().map(|context| &context.name));
    check_public_rules(file, faults);
    check_entry_points(file, faults);
    check_error_type(file, faults);
    if file.attributes.tree.is_none() {
        file.rules.iter().for_each(|rule| refuse_tree_attributes(rule, faults));
    }
}

pub(super) fn contexts(file: &File) -> Vec<Context> {
    let mut seen = IndexSet::new();
    let distinct = file.contexts.iter().filter(|context| seen.insert(&context.name.text));
    distinct
        .map(|context| Context { name: context.name.ident.clone(), ty: context.ty.tokens() })
        .collect()
}

/// The lifetimes that the contexts bring into every signature.
pub(super) fn lifetimes(file: &File) -> Vec<Lifetime> {
    let mut seen = IndexSet::from(["input", "static", "_"].map(str::to_owned));
    let names = file.contexts.iter().flat_map(|context| context.ty.lifetimes());
    names
        .filter_map(|name| match name.tree {
            TokenTree::Ident(ident) if seen.insert(ident.to_string()) => {
                Some(Lifetime { apostrophe: ident.span(), ident })
            }
            _ => None,
        })
        .collect()
}

fn check_error_type(file: &File, faults: &mut Faults) {
    let Some(setting) = &file.error_type else { return };
    let of_contexts = lifetimes(file);
    let is_borrowed = |name: &Node| {
        name.is_word("input") || of_contexts.iter().any(|it| name.is_word(&it.ident.to_string()))
    };
    if let Some(name) = setting.ty.lifetimes().into_iter().find(is_borrowed) {
        faults.report(
            Diagnostic::error(
                "borrowed-error",
                "`type Error` cannot borrow from the input or a context",
            )
            .label(name.place, "")
            .note("a `ParseError` outlives them")
            .help("keep a `String` in the error, or the range from `span!()`"),
        );
    }
}

fn check_public_rules(file: &File, faults: &mut Faults) {
    for rule in file.rules.iter().filter(|rule| rule.is_public && !rule.parameters.is_empty()) {
        let message = format!("the template `{}` cannot be `pub`", rule.name.text);
        faults.report_damage(
            Diagnostic::error("public-template", message)
                .label(rule.name.place, "")
                .help("add a `pub` rule that uses it with arguments"),
        );
    }
    if !file.rules.iter().any(|rule| rule.is_public) {
        let error = Diagnostic::error("no-public-rule", "this grammar has no `pub` rule");
        faults.is_intact = false;
        faults.report_absence(match file.rules.iter().find(|rule| rule.parameters.is_empty()) {
            Some(Rule { name, .. }) => error
                .label(name.place, "")
                .help(format!("write `pub rule {0}` to get a function `parse_{0}`", name.text)),
            None => error
                .label(file.place, "")
                .help("each `pub rule name = ..;` gets a function `parse_name`"),
        });
    }
}

fn check_entry_points(file: &File, faults: &mut Faults) {
    let public = || file.rules.iter().filter(|rule| rule.is_public).map(|rule| &rule.name);
    let places: HashMap<&str, Place> = public().map(|name| (&*name.text, name.place)).collect();
    let recovers = file.rules.iter().any(|rule| rule.attributes.recover.is_some());
    let suffixes = [("tree", file.attributes.tree.is_some()), ("recovering", recovers)];
    for (suffix, _) in suffixes.into_iter().filter(|(_, is_generated)| *is_generated) {
        for name in public() {
            let longer = format!("{}_{suffix}", name.text);
            let Some(&place) = places.get(longer.as_str()) else { continue };
            let message = format!("two functions would be named `parse_{longer}`");
            faults.report(
                Diagnostic::error("entry-point-clash", message)
                    .label(place, "")
                    .label(name.place, format!("this rule gets a `_{suffix}` function too"))
                    .help("rename one of the rules"),
            );
        }
    }
}

fn refuse_tree_attributes(rule: &Rule, faults: &mut Faults) {
    let names = rule.alternatives.iter().filter_map(|a| a.attributes.name.as_ref());
    let hidden = rule.attributes.hidden.map(|place| ("hidden", place));
    for (attribute, place) in hidden.into_iter().chain(names.map(|name| ("name", name.place))) {
        faults.report_absence(
            Diagnostic::error("needs-tree", format!("`{attribute}` has no effect without a tree"))
                .label(place, "")
                .help("add `#![tree]` to the grammar, or remove the attribute")
                .fix(Fix::guess("add `#![tree]`", faults.file.new_attribute, "#![tree]\n")),
        );
    }
}
