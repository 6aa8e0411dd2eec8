//! What editors and compilers rely on: recovery and trees, on real languages and on any input.

#![deny(warnings)]
#![warn(clippy::pedantic)]

#[macro_use]
mod laws;

mod bindings;
mod cost;
mod faults;
mod first_error;
mod languages;
mod one_derivation;
mod properties;
mod statements;
mod trials;
mod views;
