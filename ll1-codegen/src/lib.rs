//! The ll1 parser generator as a library.

mod diagnostic;
mod lexer;
mod model;
mod pipeline;
mod resolve;
mod syntax;

pub use diagnostic::{Diagnostic, Label, Place, Severity};
