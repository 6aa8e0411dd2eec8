//! A small hash table, as `alloc` has none. Entries are numbered in order, and the newest can be
//! taken back at no cost for the others.

use super::Vec;

pub type Key = [usize; 3];

pub struct Index<V> {
    /// Each with the number, from 1, of the next older entry in its bucket.
    entries: Vec<(Key, usize, V)>,
    buckets: Vec<usize>,
}

impl<V> Default for Index<V> {
    fn default() -> Self {
        Self { entries: Vec::new(), buckets: Vec::new() }
    }
}

impl<V> Index<V> {
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    fn bucket(&self, key: Key) -> usize {
        let mixed = key[0] ^ key[1].wrapping_mul(0x85EB_CA6B) ^ key[2].wrapping_mul(0x27D4_EB2F);
        let mixed = mixed.wrapping_mul(0x9E37_79B1);
        (mixed ^ (mixed >> 15)) & self.buckets.len().wrapping_sub(1)
    }

    /// The number of the newest entry with this key.
    #[inline]
    pub fn number_of(&self, key: Key) -> Option<usize> {
        let mut number = self.buckets.get(self.bucket(key))?.checked_sub(1)?;
        while self.entries[number].0 != key {
            number = self.entries[number].1.checked_sub(1)?;
        }
        Some(number)
    }

    /// Gives the number of the new entry.
    #[inline]
    pub fn enter_new(&mut self, key: Key, value: V) -> usize {
        if self.entries.len() * 2 >= self.buckets.len() {
            self.spread();
        }
        let (bucket, number) = (self.bucket(key), self.entries.len());
        self.entries.push((key, core::mem::replace(&mut self.buckets[bucket], number + 1), value));
        number
    }

    #[cold]
    fn spread(&mut self) {
        self.buckets = alloc::vec![0; (self.buckets.len() * 2).max(64)];
        for number in 0..self.entries.len() {
            let bucket = self.bucket(self.entries[number].0);
            self.entries[number].1 = core::mem::replace(&mut self.buckets[bucket], number + 1);
        }
    }

    /// Takes back all but the first `count` entries.
    pub fn keep_first(&mut self, count: usize) {
        for number in (count..self.entries.len()).rev() {
            let (key, older, _) = self.entries[number];
            let bucket = self.bucket(key);
            self.buckets[bucket] = older;
        }
        self.entries.truncate(count);
    }

    #[inline]
    pub fn entry(&mut self, number: usize) -> &mut V {
        &mut self.entries[number].2
    }
}
