//! Puts the value types of a template's arguments in place of its parameters in the user's Rust.

use super::instances::Argument;
use crate::read::ast::{Part, Rule, visit};
use proc_macro2::{Group, Spacing, TokenStream, TokenTree};
use quote::quote;
use std::collections::HashMap;

/// What the parameters of one instance stand for.
pub(super) struct Substitution {
    /// The position and the argument's type of each parameter.
    types: HashMap<String, (usize, Option<TokenStream>)>,
}

/// The position of a parameter that is used as a type, while its argument's type has no name.
pub(super) struct Unnameable(pub usize);

impl Substitution {
    /// For a rule's own type.
    pub fn for_signature(rule: &Rule, arguments: &[Argument]) -> Self {
        let pairs = rule.parameters.iter().zip(arguments).enumerate();
        let types = pairs
            .map(|(index, (name, argument))| (name.text.clone(), (index, argument.ty.clone())));
        Self { types: types.collect() }
    }

    /// For its actions, in which a parameter that shares a binding's name means the binding.
    pub fn for_body(rule: &Rule, arguments: &[Argument]) -> Self {
        let mut substitution = Self::for_signature(rule, arguments);
        if !arguments.is_empty() {
            visit(&rule.alternatives, &mut |part| {
                let Part::Alternative(alternative) = part else { return };
                let patterns = alternative.items.iter().filter_map(|bound| bound.binding.as_ref());
                for variable in patterns.flat_map(|pattern| pattern.variables()) {
                    substitution.types.remove(variable.word().unwrap_or_default());
                }
            });
        }
        substitution
    }

    pub fn apply(&self, tokens: TokenStream) -> Result<TokenStream, Unnameable> {
        if self.types.is_empty() {
            return Ok(tokens);
        }
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        let mut output = TokenStream::new();
        for (index, tree) in trees.iter().enumerate() {
            let (before, after) = (&trees[..index], &trees[index + 1..]);
            match tree {
                TokenTree::Group(original) => {
                    let mut group =
                        Group::new(original.delimiter(), self.apply(original.stream())?);
                    group.set_span(original.span());
                    output.extend([TokenTree::from(group)]);
                }
                TokenTree::Ident(ident) if may_be_type(before, after) => {
                    match self.types.get(&ident.to_string()) {
                        Some((_, Some(ty))) if is_path_separator(after) => {
                            output.extend(quote!(<#ty>))
                        }
                        Some((_, Some(ty))) => output.extend(ty.clone()),
                        Some((position, None)) => return Err(Unnameable(*position)),
                        None => output.extend([tree.clone()]),
                    }
                }
                _ => output.extend([tree.clone()]),
            }
        }
        Ok(output)
    }
}

fn is_punct(tree: Option<&TokenTree>, marks: &str) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if marks.contains(punct.as_char()))
}

fn is_path_separator(trees: &[TokenTree]) -> bool {
    matches!(trees, [TokenTree::Punct(first), second, ..]
        if first.as_char() == ':' && first.spacing() == Spacing::Joint && is_punct(Some(second), ":"))
}

/// Rules out fields, methods, lifetimes, macros, new variables and the later parts of paths.
fn may_be_type(before: &[TokenTree], after: &[TokenTree]) -> bool {
    let is_member = is_punct(before.last(), ".'")
        || is_path_separator(&before[before.len().saturating_sub(2)..]);
    let is_label_or_value = is_punct(after.first(), ":!.") && !is_path_separator(after);
    !is_member && !is_label_or_value
}
