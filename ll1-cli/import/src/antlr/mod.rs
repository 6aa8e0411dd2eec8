//! ANTLR 4 grammars, in `.g4` files.
//!
//! | step | gives |
//! |---|---|
//! | [`read`] | one file as a tree in the shape of its source, an [`ast::File`] |
//! | [`Grammar::load`] | that file with those that its `import` and `tokenVocab` name |
//! | [`ParserRules::new`] | the parser rules alone, with numbers for names and no target code |
//! | [`ParserRules::with_opaque_tokens`] | those as the text of a `.ll1` file |

pub mod ast;
mod load;
mod opaque;
mod parser_rules;
mod read;
mod start_rules;
mod vocabulary;

pub use load::{Find, Grammar, MAX_FILES, Part};
pub use parser_rules::{Item, ParserRule, ParserRules, Sequence};
pub use read::read;
pub use vocabulary::Token;
