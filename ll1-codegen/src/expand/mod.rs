//! The `grammar!` macro: each `mod` of its input becomes a module with a parser, or else with stubs
//! and the errors that rustc is to print.

mod errors;
mod line_macros;

use crate::emit::{Parser, Target};
use crate::front;
use ll1_model::encoding::decode;
use ll1_model::source::Sources;
use ll1_model::{Diagnostic, Place};
use ll1_syntax::read::invocation::{self, Body, Module};
use ll1_syntax::read::{self, File, node};
use ll1_syntax::stub_grammar;
use proc_macro2::TokenStream;
use quote::quote;
use std::path::PathBuf;
use std::{env, fs};

/// Expands `grammar!`. Only `ll1-macros` is meant to call it.
pub fn expand(input: TokenStream) -> TokenStream {
    let expansion = node::from_tokens(input)
        .and_then(|nodes| Ok(invocation::modules(&nodes)?.iter().map(expand_module).collect()));
    expansion.unwrap_or_else(|error| errors::all(vec![error], &Sources::default()))
}

fn expand_module(module: &Module) -> TokenStream {
    let (mut diagnostics, mut sources) = (Vec::new(), Sources::default());
    let contents = match &module.body {
        Body::Inline(nodes) => {
            let file = read::parse(nodes, module.name_place, &mut diagnostics);
            contents(&file, &sources, &mut diagnostics)
        }
        Body::File { path, place } => match load(path, *place) {
            Ok((text, dependency)) => {
                let id = sources.add(path.clone(), text);
                let file = read::parse_text(&sources, id, place.first, &mut diagnostics);
                let contents = contents(&file, &sources, &mut diagnostics);
                let lints = placeless_lints();
                quote!(#lints #contents #dependency)
            }
            Err(error) => {
                diagnostics.push(error);
                TokenStream::new()
            }
        },
    };
    let (heading, errors) = (&module.heading, errors::all(diagnostics, &sources));
    // Inside the module, the diagnostics obey its `#[cfg]` and `#[allow(deprecated)]`.
    quote!(#heading { #contents #errors })
}

fn contents(file: &File, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> TokenStream {
    let compile = |file: &File, diagnostics: &mut _| {
        let mut grammar = front::intact_grammar(file, diagnostics)?;
        line_macros::wrap(&mut grammar, sources);
        front::compile(&grammar, Target::Macro, diagnostics)
    };
    let stubs = || compile(&stub_grammar(file)?, &mut Vec::new());
    let (docs, items) = (file.docs(), compile(file, diagnostics).or_else(stubs).map(items));
    quote!(#(#![#docs])* #items)
}

/// rustc takes a file's tokens for the user's own, since they have the span of its path. A lint
/// about their form would be shown at the path, with a suggestion that overwrites it.
fn placeless_lints() -> TokenStream {
    quote! {
        #![allow(elided_lifetimes_in_paths, non_snake_case, unreachable_code, unreachable_pub)]
        #![allow(unused_assignments, unused_braces, unused_imports, unused_mut, unused_parens)]
        #![allow(unused_qualifications, unused_variables)]
        #![allow(clippy::all, clippy::nursery, clippy::pedantic)]
    }
}

fn items(parser: Parser) -> TokenStream {
    let Parser { tokens, support_module, support_text } = parser;
    let support_text: TokenStream = support_text.parse().expect("the support code is valid Rust");
    quote! {
        #tokens
        mod #support_module {
            #support_text
        }
    }
}

/// The text of a grammar file, and an item that makes Cargo rebuild when it changes.
fn load(name: &str, place: Place) -> Result<(String, TokenStream), Diagnostic> {
    let error = |message| Diagnostic::error("unreadable-file", message).label(place, "");
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let unreadable = |cause: std::io::Error| {
        error(format!("cannot read {name}: {cause}"))
            .note("the path starts at the crate's `Cargo.toml`")
    };
    let path = std::path::absolute(root.join(name)).map_err(unreadable)?;
    let bytes = fs::read(&path).map_err(unreadable)?;
    let text = decode(&bytes).map_err(|cause| error(format!("{name}:{cause}")))?;
    let dependency = match path.to_str() {
        Some(path) => quote!(
            const _: &[u8] = ::core::include_bytes!(#path);
        ),
        None => return Err(error(format!("the full path of {name} is not valid UTF-8"))),
    };
    Ok((text, dependency))
}
