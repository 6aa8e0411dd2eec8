//! Evaluates formulas by a left-recursive grammar.

mod harness;
mod parser;
mod values;

fn main() {
    harness::serve(|_, texts| {
        harness::count(texts, parser::parse_sum, |it| Some(*it.as_ref().ok()? as usize))
    });
}
