//! Tests of reading and resolving grammars, and of the text and build script routes.

mod advice;
mod diagnostics;
mod limits;
