//! Finds the one thing that a tree cannot follow: a condition on what actions have done.
//!
//! After `rule on = () { *flag = true }`, `#[when(*flag)]` holds in `parse_*`. But `parse_*_tree`
//! runs no actions, so there it still sees the flag as the caller left it.

use crate::lower::{Lowered, Mark};
use ll1_model::{Context, Diagnostic, Place};
use proc_macro2::TokenTree;

/// A warning for each context that a condition reads and an action may change.
pub(crate) fn conditions_on_actions(values: &Lowered) -> Vec<Diagnostic> {
    let warning = |context: &Context| {
        let is_named_in_action =
            |mark: &Mark| matches!(mark, Mark::Action(it) if context.is_named_in(&it.action.code));
        (may_change(context) && values.marks.iter().any(is_named_in_action)).then_some(())?;
        let name = &context.name;
        let message =
            format!("the tree cannot follow a condition on `{name}`, which actions may change");
        let warning = Diagnostic::caution("tree-ignores-actions", message)
            .label(reader_of(values, context)?, format!("the `#[when]` of this reads `{name}`"))
            .note(
                "`parse_*_tree` runs no actions, so it can take another alternative than `parse_*`",
            )
            .help(
                "decide on `peek!`, or write a rule for each state; or else leave out `#![tree]`",
            );
        Some(warning)
    };
    values.model.contexts.iter().filter_map(warning).collect()
}

fn reader_of(values: &Lowered, context: &Context) -> Option<Place> {
    let mut alternatives = values.grammar.ids().flat_map(|id| &values.grammar[id].alternatives);
    let reads = |guard: usize| context.is_named_in(&values.conditions[guard].code);
    let reader = alternatives.find(|it| it.selection.guard.is_some_and(reads))?;
    Some(values.source(reader.origin).place)
}

/// Whether its type shows a way to change it. A cell inside a type of the user's goes unseen.
fn may_change(context: &Context) -> bool {
    fn shows(tree: TokenTree) -> bool {
        match tree {
            TokenTree::Group(group) => group.stream().into_iter().any(shows),
            TokenTree::Ident(word) => {
                let word = word.to_string();
                matches!(&*word, "mut" | "Mutex" | "RwLock")
                    || word.ends_with("Cell")
                    || word.starts_with("Atomic")
            }
            TokenTree::Punct(_) | TokenTree::Literal(_) => false,
        }
    }
    context.ty.clone().into_iter().any(shows)
}
