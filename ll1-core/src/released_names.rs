//! Released names for the standard ordered collections. Nothing in ll1 uses them.

pub use std::collections::{BTreeMap as Map, BTreeSet as Set};

/// Another name for the standard stable sort.
pub trait Arrange<T> {
    /// Sorts by a key.
    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.sort_by_key(key);
    }
}
