//! The `grammar!` macro.

mod errors;

use crate::front;
use crate::pipeline::{Parser, Target};
use errors::SourceFile;
use ll1_model::source::decode;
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
    expansion.unwrap_or_else(|error| errors::inline(&error))
}

fn expand_module(module: &Module) -> TokenStream {
    let mut diagnostics = Vec::new();
    let (contents, beside): (_, TokenStream) = match &module.body {
        Body::Inline(nodes) => {
            let file = read::parse(nodes, module.name_place, &mut diagnostics);
            (contents(&file, &mut diagnostics), diagnostics.iter().map(errors::inline).collect())
        }
        Body::File { path, place } => match load(path, *place) {
            Ok((source, dependency)) => {
                let file = read::parse_text(&source.text, &mut diagnostics);
                let contents = contents(&file, &mut diagnostics);
                (quote!(#contents #dependency), errors::in_file(&mut diagnostics, &source))
            }
            Err(error) => (TokenStream::new(), errors::inline(&error)),
        },
    };
    let heading = &module.heading;
    // Inside the module, the diagnostics obey its `#[cfg]` and `#[allow(deprecated)]`.
    quote!(#heading { #contents #beside })
}

fn contents(file: &File, diagnostics: &mut Vec<Diagnostic>) -> TokenStream {
    let docs = file.docs();
    let stubs = || front::compile(&stub_grammar(file)?, Target::Macro, &mut Vec::new());
    let items = front::compile(file, Target::Macro, diagnostics).or_else(stubs).map(items);
    quote!(#(#![#docs])* #items)
}

fn items(parser: Parser) -> TokenStream {
    let Parser { tokens, support_module, support_text, support_tokens } = parser;
    let support_text: TokenStream = support_text.parse().expect("the support code is valid Rust");
    quote! {
        #tokens
        mod #support_module {
            #support_text
            #support_tokens
        }
    }
}

/// The grammar file, and an item that makes Cargo rebuild when it changes.
fn load(name: &str, place: Place) -> Result<(SourceFile<'_>, TokenStream), Diagnostic> {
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
    Ok((SourceFile { name, text, place }, dependency))
}
