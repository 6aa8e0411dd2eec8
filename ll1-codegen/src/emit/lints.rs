//! The lints that generated code allows. Each is named, and none is a group, so that the actions
//! inside a rule's function are still checked for everything else.

use proc_macro2::TokenStream;
use quote::quote;

/// For what has a name or a signature that the grammar dictates.
pub(super) fn for_signatures() -> TokenStream {
    quote! {
        #[allow(
            non_snake_case,
            clippy::elidable_lifetime_names,
            clippy::extra_unused_lifetimes,
            clippy::needless_lifetimes,
            clippy::needless_pass_by_value,
            clippy::only_used_in_recursion,
            clippy::option_option,
            clippy::ptr_arg,
            clippy::too_many_arguments,
            clippy::trivially_copy_pass_by_ref,
            clippy::type_complexity
        )]
    }
}

/// For functions whose body follows the grammar: a match has an arm for each alternative, however
/// few or alike they are, and each value has a `let`, be it `()`.
pub(super) fn for_rules() -> TokenStream {
    let signatures = for_signatures();
    quote! {
        #signatures
        #[allow(unreachable_code, unreachable_patterns, unused_assignments)]
        #[allow(unused_braces, unused_mut)]
        #[allow(
            clippy::ignored_unit_patterns,
            clippy::items_after_statements,
            clippy::let_and_return,
            clippy::let_unit_value,
            clippy::manual_let_else,
            clippy::manual_range_patterns,
            clippy::match_same_arms,
            clippy::needless_return,
            clippy::semicolon_if_nothing_returned,
            clippy::similar_names,
            clippy::single_match,
            clippy::single_match_else,
            clippy::too_many_lines,
            clippy::unit_arg,
            clippy::unnecessary_wraps,
            clippy::unused_unit,
            clippy::while_let_loop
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
            clippy::new_ret_no_self,
            clippy::should_implement_trait,
            clippy::wrong_self_convention
        )]
    }
}
