//! Splits the characters or bytes into classes whose members no pattern tells apart.

use crate::ranges::{Ranges, Unit};
use indexmap::IndexMap;
use std::ops::Range;

#[derive(Clone)]
pub(crate) struct Alphabet {
    pub unit: Unit,
    /// Where each interval starts, and its class; it ends where the next one starts.
    pub intervals: Vec<(u32, usize)>,
    /// The members of each class.
    pub classes: Vec<Ranges>,
}

impl Alphabet {
    /// The fewest classes such that each of `sets` is a union of them.
    pub fn new(sets: &[Ranges], unit: Unit) -> Self {
        let bounds = sets.iter().flat_map(Ranges::iter).flat_map(|(low, high)| [low, high + 1]);
        let mut starts: Vec<u32> = bounds.chain([0]).filter(|&start| start <= unit.max()).collect();
        starts.sort();
        starts.dedup();
        let intervals = starts.into_iter().map(|start| (start, 0)).collect();
        let mut alphabet = Self { unit, intervals, classes: Vec::new() };

        let mut fresh = 0;
        for set in sets {
            let mut inside = IndexMap::new();
            for range in set.iter() {
                let covered = alphabet.intervals_in(range);
                for (_, class) in &mut alphabet.intervals[covered] {
                    *class = *inside.entry(*class).or_insert_with(|| {
                        fresh += 1;
                        fresh
                    });
                }
            }
        }
        alphabet.number_classes();
        alphabet
    }

    pub fn class_of(&self, value: u32) -> usize {
        self.intervals[self.interval_of(value)].1
    }

    /// The classes that make up one of the sets that it was built from, ascending.
    pub fn classes_in(&self, set: &Ranges) -> Vec<usize> {
        let intervals = set.iter().flat_map(|range| &self.intervals[self.intervals_in(range)]);
        let mut classes: Vec<_> = intervals.map(|&(_, class)| class).collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    pub fn members(&self, classes: impl IntoIterator<Item = usize>) -> Ranges {
        classes.into_iter().flat_map(|class| self.classes[class].iter()).collect()
    }

    fn interval_of(&self, value: u32) -> usize {
        self.intervals.partition_point(|&(start, _)| start <= value) - 1
    }

    fn intervals_in(&self, (low, high): (u32, u32)) -> Range<usize> {
        self.interval_of(low)..self.interval_of(high) + 1
    }

    /// Numbers the classes from 0 in the order of their least members.
    fn number_classes(&mut self) {
        let ends = self.intervals[1..].iter().map(|&(start, _)| start - 1);
        let ends: Vec<_> = ends.chain([self.unit.max()]).collect();
        let mut numbers = IndexMap::new();
        let mut members = Vec::new();
        for ((start, class), end) in self.intervals.iter_mut().zip(ends) {
            *class = *numbers.entry(*class).or_insert_with(|| {
                members.push(Vec::new());
                members.len() - 1
            });
            members[*class].push((*start, end));
        }
        self.classes = members.into_iter().map(Ranges::from_iter).collect();
    }
}
