//! Builds the Lua example's syntax trees, or lossless ones.

mod ast;
mod harness;
mod literals;
mod parser;

fn main() {
    harness::serve(|entry_point, texts| match entry_point {
        "tree" => harness::count(
            texts,
            |it| parser::parse_chunk_tree(it.as_bytes()),
            |(tree, errors)| errors.is_empty().then(|| tree.root().descendants().count()),
        ),
        _ => harness::count(
            texts,
            |it| parser::parse_chunk(it.as_bytes()),
            |chunk| Some(chunk.as_ref().ok()?.stats.len()),
        ),
    });
}
