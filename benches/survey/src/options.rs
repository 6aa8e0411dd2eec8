//! The command line.

use crate::Result;
use std::path::PathBuf;
use std::str::FromStr;

pub const USAGE: &str = "\
Tries each .g4 and .ll1 grammar in or below a folder, with #![adaptive] and #![tree].

Usage: ll1-survey FOLDER [OPTIONS]

  --only TEXT        just the grammars with this text in their paths; may be repeated
  --skip TEXT        leave out the files with this text in their paths; may be repeated
  --sentences N      random sentences for each grammar, beside those that it takes to use
                     every alternative [default: 100]
  --seed N           [default: 1]
  --rustc            also compile each parser, and give the sentences to parse_* and parse_*_tree
  --timeout SECONDS  the processor time after which a grammar fails [default: 300]
  --write FOLDER     try nothing, but write each grammar there as a .ll1 file

Of a .g4 grammar, the parser rules are tried, with opaque tokens and no actions.
The exit status is 1 if a grammar fails, and 2 for any other error.";

#[derive(Default)]
pub struct Options {
    pub folder: PathBuf,
    pub only: Vec<String>,
    pub skip: Vec<String>,
    pub sentences: usize,
    pub seed: u64,
    pub uses_rustc: bool,
    pub timeout_seconds: u64,
    pub write: Option<PathBuf>,
    /// The one grammar to try, in a process that the survey has started.
    pub worker: Option<PathBuf>,
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self> {
        let mut options = Self { sentences: 100, seed: 1, timeout_seconds: 300, ..Self::default() };
        let mut folder = None;
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().ok_or(format!("{argument} needs a value"));
            match argument.as_str() {
                "--only" => options.only.push(value()?),
                "--skip" => options.skip.push(value()?),
                "--sentences" => options.sentences = number(&value()?)?,
                "--seed" => options.seed = number(&value()?)?,
                "--rustc" => options.uses_rustc = true,
                "--timeout" => options.timeout_seconds = number(&value()?)?,
                "--write" => options.write = Some(value()?.into()),
                "--worker" => options.worker = Some(value()?.into()),
                _ if argument.starts_with('-') || folder.is_some() => {
                    return Err(format!("unexpected argument `{argument}`; see --help").into());
                }
                _ => folder = Some(argument.into()),
            }
        }
        options.folder = folder.ok_or("name a folder of grammars; see --help")?;
        Ok(options)
    }
}

fn number<Number: FromStr>(text: &str) -> Result<Number> {
    Ok(text.parse().map_err(|_| format!("`{text}` is not a whole number"))?)
}
