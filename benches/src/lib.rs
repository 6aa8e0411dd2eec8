//! Times ll1's parsers against those of other Rust parsing tools.
