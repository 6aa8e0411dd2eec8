//! The environment variables that steer a run.

use std::ffi::OsString;
use std::ops::Range;

/// `LL1_RANDOM_SEEDS`, such as `100..150`. Each seed is one batch of each test.
pub fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("LL1_RANDOM_SEEDS") else { return 0..1 };
    let parsed =
        range.split_once("..").and_then(|(from, to)| Some(from.parse().ok()?..to.parse().ok()?));
    parsed.filter(|seeds| !seeds.is_empty()).expect("LL1_RANDOM_SEEDS is a range, such as 100..150")
}

/// `LL1_RANDOM_RELEASED`: the `ll1` command of an earlier release, to compare with.
pub fn released_command() -> Option<OsString> {
    std::env::var_os("LL1_RANDOM_RELEASED")
}

/// `LL1_RANDOM_RUSTC`: what compiles the batches, such as `clippy-driver`.
pub fn compiler() -> OsString {
    std::env::var_os("LL1_RANDOM_RUSTC").unwrap_or("rustc".into())
}
