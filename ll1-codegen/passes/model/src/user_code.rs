//! The little that the generator needs to see in, and do to, the user's Rust.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote_spanned;

/// Whether any token, however deep, passes the test.
fn any_token(code: &TokenStream, test: &impl Fn(&TokenTree) -> bool) -> bool {
    code.clone().into_iter().any(|tree| match &tree {
        TokenTree::Group(group) => any_token(&group.stream(), test),
        _ => test(&tree),
    })
}

/// Whether the identifier stands anywhere in the code.
pub fn mentions(code: &TokenStream, word: &str) -> bool {
    any_token(code, &|tree| matches!(tree, TokenTree::Ident(ident) if ident == word))
}

/// Whether the code may leave early through `?`.
pub fn has_question_mark(code: &TokenStream) -> bool {
    any_token(code, &|tree| is_punct(tree, '?'))
}

/// Whether the code's last expression is `Ok(..)`.
pub fn ends_in_ok(code: &TokenStream) -> bool {
    let trees: Vec<_> = code.clone().into_iter().collect();
    match &trees[..] {
        [.., TokenTree::Ident(name), TokenTree::Group(_)] if name == "Ok" => true,
        [.., TokenTree::Group(fragment)] if fragment.delimiter() == Delimiter::None => {
            ends_in_ok(&fragment.stream())
        }
        // What `through_macro` makes.
        [.., TokenTree::Group(rules), TokenTree::Ident(_), _, TokenTree::Group(arguments)]
            if arguments.stream().to_string() == "$" =>
        {
            last_group(rules)
                .as_ref()
                .and_then(last_group)
                .is_some_and(|it| ends_in_ok(&it.stream()))
        }
        _ => false,
    }
}

fn last_group(group: &Group) -> Option<Group> {
    match group.stream().into_iter().last()? {
        TokenTree::Group(last) => Some(last),
        _ => None,
    }
}

/// Statements with the same meaning as `code`, which define a macro that expands to it, and call
/// it. The macro has the edition of `name`'s span.
pub fn through_macro(name: &Ident, code: &TokenStream) -> TokenStream {
    // The code may define macros of its own, whose `$` must reach them unread.
    let code = with_dollars_escaped(code);
    quote_spanned!(name.span()=> macro_rules! #name { ($__ll1_dollar:tt) => {{ #code }} } #name!($))
}

fn with_dollars_escaped(code: &TokenStream) -> TokenStream {
    let escaped = |tree| match tree {
        TokenTree::Group(group) => {
            with_stream(&group, with_dollars_escaped(&group.stream())).into()
        }
        _ if is_punct(&tree, '$') => quote_spanned!(tree.span()=> $__ll1_dollar),
        _ => TokenStream::from(tree),
    };
    code.clone().into_iter().map(escaped).collect()
}

fn with_stream(group: &Group, inside: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), inside);
    new.set_span(group.span());
    new.into()
}

/// Whether the code calls `span!()`.
pub fn uses_span(code: &TokenStream) -> bool {
    mentions(code, "span") && with_span(code, &TokenStream::new()).is_some()
}

/// The code with `span` for each `span!()`, if there is one.
pub fn with_span(code: &TokenStream, span: &TokenStream) -> Option<TokenStream> {
    replace_macro(code, "span", &|arguments| arguments.is_empty().then(|| span.clone()))
}

/// The code with the calls of a macro replaced, if `replacement` takes any of their arguments.
/// A macro with a path, such as `tracing::span!`, is someone else's.
pub fn replace_macro(
    code: &TokenStream,
    name: &str,
    replacement: &impl Fn(TokenStream) -> Option<TokenStream>,
) -> Option<TokenStream> {
    let trees: Vec<_> = code.clone().into_iter().collect();
    let (mut out, mut changed, mut index) = (TokenStream::new(), false, 0);
    while let Some(tree) = trees.get(index) {
        let has_path = index >= 2 && trees[index - 2..index].iter().all(|it| is_punct(it, ':'));
        if let [TokenTree::Ident(ident), bang, TokenTree::Group(arguments), ..] = &trees[index..]
            && ident == name
            && is_punct(bang, '!')
            && !has_path
            && let Some(new) = replacement(arguments.stream())
        {
            out.extend(new);
            (changed, index) = (true, index + 3);
            continue;
        }
        let mut tree = tree.clone();
        if let TokenTree::Group(group) = &tree
            && let Some(inside) = replace_macro(&group.stream(), name, replacement)
        {
            (tree, changed) = (with_stream(group, inside), true);
        }
        out.extend([tree]);
        index += 1;
    }
    changed.then_some(out)
}

fn is_punct(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted)
}
