//! What the code round an action calls.

use super::{ActionError, Range, String, Vec, fmt};

/// `span!()`.
#[inline]
pub fn range((start, end): (usize, usize)) -> Range<usize> {
    start..end
}

/// Runs an action that has a `return` or a `?` of its own.
#[inline]
pub fn run<T>(action: impl FnOnce() -> T) -> T {
    action()
}

pub type Fallible<T> = Result<T, ActionError>;

/// Lets `?` in an action take any error that can be displayed.
pub struct Message(String);

impl<E: fmt::Display> From<E> for Message {
    fn from(error: E) -> Self {
        Self(alloc::format!("{error}"))
    }
}

#[inline]
pub fn attempt<T>(action: impl FnOnce() -> Result<T, Message>) -> Result<T, String> {
    action().map_err(|message| message.0)
}

#[inline]
pub fn displayed<T>(outcome: Result<T, impl fmt::Display>) -> Result<T, String> {
    outcome.map_err(|error| Message::from(error).0)
}

/// `None`, of the type that `example` would give. A rewrite may part it from its `Some`.
#[inline]
pub fn none_like<T>(_example: impl FnOnce() -> T) -> Option<T> {
    None
}

/// Stands for a value in an example, which is never run.
pub fn any<T>() -> T {
    unreachable!("an example only gives a type")
}

#[inline]
pub fn list_of<T>(element: Option<T>) -> Vec<T> {
    element.into_iter().collect()
}

/// `#[collect(..)]`.
#[inline]
pub fn extend<T>(collection: &mut impl Extend<T>, element: T) {
    collection.extend(core::iter::once(element));
}

/// Most lists are short, and `Vec` makes its first allocation by its slow way of growing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, element: T) {
    if list.capacity() == 0 && size_of::<T>() <= 1024 {
        *list = Vec::with_capacity(4);
    }
    list.push(element);
}
