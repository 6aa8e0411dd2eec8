//! The stack of a loop that stands for right recursion, or for operators that await an operand.

use super::Vec;

/// The first few frames are kept in place, so that ordinary input allocates nothing. A debug build
/// has no stack to spare for that.
const NEAR: usize = if cfg!(debug_assertions) { 0 } else { 4 };

pub struct Frames<T> {
    count: usize,
    near: [Option<T>; NEAR],
    far: Vec<T>,
}

impl<T> Frames<T> {
    #[inline]
    pub fn new() -> Self {
        Self { count: 0, near: [const { None }; NEAR], far: Vec::new() }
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

/// The operators that wait for their right operand.
pub struct Operators<T> {
    /// The least power of an operator that may be part of the operand of the last one.
    pub floor: usize,
    /// Each with the floor from before it.
    frames: Frames<(usize, T)>,
}

impl<T> Operators<T> {
    #[inline]
    pub fn new() -> Self {
        Self { floor: 0, frames: Frames::new() }
    }

    #[inline]
    pub fn push(&mut self, floor: usize, operator: T) {
        self.frames.push((core::mem::replace(&mut self.floor, floor), operator));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let operator;
        (self.floor, operator) = self.frames.pop()?;
        Some(operator)
    }
}
