//! The stack of a loop that stands for right recursion, or for operators that await an operand.

use super::Vec;

/// The first few frames are kept in place, so that ordinary input allocates nothing. A debug build
/// has no stack to spare for that.
const NEAR: usize = if cfg!(debug_assertions) { 0 } else { 4 };

pub struct Frames<T> {
    count: usize,
    /// They are emptied by hand, as a stack that is dropped nearly always has nothing to free.
    near: core::mem::ManuallyDrop<[Option<T>; NEAR]>,
    far: core::mem::ManuallyDrop<Vec<T>>,
}

impl<T> Frames<T> {
    #[inline]
    pub fn new() -> Self {
        let near = core::mem::ManuallyDrop::new(core::array::from_fn(|_| None));
        Self { count: 0, near, far: core::mem::ManuallyDrop::new(Vec::new()) }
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

    #[cold]
    #[inline(never)]
    fn free(&mut self) {
        self.near.fill_with(|| None);
        *self.far = Vec::new();
    }
}

impl<T> Drop for Frames<T> {
    #[inline]
    fn drop(&mut self) {
        if !core::mem::needs_drop::<T>() {
            *self.far = Vec::new();
        } else if self.count > 0 || self.far.capacity() > 0 {
            self.free();
        }
    }
}

/// The operators that wait for their right operand.
pub struct Operators<'frames, T> {
    /// The least power of an operator that may be part of the operand of the last one.
    pub floor: usize,
    /// Each with the floor from before it. They are apart, so that `floor` can be in a register.
    frames: &'frames mut Frames<(usize, T)>,
}

impl<'frames, T> Operators<'frames, T> {
    #[inline]
    pub fn new(frames: &'frames mut Frames<(usize, T)>) -> Self {
        Self { floor: 0, frames }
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
