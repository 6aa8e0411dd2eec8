//! `ll1-macros` with a stopwatch, since a stable compiler does not say how long a macro took.

use proc_macro::TokenStream;

#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    let start = std::time::Instant::now();
    let output = ll1_codegen::expand(input.into()).into();
    let seconds = start.elapsed().as_secs_f64().to_string();
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/seconds"), seconds)
        .expect("the scratch folder is writable");
    output
}
