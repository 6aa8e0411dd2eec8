//! What ll1 costs at compile time. The programs that are built are in `timed-crates`.

mod package;

use crate::Result;
use crate::options::Options;
use crate::parsers::{ll1, pest};
use crate::table::Table;
use crate::timing::Times;
use ll1_bench_inputs::Inputs;
use package::{Package, in_repository};
use std::fs;
use std::time::Duration;

/// A round takes about a minute, and long timings vary less than short ones.
const MAX_ROUNDS: usize = 3;

pub fn run(_: &Inputs, options: &Options) -> Result<Vec<Table>> {
    let rounds = options.rounds.min(MAX_ROUNDS);
    Ok(vec![clean_builds(rounds)?, rebuilds(rounds)?])
}

fn clean_builds(rounds: usize) -> Result<Table> {
    let with_ll1 = Package::new(
        "json-ll1",
        &format!("[dependencies]\nll1-macros.path = {:?}", in_repository("ll1-macros")),
        &[
            ("main.rs", "benches/timed-crates/json_ll1.rs"),
            ("json_validate.ll1", "benches/grammars/json_validate.ll1"),
        ],
    )?;
    let with_pest = Package::new(
        "json-pest",
        "[dependencies]\npest = \"2\"\npest_derive = \"2\"",
        &[
            ("main.rs", "benches/timed-crates/json_pest.rs"),
            ("json.pest", "benches/grammars/json.pest"),
        ],
    )?;
    let packages = [(pest::NAME, with_pest), (ll1::NAME, with_ll1)];

    let mut times = Times::default();
    for _ in 0..rounds {
        for (name, package) in &packages {
            package.clean()?;
            times.record(name, package.build()?);
        }
    }

    let caption = format!("A JSON validator with all its dependencies. Rounds: {rounds}.");
    let header = ["", "time / pest's", "seconds", "dependencies"];
    let mut table = Table::new("Clean debug build", &caption, header);
    for (result, (name, package)) in times.medians().iter().zip(&packages) {
        let (ratio, seconds) = (format!("{:.2}", result.ratio), format!("{:.1}", result.seconds));
        table.add_row(name, [ratio, seconds, package.dependency_count()?.to_string()]);
    }
    Ok(table)
}

fn rebuilds(rounds: usize) -> Result<Table> {
    let timed_macro = Package::new(
        "timed-macro",
        &format!(
            "[lib]\nproc-macro = true\n\
             [dependencies]\nll1-codegen = {{ path = {:?}, default-features = false }}",
            in_repository("ll1-codegen")
        ),
        &[("lib.rs", "benches/timed-crates/timed_macro.rs")],
    )?;
    let lua = Package::new(
        "lua",
        &format!("[dependencies]\ntimed-macro.path = {:?}", timed_macro.path("")),
        &[
            ("main.rs", "benches/timed-crates/lua.rs"),
            ("ast.rs", "examples/lua/ast.rs"),
            ("literals.rs", "examples/lua/literals.rs"),
            ("lua.ll1", "examples/lua/lua.ll1"),
        ],
    )?;
    lua.build()?;

    let (grammar_file, seconds_file) = (lua.path("src/lua.ll1"), timed_macro.path("seconds"));
    let grammar = fs::read_to_string(&grammar_file)?;
    let mut times = Times::default();
    for round in 0..rounds {
        // Without the old figure, an edit that caused no expansion is an error.
        fs::remove_file(&seconds_file)?;
        fs::write(&grammar_file, format!("{grammar}\npub rule edit{round} = block;\n"))?;
        let rebuild = lua.build()?;
        let expansion = Duration::from_secs_f64(fs::read_to_string(&seconds_file)?.parse()?);
        times.record("expanding the macro", expansion);
        times.record("all of `cargo build`", rebuild);
    }

    let caption = format!("A rule is added; the macro is built in debug. Rounds: {rounds}.");
    let mut table = Table::new("After an edit to the Lua grammar", &caption, ["", "seconds"]);
    for result in times.medians() {
        table.add_row(result.name, [format!("{:.2}", result.seconds)]);
    }
    Ok(table)
}
