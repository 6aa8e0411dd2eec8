//! The lossless tree: how it is built, its public types, and how a typed view finds its children.

mod builder;
mod child_matcher;
mod debug;
mod derivation;
mod mended;
mod nodes;
mod notes;
mod view_macros;

pub use builder::*;
pub use child_matcher::*;
pub use derivation::*;
pub use nodes::*;
pub use notes::*;

use super::*;
