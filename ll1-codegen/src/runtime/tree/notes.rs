//! Where each written production began. A tree has these notes only if the children of some node
//! could not tell its accessors how a trial of `#[backtrack]` went.

use super::{Vec, narrow};

/// The number of leaves up to the last token before a production, and the production's number.
#[derive(Clone, Default)]
pub struct Notes(Vec<(u32, u32)>);

impl Notes {
    pub fn add_production(&mut self, leaves: usize, production: u32) {
        self.0.push((narrow(leaves), production));
    }

    /// Makes them ready to be asked.
    pub fn into_sorted(mut self) -> Self {
        self.0.sort_unstable();
        self
    }

    /// Whether a production began at this leaf, or before it with no token between.
    pub fn began(&self, leaf: usize, production: u32) -> bool {
        let earlier = &self.0[..self.0.partition_point(|it| it.0 as usize <= leaf)];
        earlier.last().is_some_and(|last| earlier.binary_search(&(last.0, production)).is_ok())
    }
}
