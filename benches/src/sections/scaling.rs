//! How ll1's time and memory grow when the input is ten times as long.

use crate::agreement::require;
use crate::options::Options;
use crate::parsers::ll1;
use crate::table::Table;
use crate::timing::{Entry, race};
use crate::{Result, heap};
use ll1_bench_inputs::{Inputs, arithmetic, faults, json};

const GROWTH: usize = 10;

/// One text at two lengths.
struct Case {
    name: &'static str,
    is_valid: bool,
    short: String,
    long: String,
}

impl Case {
    /// `text` makes the input from a number of copies of its body.
    fn valid(name: &'static str, text: impl Fn(usize) -> String) -> Self {
        Self { name, is_valid: true, short: text(1), long: text(GROWTH) }
    }

    fn broken(name: &'static str, text: impl Fn(usize) -> String) -> Self {
        Self { is_valid: false, ..Self::valid(name, text) }
    }
}

pub fn run(_: &Inputs, options: &Options) -> Result<Vec<Table>> {
    let records = json::records(options.size / 4);
    let array = |copies| format!("[{}]", vec![records.as_str(); copies].join(","));
    let valid = Case::valid("valid", array);
    let late_fault = Case::broken("a fault at the end", |copies| array(copies) + "]");
    let many_faults = Case::broken("a fault in each record", |n| faults::in_each_record(&array(n)));
    let open_string =
        Case::broken("an unclosed string", |n| faults::unclosed_string(n * records.len()));
    let too_deep = Case::broken("only `[`", |copies| "[".repeat(copies * records.len()));

    let (formula, _) = arithmetic::formula(records.len());
    let sum = |copies| vec![formula.as_str(); copies].join("+");
    let sums = [Case::valid("valid", sum), Case::broken("a fault at the end", |n| sum(n) + "*")];

    let caption = format!(
        "The first two columns compare {GROWTH} copies of a text with one; {GROWTH} is linear. \
         The others are for the long input."
    );
    let header = ["", "time", "peak heap", "input in MB", "time in ms", "peak heap in MB"];
    let mut table = Table::new("Ten times the input", &caption, header);
    let mut add_rows = |parser: &str, accepts: fn(&str) -> bool, cases: &[&Case]| -> Result<()> {
        for case in cases {
            let name = format!("{parser}, {}", case.name);
            let verdicts = [accepts(&case.short), accepts(&case.long)];
            require(verdicts == [case.is_valid; 2], || format!("wrong verdict for {name}"))?;
            table.add_row(&name, figures(case, accepts, options.rounds));
        }
        Ok(())
    };
    // A plain parser stops at the first fault, so only a late one makes it read the whole input.
    add_rows("JSON tree", |it| ll1::json_tree(it).is_some(), &[&valid, &late_fault, &open_string])?;
    add_rows("arithmetic", |it| ll1::evaluate(it).is_some(), &sums.each_ref())?;
    add_rows(
        "lossless JSON tree",
        |it| ll1::lossless_tree(it).is_some(),
        &[&valid, &late_fault, &many_faults, &open_string, &too_deep],
    )?;
    Ok(vec![table])
}

fn figures(case: &Case, accepts: fn(&str) -> bool, rounds: usize) -> [String; 5] {
    let (short, long) = (case.short.as_str(), case.long.as_str());
    let entries = [Entry::new("short", short, accepts), Entry::new("long", long, accepts)];
    let long_time = &race(&entries, rounds)[1];
    let [short_peak, long_peak] =
        [short, long].map(|input| heap::measure(|| accepts(input)).peak_bytes as f64);
    [
        format!("{:.1}", long_time.ratio),
        if long_peak == 0.0 { "none".to_owned() } else { format!("{:.1}", long_peak / short_peak) },
        format!("{:.1}", long.len() as f64 / 1e6),
        format!("{:.1}", long_time.seconds * 1e3),
        format!("{:.1}", long_peak / 1e6),
    ]
}
