//! Contestants against workloads, as times relative to ll1's.

use crate::parsers::ll1;
use crate::table::Table;
use crate::timing::{Entry, Median, race};

/// The results of one job on one input, ll1's first.
pub struct Workload {
    pub title: String,
    input_bytes: usize,
    pub results: Vec<Median>,
}

impl Workload {
    pub fn time(title: &str, input_bytes: usize, entries: &[Entry<'_>], rounds: usize) -> Self {
        Self { title: title.to_owned(), input_bytes, results: race(entries, rounds) }
    }

    fn ratio_of(&self, name: &str) -> Option<f64> {
        self.results.iter().find(|result| result.name == name).map(|result| result.ratio)
    }

    pub fn baseline_megabytes_per_second(&self) -> f64 {
        self.input_bytes as f64 / self.results[0].seconds / 1e6
    }
}

/// Everyone who takes part in any of the workloads, with ll1's rows first.
fn contestants(workloads: &[Workload]) -> Vec<&'static str> {
    let mut names = Vec::new();
    for result in workloads.iter().flat_map(|workload| &workload.results) {
        if !names.contains(&result.name) {
            names.push(result.name);
        }
    }
    names.sort_by_key(|name| !name.starts_with(ll1::NAME));
    names
}

/// A row for each contestant and a column for each workload, with ll1's speed at the foot.
pub fn table(heading: &str, caption: &str, workloads: &[Workload]) -> Table {
    let titles = workloads.iter().map(|workload| workload.title.as_str());
    let mut table = Table::new(heading, caption, ["time / ll1's"].into_iter().chain(titles));
    for name in contestants(workloads) {
        let ratios = workloads.iter().map(|workload| workload.ratio_of(name));
        table.add_row(name, ratios.map(|ratio| ratio.map_or(String::new(), |r| format!("{r:.2}"))));
    }
    let speeds = workloads.iter().map(Workload::baseline_megabytes_per_second);
    table.add_row("*ll1 in MB/s*", speeds.map(|speed| format!("*{speed:.0}*")));
    table
}
