//! The lossless JSON tree, against lelwel's.

use crate::Result;
use crate::agreement::require;
use crate::comparison::{self, Workload};
use crate::options::Options;
use crate::parsers::{lelwel, ll1};
use crate::table::Table;
use crate::timing::Entry;
use ll1_bench_inputs::{Document, Inputs};

pub fn run(inputs: &Inputs, options: &Options) -> Result<Vec<Table>> {
    let mut workloads = Vec::new();
    for Document { name, text } in &inputs.json {
        let own = ll1::lossless_tree(text).map(|tree| ll1::outline(&tree));
        let peer = lelwel::lossless_tree(text).map(|tree| lelwel::outline(&tree));
        require(own.is_some() && own == peer, || format!("the lossless trees of {name} differ"))?;

        let entries = [
            Entry::new(ll1::NAME, text.as_str(), ll1::lossless_tree),
            Entry::new(lelwel::NAME, text.as_str(), lelwel::lossless_tree),
        ];
        workloads.push(Workload::time(name, text.len(), &entries, options.rounds));
    }
    let caption = "Both trees have the same nodes and the same leaves, blanks included.";
    Ok(vec![comparison::table("Lossless JSON tree", caption, &workloads)])
}
