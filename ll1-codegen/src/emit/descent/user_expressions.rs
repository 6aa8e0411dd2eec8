//! What can be seen in an action without parsing it. The answer is no when in doubt, which costs
//! only a pair of braces or a `let`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What begins a statement, or code that may not run.
const CONTROL_WORDS: [&str; 8] =
    ["if", "match", "loop", "while", "for", "unsafe", "break", "continue"];

/// Macros that are known to give one expression.
const EXPRESSION_MACROS: [&str; 3] = ["vec", "format", "matches"];

/// Whether the code can stand as an argument or an arm without its braces.
pub(super) fn is_expression(code: &TokenStream) -> bool {
    let trees: Vec<_> = code.clone().into_iter().collect();
    let ends_well = match &trees[..] {
        [] => false,
        [.., TokenTree::Ident(name), bang, TokenTree::Group(_)] if is_sign(bang, '!') => {
            EXPRESSION_MACROS.iter().any(|it| name == it)
        }
        // Of what ends in braces, only a struct's path has no two words in a row.
        [before @ .., last] if is_braced(last) => {
            !before.is_empty()
                && before.iter().all(|it| matches!(it, TokenTree::Ident(_)) || is_sign(it, ':'))
                && !before
                    .windows(2)
                    .any(|it| matches!(it, [TokenTree::Ident(_), TokenTree::Ident(_)]))
        }
        _ => true,
    };
    ends_well
        && !trees
            .iter()
            .any(|tree| is_sign(tree, ';') || is_sign(tree, '#') || is_control_word(tree))
        && !trees[..trees.len() - 1].iter().any(is_braced)
}

/// Whether the code always gives the variable away whole, as `Add(l, r.into())` does both of its.
pub(super) fn moves(code: &TokenStream, name: &str) -> bool {
    let trees: Vec<_> = code.clone().into_iter().collect();
    let is_name = |tree: &TokenTree| matches!(tree, TokenTree::Ident(it) if it == name);
    // A macro or a closure may only borrow it, and a branch may not be taken.
    let may_skip = |tree: &TokenTree| {
        ['!', '|', '&', ';', '?'].iter().any(|&sign| is_sign(tree, sign)) || is_control_word(tree)
    };
    let mut fields = trees.split(|tree| is_sign(tree, ','));
    !trees.iter().any(may_skip)
        && fields.any(|field| match field {
            [only] if is_name(only) => true,
            [_, colon, value] if is_sign(colon, ':') && is_name(value) => true,
            [.., value, dot, TokenTree::Ident(method), TokenTree::Group(_)]
                if is_name(value) && is_sign(dot, '.') && method == "into" =>
            {
                true
            }
            _ => field
                .iter()
                .any(|it| matches!(it, TokenTree::Group(it) if moves(&it.stream(), name))),
        })
}

/// How many pairs of brackets it has, which is about how many calls and constructors.
pub(super) fn count_groups(code: &TokenStream) -> usize {
    let count = |tree| match tree {
        TokenTree::Group(group) => 1 + count_groups(&group.stream()),
        _ => 0,
    };
    code.clone().into_iter().map(count).sum()
}

pub(super) fn is_block(code: &TokenStream) -> bool {
    code.clone().into_iter().next().is_some_and(|it| is_braced(&it))
}

fn is_braced(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

fn is_control_word(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Ident(ident) if CONTROL_WORDS.iter().any(|word| ident == word))
}

fn is_sign(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted)
}
