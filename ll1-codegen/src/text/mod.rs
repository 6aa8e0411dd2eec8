//! The text of a grammar to the text of its parser.

mod diagnostics;
mod print;
mod rust_check;

pub use diagnostics::{Colour, Diagnostics};
pub(crate) use print::GENERATED_MARK;

use crate::front;
use crate::pipeline::Target;
use ll1_syntax::read;
use std::thread;

/// syn and prettyplease recurse over the user's Rust, with large frames in a debug build, which is
/// how build scripts are compiled. Only the part that is touched is ever allocated.
const STACK_BYTES: usize = 256 << 20;

/// A parser, with the warnings about its grammar.
#[derive(Clone, Debug)]
pub struct Generated {
    /// The Rust source: the contents of a module.
    pub code: String,
    /// Possibly none.
    pub warnings: Diagnostics,
}

/// Gives the Rust source of the parser for a grammar. It is the contents of a module: save it as a
/// module's file, or `include!` it.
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

pub(crate) fn with_large_stack<T: Send>(job: impl Fn() -> T + Sync) -> T {
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        match builder.spawn_scoped(scope, &job) {
            Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            // Some targets have no threads.
            Err(_) => job(),
        }
    })
}

fn run(source: &str) -> Result<Generated, Diagnostics> {
    let mut diagnostics = Vec::new();
    let file = read::parse_text(source, &mut diagnostics);
    rust_check::check_all(&file, &mut diagnostics);
    let code = front::compile(&file, Target::Text, &mut diagnostics).and_then(|parser| {
        print::module(&parser, &file).map_err(|error| diagnostics.push(error)).ok()
    });
    let diagnostics = Diagnostics::new(source, diagnostics);
    match code {
        Some(code) => Ok(Generated { code, warnings: diagnostics }),
        None => Err(diagnostics),
    }
}
