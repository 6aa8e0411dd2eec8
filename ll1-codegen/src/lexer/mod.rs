//! Token patterns to automata, and automata to code.
