//! Reads the grammars of other parser generators. Neither the macro nor a build script uses this
//! crate, and its API is private to the project.
//!
//! ```
//! use ll1_import::Source;
//! use ll1_import::antlr::{Grammar, ParserRules};
//!
//! let text = "grammar Sum; sum : NUM ('+' NUM)* EOF ; NUM : [0-9]+ ; PLUS : '+' ;";
//! let grammar = Grammar::load(Source::new("Sum.g4", text), &mut |_| Err("not found".into()))?;
//! let written = ParserRules::new(&grammar)?.with_opaque_tokens();
//! assert!(written.contains("pub rule sum\n    = NUM (PLUS NUM)*;"));
//! # Ok::<(), ll1_import::Error>(())
//! ```

pub mod antlr;
mod source;

pub use source::{Error, MAX_BYTES, MAX_NESTING, Place, Source};
