//! The fixed code that generated lexers call. Each file is a module here only so that it is
//! compiled and tested; a parser gets the text of those that its lexer calls.

#[cfg(test)]
extern crate alloc;

#[cfg(test)]
mod automaton;
#[cfg(test)]
mod char_at;
#[cfg(test)]
mod char_end;
#[cfg(test)]
mod char_set;
#[cfg(test)]
mod dead_ends;
#[cfg(test)]
mod keyword_table;
#[cfg(test)]
mod mode_stack;
#[cfg(test)]
mod run_listed;
#[cfg(test)]
mod run_of;
#[cfg(test)]
mod run_until;
#[cfg(test)]
mod run_within;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod text;
#[cfg(test)]
mod words;

/// The text of each helper that a lexer's code may call. They go in one module with that code,
/// without their imports, and need `Vec` there.
pub const SUPPORT: &[&str] = &[
    include_str!("words.rs"),
    include_str!("run_within.rs"),
    include_str!("run_until.rs"),
    include_str!("run_of.rs"),
    include_str!("run_listed.rs"),
    include_str!("text.rs"),
    include_str!("char_end.rs"),
    include_str!("char_at.rs"),
    include_str!("char_set.rs"),
    include_str!("keyword_table.rs"),
    include_str!("automaton.rs"),
    include_str!("dead_ends.rs"),
    include_str!("mode_stack.rs"),
];
