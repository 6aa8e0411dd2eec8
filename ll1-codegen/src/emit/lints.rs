//! The lints that generated code allows. Each is named, and none is a group, so that the actions
//! inside a rule's function are still checked for everything else.

use ll1_model::user_code::mentions;
use ll1_model::{Grammar, Lexing, Rule};
use proc_macro2::TokenStream;
use quote::quote;

/// For a `parse_*` function: those that its rule's name and the grammar's types can set off.
pub(super) fn for_entry_point(grammar: &Grammar, rule: &Rule) -> TokenStream {
    let mut lints =
        vec![quote!(dead_code, clippy::elidable_lifetime_names, clippy::needless_lifetimes)];
    let is_snake_case = !rule.identifier.contains(char::is_uppercase)
        && !format!("_{}_", rule.identifier).contains("__");
    lints.extend((!is_snake_case).then(|| quote!(non_snake_case)));
    if !grammar.contexts.is_empty() {
        lints.extend([
            quote!(clippy::needless_pass_by_value, clippy::too_many_arguments),
            for_contexts(),
        ]);
    }
    let is_outside = matches!(grammar.lexing, Lexing::Outside(_));
    lints.extend(is_outside.then(|| quote!(clippy::extra_unused_lifetimes)));
    let is_simple = |ty: &TokenStream| {
        ty.clone().into_iter().count() <= 5 && !ty.to_string().contains(['(', '['])
    };
    if is_outside || !grammar.contexts.is_empty() || !rule.ty.iter().all(is_simple) {
        lints.push(quote!(clippy::type_complexity));
    }
    if rule.ty.as_ref().is_some_and(|ty| mentions(ty, "Option")) {
        lints.push(quote!(clippy::option_option));
    }
    quote!(#[allow(#(#lints),*)])
}

/// The user chooses how a context is passed, and every function takes it.
fn for_contexts() -> TokenStream {
    quote!(clippy::only_used_in_recursion, clippy::ptr_arg, clippy::trivially_copy_pass_by_ref)
}

/// For the block of functions whose names, types and bodies follow the grammar: a match has an arm
/// for each alternative, however few or alike they are, and a value may be `()`.
pub(super) fn for_rules(grammar: &Grammar) -> TokenStream {
    let contexts = (!grammar.contexts.is_empty()).then(for_contexts).into_iter();
    quote! {
        #[allow(
            non_snake_case, unreachable_code, unreachable_patterns, unused_assignments,
            unused_braces, unused_mut, clippy::assign_op_pattern, clippy::assigning_clones,
            clippy::diverging_sub_expression,
            clippy::elidable_lifetime_names, clippy::enum_variant_names,
            clippy::extra_unused_lifetimes, clippy::ignored_unit_patterns,
            clippy::items_after_statements, clippy::large_enum_variant, clippy::let_and_return,
            clippy::let_unit_value, clippy::manual_let_else, clippy::manual_range_patterns,
            clippy::match_same_arms, clippy::match_wildcard_for_single_variants,
            clippy::needless_lifetimes, clippy::needless_pass_by_value, clippy::needless_return,
            clippy::option_option, clippy::redundant_locals, clippy::semicolon_if_nothing_returned,
            clippy::similar_names, clippy::single_match, clippy::single_match_else,
            clippy::too_many_arguments, clippy::too_many_lines, clippy::type_complexity,
            clippy::unit_arg, clippy::unnecessary_wraps, clippy::unused_unit, clippy::while_let_loop
            #(, #contexts)*
        )]
    }
}

/// For the tree's typed views, whose methods and variants are named after the grammar's own.
pub(super) fn for_views() -> TokenStream {
    quote! {
        #[allow(
            dead_code,
            unused_imports,
            clippy::bind_instead_of_map,
            clippy::enum_variant_names,
            clippy::large_stack_arrays,
            clippy::new_ret_no_self,
            clippy::should_implement_trait,
            clippy::wrong_self_convention
        )]
    }
}
