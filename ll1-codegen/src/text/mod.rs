//! The text of a grammar to the text of its parser.

mod diagnostics;
mod fix;
mod large_stack;
mod line_filling;
mod print;
mod rust_check;

pub use diagnostics::{Colour, Diagnostics};
pub use fix::{Edit, Fix};
pub(crate) use large_stack::with_large_stack;
pub(crate) use print::GENERATED_MARK;

use crate::emit::Target;
use crate::front;
use ll1_model::source::{FileId, Sources};
use ll1_syntax::read;
use proc_macro2::Span;

/// A parser, with the warnings about its grammar.
#[derive(Clone, Debug)]
pub struct Generated {
    /// The Rust source: the contents of a module.
    pub code: String,
    /// Possibly none.
    pub warnings: Diagnostics,
}

/// Gives the Rust source of the parser for a grammar. It is the contents of a module: save it as a
/// module's file, or `include!` it. It can be called from a procedural macro too.
///
/// ```
/// let errors = ll1_codegen::generate("pub rule list = iten*; rule item = \"x\";").unwrap_err();
/// assert!(errors.to_string().contains("did you mean `item`?"));
/// ```
///
/// # Errors
///
/// Everything that is wrong with the grammar, with the warnings.
pub fn generate(source: &str) -> Result<String, Diagnostics> {
    generate_with_warnings(source).map(|generated| generated.code)
}

/// Like [`generate`], but also gives the warnings about a grammar that has no errors.
///
/// # Errors
///
/// Everything that is wrong with the grammar, with the warnings.
pub fn generate_with_warnings(source: &str) -> Result<Generated, Diagnostics> {
    with_large_stack(|| run(source))
}

fn run(source: &str) -> Result<Generated, Diagnostics> {
    let (mut diagnostics, sources) = (Vec::new(), Sources::of_text(source));
    let file = read::parse_text(&sources, FileId::MAIN, Span::call_site(), &mut diagnostics);
    rust_check::check_all(&file, &mut diagnostics);
    let code = front::intact_grammar(&file, &mut diagnostics).and_then(|grammar| {
        let parser = front::compile(&grammar, Target::Text, &mut diagnostics)?;
        print::module(&parser, &file).map_err(|error| diagnostics.push(error)).ok()
    });
    let diagnostics = Diagnostics::new(sources, diagnostics);
    match code {
        Some(code) => Ok(Generated { code, warnings: diagnostics }),
        None => Err(diagnostics),
    }
}
