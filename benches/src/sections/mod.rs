//! The parts of the report. Each checks its contestants' results before it times them.

mod build_times;
mod lossless;
mod lua;
mod scaling;
mod small_input;
mod throughput;

use crate::Result;
use crate::options::Options;
use crate::table::Table;
use ll1_bench_inputs::Inputs;

pub struct Section {
    /// What `--only` calls it.
    pub name: &'static str,
    pub by_default: bool,
    pub run: fn(&Inputs, &Options) -> Result<Vec<Table>>,
}

pub const SECTIONS: &[Section] = &[
    Section { name: "main", by_default: true, run: throughput::main_table },
    Section { name: "layouts", by_default: true, run: throughput::other_layouts },
    Section { name: "lossless", by_default: true, run: lossless::run },
    Section { name: "lua", by_default: true, run: lua::run },
    Section { name: "small", by_default: true, run: small_input::run },
    Section { name: "scaling", by_default: true, run: scaling::run },
    Section { name: "build-times", by_default: false, run: build_times::run },
];
