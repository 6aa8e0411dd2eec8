//! Inputs of 20 bytes, where the cost of starting a parse is what counts.

use crate::options::Options;
use crate::parsers::{ll1, peg};
use crate::table::Table;
use crate::timing::{Entry, race};
use crate::{Result, agreement, heap};
use ll1_bench_inputs::{Document, Inputs, SMALL_FORMULA as FORMULA, SMALL_JSON as JSON};
use std::hint::black_box;

/// One parse is too short for the clock.
const PARSES_PER_TIMING: u32 = 20_000;

pub fn run(_: &Inputs, options: &Options) -> Result<Vec<Table>> {
    agreement::on_json(&Document::new(JSON, JSON.to_owned()))?;
    agreement::on_formula(FORMULA, Some((12 + 345) * 6 - 789))?;

    let caption = format!(
        "`{JSON}` and `{FORMULA}`. The tree holds two vectors, and the time includes dropping it."
    );
    let header = ["", "ll1 in ns", "peg's time / ll1's", "ll1's allocations", "peg's allocations"];
    let mut table = Table::new("A 20-byte input", &caption, header);
    let rounds = options.rounds;
    table.add_row("JSON tree", figures(JSON, ll1::json_tree, peg::json_tree, rounds));
    table.add_row("JSON validation", figures(JSON, ll1::is_json, peg::is_json, rounds));
    table.add_row("arithmetic", figures(FORMULA, ll1::evaluate, peg::evaluate, rounds));
    Ok(vec![table])
}

fn figures<Output: 'static>(
    input: &'static str,
    own: fn(&'static str) -> Output,
    peer: fn(&'static str) -> Output,
    rounds: usize,
) -> [String; 4] {
    let repeatedly = |name, parse: fn(&'static str) -> Output| {
        Entry::new(name, input, move |input| {
            for _ in 0..PARSES_PER_TIMING {
                black_box(parse(black_box(input)));
            }
        })
    };
    let results = race(&[repeatedly(ll1::NAME, own), repeatedly(peg::NAME, peer)], rounds);
    [
        format!("{:.0}", results[0].seconds * 1e9 / f64::from(PARSES_PER_TIMING)),
        format!("{:.2}", results[1].ratio),
        heap::measure(|| own(black_box(input))).allocations.to_string(),
        heap::measure(|| peer(black_box(input))).allocations.to_string(),
    ]
}
