//! Checks the syntax of the user's Rust, which on this route is formatted before rustc sees it.

use ll1_model::Diagnostic;
use ll1_syntax::read::File;
use ll1_syntax::read::node::Node;
use ll1_syntax::read::rust::{Rust, RustKind};
use proc_macro2::Delimiter;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Block, Expr, ItemUse, Pat, Token};

/// With the stack that this route runs on.
const MAX_RUN: usize = 4000;

pub(super) fn check_all(file: &File, diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.extend(file.rust().filter_map(|rust| check(rust).err()));
}

fn check(rust: &Rust) -> Result<(), Diagnostic> {
    let (what, parse): (_, fn(ParseStream) -> syn::Result<()>) = match rust.kind {
        // The reader has parsed these.
        RustKind::Type => return Ok(()),
        RustKind::Use => ("a valid `use`", |input| ItemUse::parse(input).map(drop)),
        RustKind::Binding => ("a Rust pattern", |input| Pat::parse_single(input).map(drop)),
        RustKind::TokenPattern => ("a Rust pattern", guarded_pattern),
        RustKind::Expression => ("a Rust expression", |input| Expr::parse(input).map(drop)),
        RustKind::Statements => ("valid Rust", |input| Block::parse_within(input).map(drop)),
    };
    rust.check_run(MAX_RUN)?;
    parse.parse2(rust.tokens()).map_err(|error| {
        Diagnostic::error("rust-syntax", format!("this is not {what}"))
            .label(rust.place, error.to_string())
    })?;
    check_printable(&rust.nodes)
}

fn guarded_pattern(input: ParseStream) -> syn::Result<()> {
    Pat::parse_multi_with_leading_vert(input)?;
    if input.parse::<Option<Token![if]>>()?.is_some() {
        input.parse::<Expr>()?;
    }
    Ok(())
}

/// syn takes any body after `macro_rules! name`, and prettyplease panics on a malformed one.
fn check_printable(nodes: &[Node]) -> Result<(), Diagnostic> {
    for (index, node) in nodes.iter().enumerate() {
        check_printable(node.children())?;
        if let [keyword, bang, name, body, ..] = &nodes[index..]
            && keyword.is_word("macro_rules")
            && bang.is_punct('!')
            && name.word().is_some()
            && !body.children().chunks(5).all(is_macro_rule)
        {
            return Err(Diagnostic::error("rust-syntax", "this is not a valid macro definition")
                .label(body.place, "expected rules of the form `(..) => {..};`"));
        }
    }
    Ok(())
}

fn is_macro_rule(nodes: &[Node]) -> bool {
    let delimiters = [Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::Brace];
    let is_group = |node: &Node| delimiters.iter().any(|d| node.inside(*d).is_some());
    matches!(nodes, [matcher, equals, greater, body, end @ ..]
        if is_group(matcher) && equals.is_joint('=') && greater.is_punct('>') && is_group(body)
            && end.iter().all(|node| node.is_punct(';')))
}
