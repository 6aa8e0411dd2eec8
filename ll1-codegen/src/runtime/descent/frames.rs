//! The stack of a loop that stands for right recursion, or for operators that await an operand.

use super::Vec;

/// The first few frames are kept in place, so that ordinary input allocates nothing.
pub struct Frames<T> {
    count: usize,
    near: [Option<T>; 4],
    far: Vec<T>,
}

impl<T> Frames<T> {
    #[inline]
    pub fn new() -> Self {
        Self { count: 0, near: [None, None, None, None], far: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, frame: T) {
        match self.near.get_mut(self.count) {
            Some(slot) => *slot = Some(frame),
            None => self.far.push(frame),
        }
        self.count += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.count = self.count.checked_sub(1)?;
        match self.near.get_mut(self.count) {
            Some(slot) => slot.take(),
            None => self.far.pop(),
        }
    }
}
