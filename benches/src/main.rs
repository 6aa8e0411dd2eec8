//! Times ll1's parsers against those of other Rust parsing tools. `docs/performance.md` has the
//! method, and `--help` the options.

mod agreement;
mod chart;
mod clock;
mod comparison;
mod heap;
mod options;
mod parsers;
mod sections;
mod table;
mod timing;
mod values;

use ll1_bench_inputs::Inputs;
use options::Options;
use std::io::Write;
use std::process::ExitCode;
use std::{env, fs, io, thread};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    if env::args().any(|argument| argument == "--help" || argument == "-h") {
        println!("{}", options::usage());
        return ExitCode::SUCCESS;
    }
    let options = match Options::parse(env::args().skip(1)) {
        Ok(options) => options,
        Err(error) => {
            eprintln!("error: {error}\n\n{}", options::usage());
            return ExitCode::from(2);
        }
    };
    match run(&options) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<()> {
    heap::keep_freed_memory();
    let inputs =
        Inputs::load(options.json_folder.as_deref(), options.lua_folder.as_deref(), options.size)?;
    agreement::on_edge_cases()?;
    inputs.json.iter().try_for_each(agreement::on_json)?;

    let mut output = io::stdout();
    writeln!(output, "{}", conditions(options))?;
    for section in &options.sections {
        for table in (section.run)(&inputs, options)? {
            write!(output, "\n{table}")?;
        }
    }
    Ok(())
}

/// What the figures depend on, so that it travels with them.
fn conditions(options: &Options) -> String {
    let cpu_info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpu_info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    format!(
        "{}, {} cores, {}; {}, {}; rounds: {}.",
        model.map_or(env::consts::ARCH, |(_, name)| name.trim()),
        thread::available_parallelism().map_or(1, usize::from),
        env::consts::OS,
        env!("RUSTC_VERSION"),
        if cfg!(debug_assertions) { "**debug build**" } else { "release build" },
        options.rounds,
    )
}
