//! Which seeds are tried.

use std::ops::Range;

/// `LL1_RANDOM_SEEDS`, such as `100..150`. Each seed is one batch of each test.
pub fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("LL1_RANDOM_SEEDS") else { return 0..1 };
    let parsed =
        range.split_once("..").and_then(|(from, to)| Some(from.parse().ok()?..to.parse().ok()?));
    parsed.filter(|seeds| !seeds.is_empty()).expect("LL1_RANDOM_SEEDS is a range, such as 100..150")
}
