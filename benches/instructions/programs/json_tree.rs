//! Builds JSON values.

mod harness;
mod parser;
mod values;

fn main() {
    harness::serve(|_, texts| {
        harness::count(texts, parser::parse_value, |it| {
            Some(format!("{:?}", it.as_ref().ok()?).len())
        })
    });
}
