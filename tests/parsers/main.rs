//! Generated parsers, feature by feature. Every grammar here is also compiled with warnings denied
//! and clippy's pedantic lints on.

#![deny(warnings)]
#![warn(clippy::pedantic)]

mod actions;
mod adaptive;
mod choices;
mod combinations;
mod depth;
mod errors;
mod languages;
mod last_calls;
mod names;
mod operators;
mod recovery;
mod rewrites;
mod stack;
mod trees;
mod variables;

/// Runs `test` on a thread with the stack that the depth limit is promised for.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(test);
    thread.expect("a thread starts").join().expect("the test passes");
}
