//! Builds lossless JSON trees.

mod harness;
mod parser;

fn main() {
    harness::serve(|_, texts| {
        harness::count(texts, parser::parse_document_tree, |(tree, errors)| {
            errors.is_empty().then(|| tree.root().descendants().count())
        })
    });
}
