//! Names to ids, and templates to rules.
