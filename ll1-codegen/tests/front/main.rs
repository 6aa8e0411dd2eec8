//! Tests of reading and resolving grammars, and of the text and build script routes.

mod advice;
mod build_script;
mod damage;
mod diagnostics;
mod limits;
mod printing;
mod saved_forms;
mod stubs;
