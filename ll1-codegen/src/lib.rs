//! The ll1 parser generator as a library: an LL(1) grammar in, a recursive-descent parser out.
//!
//! In a build script, [`build`] writes the parser for a grammar file to `$OUT_DIR`, and [`Builder`]
//! does so for several. [`generate`] turns the text of a grammar into the text of its parser.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), ll1_codegen::BuildError> {
//!     ll1_codegen::build("src/calc.ll1")
//! }
//! ```
//!
//! The crate then takes the parser in with
//! `mod calc { include!(concat!(env!("OUT_DIR"), "/calc.rs")); }`.
//!
//! All of this needs the default feature `build`. Without it, only what the `grammar!` macro of
//! `ll1-macros` uses is compiled.

// The runtime names it, and the interpreter is compiled from the same files.
extern crate alloc;

#[cfg(feature = "build")]
mod build;
mod cutter;
mod diagnostic;
mod emit;
mod expand;
mod front;
#[cfg(feature = "inspect")]
pub mod inspect;
mod interpreter;
mod pipeline;
mod runtime;
#[cfg(feature = "build")]
mod text;

#[cfg(feature = "build")]
pub use build::{BuildError, Builder, build};
pub use diagnostic::{Diagnostic, Label, Place, Severity};
#[doc(hidden)]
pub use expand::expand;
pub use ll1_model::encoding::{DecodeError, decode};
pub use ll1_model::source::line_and_column;
#[cfg(feature = "build")]
pub use text::{Colour, Diagnostics, Edit, Fix, Generated, generate, generate_with_warnings};
