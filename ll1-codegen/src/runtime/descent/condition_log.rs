//! What the conditions said during a parse. The walk that an error needs cannot ask them again,
//! since actions have changed the context since.

use super::Vec;

/// Positions, numbers of conditions, and whether they held.
#[derive(Default)]
pub struct Answers(Vec<((usize, usize), bool)>);

impl Answers {
    #[inline]
    pub fn add(&mut self, at: usize, number: usize, holds: bool) {
        self.0.push(((at, number), holds));
    }

    /// Gives the answers at each position in their order, each once.
    pub fn into_recall(mut self) -> impl FnMut(usize, usize) -> Option<bool> {
        self.0.sort_by_key(|&(question, _)| question);
        let mut given = alloc::vec![0; self.0.len()];
        move |at, number| {
            let first = self.0.partition_point(|it| it.0 < (at, number));
            let next = self.0.get(first + given.get(first)?).filter(|it| it.0 == (at, number))?;
            given[first] += 1;
            Some(next.1)
        }
    }
}
