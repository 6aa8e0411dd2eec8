//! Says whether a text is JSON.

mod harness;
mod parser;

fn main() {
    harness::serve(|_, texts| {
        harness::count(texts, |it| parser::parse_value(it).is_ok(), |it| it.then_some(0))
    });
}
