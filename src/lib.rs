//! Holds the end-to-end tests and examples of ll1.
