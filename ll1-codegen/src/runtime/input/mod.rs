//! Where a parser's tokens come from, behind the trait `Tokens`.
//!
//! With one lexer mode, rule functions scan the text themselves (`direct`), so that a choice costs
//! one look at a byte. Modes and outside lexers give each token only once (`stream`).

mod direct;
mod lexeme;
mod preamble;
mod stream;
mod token_set;
mod tokens;

pub use direct::*;
pub use lexeme::*;
pub use preamble::*;
pub use stream::*;
pub use token_set::*;
pub use tokens::*;

use super::*;
