//! Evaluates formulas by a grammar with precedence attributes.

mod harness;
mod parser;
mod values;

fn main() {
    harness::serve(|_, texts| {
        harness::count(texts, parser::parse_expr, |it| Some(*it.as_ref().ok()? as usize))
    });
}
