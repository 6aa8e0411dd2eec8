//! Every contestant on large JSON and arithmetic.

use crate::chart::Chart;
use crate::comparison::{self, Workload};
use crate::options::Options;
use crate::parsers::{CALCULATORS, JSON_TREES, JSON_VALIDATORS, serde_json};
use crate::table::Table;
use crate::timing::Entry;
use crate::{Result, agreement};
use ll1_bench_inputs::layout::Layout;
use ll1_bench_inputs::{Document, Inputs, arithmetic, json};
use std::fs;

pub fn main_table(inputs: &Inputs, options: &Options) -> Result<Vec<Table>> {
    let (formula, value) = arithmetic::formula(options.size);
    agreement::on_formula(&formula, Some(value))?;

    let mut workloads = json_workloads(&inputs.json, options.rounds);
    let calculators = entries(CALCULATORS, &formula);
    workloads.push(Workload::time("arithmetic", formula.len(), &calculators, options.rounds));

    if let Some(path) = &options.chart {
        fs::write(path, Chart(&workloads).to_string())
            .map_err(|error| format!("{}: {error}", path.display()))?;
    }
    let caption = "Above 1 is slower than ll1. serde_json's tree is its own, with values decoded.";
    Ok(vec![comparison::table("JSON and arithmetic", caption, &workloads)])
}

pub fn other_layouts(inputs: &Inputs, options: &Options) -> Result<Vec<Table>> {
    let laid_out = |layout: Layout| {
        inputs.json.iter().map(|it| Document::new(&it.name, layout.apply(&it.text))).collect()
    };
    let variants = [
        ("Minified JSON", "The same documents without blanks.", laid_out(Layout::MINIFIED)),
        (
            "JSON with tabs and CRLF",
            "The same documents, one element to a line.",
            laid_out(Layout::TABS_AND_CRLF),
        ),
        (
            "JSON of long strings",
            "Seeded paragraphs, with an escape about every ten words.",
            vec![json::long_strings(options.size)],
        ),
    ];
    let tabulate = |(heading, caption, documents): (_, _, Vec<Document>)| {
        documents.iter().try_for_each(agreement::on_json)?;
        Ok(comparison::table(heading, caption, &json_workloads(&documents, options.rounds)))
    };
    variants.into_iter().map(tabulate).collect()
}

/// Building the tree of each document, then validating each.
fn json_workloads(documents: &[Document], rounds: usize) -> Vec<Workload> {
    let trees = documents.iter().map(|Document { name, text }| {
        let mut builders = entries(JSON_TREES, text);
        builders.push(Entry::new(serde_json::NAME, text.as_str(), serde_json::own_tree));
        Workload::time(&format!("tree: {name}"), text.len(), &builders, rounds)
    });
    let validations = documents.iter().map(|Document { name, text }| {
        let validators = entries(JSON_VALIDATORS, text);
        Workload::time(&format!("validate: {name}"), text.len(), &validators, rounds)
    });
    trees.chain(validations).collect()
}

fn entries<'a, Output>(
    parsers: &'a [(&'static str, impl Fn(&'a str) -> Output)],
    text: &'a str,
) -> Vec<Entry<'a>> {
    parsers.iter().map(|(name, parse)| Entry::new(name, text, parse)).collect()
}
