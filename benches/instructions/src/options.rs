//! The command line.

use crate::Result;
use crate::generator::Baseline;
use crate::program;
use std::path::PathBuf;
use std::str::FromStr;

pub const USAGE: &str = "\
Counts the instructions of ll1's parsers, for the working tree and for a baseline.

Usage: ll1-instructions [JSON_FOLDER] [OPTIONS]

  JSON_FOLDER         parse the .json files in or below this folder, not seeded JSON
  --lua FOLDER        parse the .lua files in or below this folder, not seeded Lua
  --size BYTES        the rough size of each seeded input [default: 200000]
  --against REVISION  the git revision to compare with [default: HEAD]
  --against-command PATH
                      compare with this build of the ll1 command instead
  --only PREFIX       count just the parsers whose names begin so; may be repeated
  --limit RATIO       fail if a workload's ratio is above this, such as 1.03

Parsers: json_tree, json_validate, json_lossless, arithmetic, arithmetic_precedence, lua, lua_tokens";

pub struct Options {
    pub json_folder: Option<PathBuf>,
    pub lua_folder: Option<PathBuf>,
    pub size: usize,
    pub baseline: Baseline,
    pub limit: Option<f64>,
    only: Vec<String>,
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self> {
        let mut options = Self {
            json_folder: None,
            lua_folder: None,
            size: 200_000,
            baseline: Baseline::Revision("HEAD".to_owned()),
            limit: None,
            only: Vec::new(),
        };
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().ok_or(format!("{argument} needs a value"));
            match argument.as_str() {
                "--lua" => options.lua_folder = Some(value()?.into()),
                "--size" => options.size = positive(&value()?)?,
                "--against" => options.baseline = Baseline::Revision(value()?),
                "--against-command" => options.baseline = Baseline::Command(value()?.into()),
                "--only" => options.only.push(parser_prefix(value()?)?),
                "--limit" => options.limit = Some(positive(&value()?)?),
                _ if argument.starts_with('-') || options.json_folder.is_some() => {
                    return Err(format!("unexpected argument `{argument}`").into());
                }
                _ => options.json_folder = Some(argument.into()),
            }
        }
        Ok(options)
    }

    pub fn wants(&self, parser: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|prefix| parser.starts_with(prefix))
    }
}

fn positive<Number: FromStr + PartialOrd + Default>(text: &str) -> Result<Number> {
    let number = text.parse().ok().filter(|it| *it > Number::default());
    Ok(number.ok_or(format!("`{text}` is not a positive number"))?)
}

fn parser_prefix(prefix: String) -> Result<String> {
    if program::ALL.iter().any(|program| program.name.starts_with(&prefix)) {
        return Ok(prefix);
    }
    Err(format!("no parser's name begins with `{prefix}`").into())
}
