//! Measures what adaptive choices cost, and prints Markdown tables. `docs/performance.md` has the
//! method.

#[path = "../../src/clock.rs"]
mod clock;
#[expect(dead_code, reason = "allocations are not reported here")]
#[path = "../../src/heap.rs"]
mod heap;
#[path = "../../src/table.rs"]
mod table;
#[expect(dead_code, reason = "entries are told apart by their order here")]
#[path = "../../src/timing.rs"]
mod timing;

mod languages;
mod nesting;
mod scaling;
mod tokens;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use table::Table;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Section = fn(&Options) -> Result<Table>;

const USAGE: &str = "usage: ll1-adaptive [--sql FOLDER] [--lua FOLDER] [--rounds N] [--size BYTES] \
                     [--only tokens|scaling|nesting]";
const SECTIONS: [(&str, Section); 3] =
    [("tokens", tokens::run), ("scaling", scaling::run), ("nesting", nesting::run)];

struct Options {
    sql_folder: Option<PathBuf>,
    lua_folder: Option<PathBuf>,
    rounds: usize,
    /// The rough size of each seeded input, in bytes.
    size: usize,
    only: Option<String>,
}

fn main() -> ExitCode {
    let Some(options) = options(std::env::args().skip(1)) else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    let Err(error) = run(&options) else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

fn options(mut arguments: impl Iterator<Item = String>) -> Option<Options> {
    let mut options =
        Options { sql_folder: None, lua_folder: None, rounds: 15, size: 1_000_000, only: None };
    while let Some(argument) = arguments.next() {
        let value = arguments.next()?;
        match argument.as_str() {
            "--sql" => options.sql_folder = Some(value.into()),
            "--lua" => options.lua_folder = Some(value.into()),
            "--rounds" => options.rounds = value.parse::<NonZeroUsize>().ok()?.get(),
            "--size" => options.size = value.parse::<NonZeroUsize>().ok()?.get(),
            "--only" if SECTIONS.iter().any(|(name, _)| *name == value) => {
                options.only = Some(value)
            }
            _ => return None,
        }
    }
    Some(options)
}

fn run(options: &Options) -> Result<()> {
    heap::keep_freed_memory();
    let mut output = std::io::stdout();
    let build = if cfg!(debug_assertions) { "**Debug build**" } else { "Release build" };
    writeln!(output, "{build}; rounds: {}.", options.rounds)?;
    for (name, section) in SECTIONS {
        if options.only.as_ref().is_none_or(|only| only == name) {
            write!(output, "\n{}", section(options)?)?;
        }
    }
    Ok(())
}
