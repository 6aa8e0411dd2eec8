//! The little that the generator needs to see in, and do to, the user's Rust.

use proc_macro2::{Group, TokenStream, TokenTree};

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
    matches!(&trees[..], [.., TokenTree::Ident(name), TokenTree::Group(_)] if name == "Ok")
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
        if let TokenTree::Group(group) = &mut tree
            && let Some(inside) = replace_macro(&group.stream(), name, replacement)
        {
            let span = group.span();
            *group = Group::new(group.delimiter(), inside);
            group.set_span(span);
            changed = true;
        }
        out.extend([tree]);
        index += 1;
    }
    changed.then_some(out)
}

fn is_punct(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted)
}
