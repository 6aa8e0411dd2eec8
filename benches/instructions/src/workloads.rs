//! What each parser is given: the inputs of every section of the timed benchmark.

use crate::program::{self, Program};
use ll1_bench_inputs::layout::Layout;
use ll1_bench_inputs::{Inputs, SMALL_FORMULA, SMALL_JSON, arithmetic, faults, json};

/// Enough parses of a small input that the cost of starting to count is lost among them.
const SMALL_PARSES: usize = 1000;

#[derive(Clone)]
pub struct Workload {
    pub name: String,
    /// `plain` or `tree`, for a program that has both.
    pub entry_point: &'static str,
    pub texts: Vec<String>,
}

impl Workload {
    fn new(name: &str, texts: Vec<String>) -> Self {
        Self { name: name.to_owned(), entry_point: "plain", texts }
    }

    fn of_one(name: &str, text: String) -> Self {
        Self::new(name, vec![text])
    }

    fn small(text: &str) -> Self {
        Self::new("20 bytes", vec![text.to_owned(); SMALL_PARSES])
    }
}

pub fn by_program(inputs: &Inputs, size: usize) -> [(Program, Vec<Workload>); 7] {
    let files = inputs.json.iter().map(|it| Workload::of_one(&it.name, it.text.clone()));
    let laid_out = |name, layout: Layout| {
        Workload::new(name, inputs.json.iter().map(|it| layout.apply(&it.text)).collect())
    };
    let others = [
        laid_out("minified", Layout::MINIFIED),
        laid_out("tabs and CRLF", Layout::TABS_AND_CRLF),
        Workload::of_one("long strings", json::long_strings(size).text),
        Workload::small(SMALL_JSON),
    ];
    let valid: Vec<_> = files.clone().chain(others).collect();

    let records = json::records(size);
    let broken = [
        Workload::of_one("a fault at the end", records.clone() + "]"),
        Workload::of_one("an unclosed string", faults::unclosed_string(size)),
    ];
    let recovered = [
        Workload::of_one("a fault in each record", faults::in_each_record(&records)),
        Workload::of_one("only `[`", "[".repeat(size)),
    ];

    let (formula, _) = arithmetic::formula(size);
    let formulas = vec![
        Workload::of_one("formula", formula.clone()),
        Workload::small(SMALL_FORMULA),
        Workload::of_one("a fault at the end", formula + "*"),
    ];

    let lua = |name| Workload::new(name, inputs.lua.iter().map(|it| it.text.clone()).collect());
    let lossless_lua = Workload { entry_point: "tree", ..lua("lossless tree") };
    [
        (program::JSON_TREE, [&valid[..], &broken].concat()),
        (program::JSON_VALIDATE, valid),
        (program::JSON_LOSSLESS, files.chain(broken).chain(recovered).collect()),
        (program::ARITHMETIC, formulas.clone()),
        (program::PRECEDENCE, formulas),
        (program::LUA, vec![lua("syntax tree"), lossless_lua]),
        (program::LUA_TOKENS, vec![lua("lexing alone")]),
    ]
}
