//! Tries the generator on every grammar in a folder: whether it compiles with `#![adaptive]` and
//! `#![tree]`, whether it accepts its own sentences, how long the check takes and how large the
//! parser is.
//!
//! Each grammar gets a process of its own, so that one crash or endless run costs one result.

mod clock;
mod code_size;
mod compiled;
mod files;
mod options;
mod outcome;
mod productions;
mod report;
mod sentences;
mod subject;
mod trial;

use options::{Options, USAGE};
use outcome::Outcome;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};
use subject::Subject;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    if env::args().any(|argument| argument == "--help" || argument == "-h") {
        println!("{USAGE}");
        return ExitCode::SUCCESS;
    }
    match Options::parse(env::args().skip(1)).and_then(|options| run(&options)) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Whether every grammar passed.
fn run(options: &Options) -> Result<bool> {
    if let Some(path) = &options.worker {
        trial::run(path, options);
        return Ok(true);
    }
    let paths = files::grammars(options)?;
    if let Some(folder) = &options.write {
        return write_all(&paths, folder, options);
    }
    let mut outcomes = Vec::new();
    for path in &paths {
        let worker = Command::new(env::current_exe()?)
            .args(env::args_os().skip(1))
            .arg("--worker")
            .arg(path)
            .output()?;
        let outcome = Outcome::of_worker(files::name(path, &options.folder), &worker);
        eprintln!("[{}/{}] {}", outcomes.len() + 1, paths.len(), report::line(&outcome));
        outcomes.push(outcome);
    }
    print!("{}", report::summary(&outcomes));
    Ok(outcomes.iter().all(|outcome| outcome.failure.is_none()))
}

fn write_all(paths: &[impl AsRef<Path>], folder: &Path, options: &Options) -> Result<bool> {
    let located = |path: &Path, error| format!("cannot write {}: {error}", path.display());
    fs::create_dir_all(folder).map_err(|error| located(folder, error))?;
    let mut written = 0;
    for path in paths.iter().map(AsRef::as_ref) {
        // The old extension stays, so that no file that is read is written over.
        let name = files::name(path, &options.folder).replace('/', "-");
        let target = folder.join(format!("{name}.ll1"));
        match Subject::load(path, &options.folder) {
            Ok(subject) => {
                fs::write(&target, subject.text).map_err(|error| located(&target, error))?;
                written += 1;
            }
            Err(error) => eprintln!("{error}"),
        }
    }
    println!("wrote {written} of {} grammars to {}", paths.len(), folder.display());
    Ok(written == paths.len())
}
