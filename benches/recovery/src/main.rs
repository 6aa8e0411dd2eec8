//! Damages valid files and counts what recovery makes of them.
//!
//! `cargo run --release -p ll1-recovery -- [--trials N] [FOLDER...]`

mod faults;
mod json;
mod language;
mod lelwel;
mod lua;
mod random;
mod values;

use faults::{Damage, Fault, Sample};
use language::{Language, Outcome};
use random::Random;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

const USAGE: &str = "usage: ll1-recovery [--trials N] [FOLDER...]";

/// A file may have no place for some kind of damage, so drawing has to stop somewhere.
const DRAWS_PER_TRIAL: usize = 50;

fn main() -> ExitCode {
    let Err(message) = run() else { return ExitCode::SUCCESS };
    eprintln!("{message}");
    ExitCode::from(2)
}

fn run() -> Result<(), String> {
    let (mut trials, mut paths) = (1000, Vec::new());
    let mut arguments = std::env::args();
    arguments.next();
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--trials" => trials = arguments.next().and_then(|it| it.parse().ok()).ok_or(USAGE)?,
            option if option.starts_with('-') => return Err(USAGE.into()),
            folder => {
                let found = paths.len();
                add_files(Path::new(folder), &mut paths).map_err(|it| format!("{folder}: {it}"))?;
                if paths.len() == found {
                    return Err(format!("{folder}: no .json or .lua files"));
                }
            }
        }
    }
    paths.sort();
    if paths.is_empty() {
        for language in [json::JSON, values::JSON_VALUES] {
            report(&language, json::made_up(&mut Random(0)), trials);
        }
    }
    for language in [json::JSON, values::JSON_VALUES, lua::LUA, values::LUA_VALUES] {
        let own = paths.iter().filter(|it| has_extension(it, &language));
        report(&language, own.filter_map(|path| fs::read_to_string(path).ok()).collect(), trials);
    }
    Ok(())
}

fn has_extension(path: &Path, language: &Language) -> bool {
    path.extension().is_some_and(|extension| extension == language.extension)
}

/// Links are left out, since packages install one file under several names.
fn add_files(folder: &Path, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (kind, path) = (entry.file_type()?, entry.path());
        if kind.is_dir() {
            add_files(&path, paths)?;
        } else if kind.is_file() && [json::JSON, lua::LUA].iter().any(|it| has_extension(&path, it))
        {
            paths.push(path);
        }
    }
    Ok(())
}

fn report(language: &Language, texts: Vec<String>, trials: usize) {
    let sample = |text: String| {
        let tokens = (language.tokens)(&text);
        Sample::new(text, tokens)
    };
    let samples: Vec<_> =
        texts.into_iter().filter(|it| (language.is_valid)(it)).map(sample).collect();
    if samples.is_empty() {
        return;
    }
    let [third, fourth] = language.columns;
    println!("{}, {} valid files\n", language.name, samples.len());
    println!("| damage | trials | one error a fault | more | {third} | {fourth} |");
    println!("|---|--:|--:|--:|--:|--:|");
    let mut single = Outcome::default();
    for damage in Damage::SINGLE_TOKEN {
        let outcome = measure(language, &samples, damage, trials);
        print_row(damage.name(), outcome);
        single.add(outcome);
    }
    print_row("**any single token**", single);
    for damage in Damage::HARDER {
        print_row(damage.name(), measure(language, &samples, damage, trials));
    }
    println!();
}

fn print_row(name: &str, Outcome { exact, too_many, columns: [third, fourth] }: Outcome) {
    println!("| {name} | {} | {exact} | {too_many} | {third} | {fourth} |", exact.whole);
}

/// Only faults count that make the file invalid, each alone and all together.
fn measure(language: &Language, samples: &[Sample], damage: Damage, trials: usize) -> Outcome {
    let mut random = Random(damage as u64 + 1);
    let draw = |_| {
        let sample = random.pick(samples)?;
        let faults = sample.draw(damage, &mut random)?;
        let breaks = |faults: &[Fault]| !(language.is_valid)(&sample.with(faults));
        (faults.chunks(1).all(breaks) && breaks(&faults)).then_some((sample, faults))
    };
    let mut total = Outcome::default();
    for (sample, faults) in
        (0..trials.saturating_mul(DRAWS_PER_TRIAL)).filter_map(draw).take(trials)
    {
        total.add((language.assess)(sample, &faults));
    }
    total
}
