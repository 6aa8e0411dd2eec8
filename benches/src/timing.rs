//! Interleaved timing. Contestants take turns, and are compared within each round, so that a slow
//! spell of the machine falls on all of them.

use crate::clock;
use ll1_bench_inputs::random::Random;
use std::hint::black_box;
use std::time::Duration;

/// A contestant with its input, ready to be timed.
pub struct Entry<'a> {
    name: &'static str,
    time_once: Box<dyn Fn() -> Duration + 'a>,
}

impl<'a> Entry<'a> {
    /// Times `parse` on `input`. Dropping the result is not part of the time.
    pub fn new<Input: ?Sized, Output>(
        name: &'static str,
        input: &'a Input,
        parse: impl Fn(&'a Input) -> Output + 'a,
    ) -> Self {
        let time_once = move || {
            let start = clock::now();
            let output = black_box(parse(black_box(input)));
            let elapsed = clock::now() - start;
            drop(output);
            elapsed
        };
        Self { name, time_once: Box::new(time_once) }
    }
}

/// Times each entry once a round, in an order that changes from round to round.
pub fn race(entries: &[Entry<'_>], rounds: usize) -> Vec<Median> {
    let mut times = Times::default();
    entries.iter().for_each(|entry| times.rows.push((entry.name, Vec::with_capacity(rounds))));
    let mut order: Vec<_> = (0..entries.len()).collect();
    let mut random = Random::new(1);
    for _ in 0..rounds {
        random.shuffle(&mut order);
        for entry in order.iter().map(|&index| &entries[index]) {
            // The first run pays for the state in which the last entry left the caches and heap.
            (entry.time_once)();
            times.record(entry.name, (entry.time_once)());
        }
    }
    times.medians()
}

/// Each contestant's seconds, round by round. The first contestant is the baseline.
#[derive(Default)]
pub struct Times {
    rows: Vec<(&'static str, Vec<f64>)>,
}

impl Times {
    /// Adds the next round's time for `name`.
    pub fn record(&mut self, name: &'static str, time: Duration) {
        match self.rows.iter_mut().find(|(known, _)| *known == name) {
            Some((_, seconds)) => seconds.push(time.as_secs_f64()),
            None => self.rows.push((name, vec![time.as_secs_f64()])),
        }
    }

    /// One result for each contestant, the baseline first.
    pub fn medians(&self) -> Vec<Median> {
        let Some((_, baseline)) = self.rows.first() else { return Vec::new() };
        let summarise = |(name, seconds): &(&'static str, Vec<f64>)| Median {
            name,
            seconds: median(seconds.clone()),
            ratio: median(seconds.iter().zip(baseline).map(|(own, base)| own / base).collect()),
        };
        self.rows.iter().map(summarise).collect()
    }
}

/// A contestant's result over all rounds.
pub struct Median {
    pub name: &'static str,
    pub seconds: f64,
    /// Its time over the baseline's in the same round: above 1 is slower.
    pub ratio: f64,
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() - 1) / 2].midpoint(samples[samples.len() / 2])
}
