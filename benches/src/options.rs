//! The command line.

use crate::Result;
use crate::sections::{SECTIONS, Section};
use std::num::NonZeroUsize;
use std::path::PathBuf;

const USAGE: &str = "\
Checks that ll1 and its peers agree, then times them and prints Markdown tables.

Usage: ll1-benches [JSON_FOLDER] [OPTIONS]

  JSON_FOLDER    parse the .json files in or below this folder, not seeded JSON
  --lua FOLDER   parse the .lua files in or below this folder, not seeded Lua
  --rounds N     time everything N times and take the median [default: 15]
  --size BYTES   the rough size of each seeded input [default: 1000000]
  --only NAME    run just this section; may be repeated
  --build-times  also run the section `build-times`, which takes minutes
  --chart FILE   draw the section `main` as an SVG chart

Sections:";

pub struct Options {
    pub json_folder: Option<PathBuf>,
    pub lua_folder: Option<PathBuf>,
    pub rounds: usize,
    pub size: usize,
    pub chart: Option<PathBuf>,
    pub sections: Vec<&'static Section>,
}

pub fn usage() -> String {
    let names: Vec<_> = SECTIONS.iter().map(|section| section.name).collect();
    format!("{USAGE} {}", names.join(", "))
}

impl Options {
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self> {
        let mut options = Self {
            json_folder: None,
            lua_folder: None,
            rounds: 15,
            size: 1_000_000,
            chart: None,
            sections: Vec::new(),
        };
        let (mut only, mut also) = (Vec::new(), Vec::new());
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().ok_or(format!("{argument} needs a value"));
            match argument.as_str() {
                "--lua" => options.lua_folder = Some(value()?.into()),
                "--rounds" => options.rounds = positive(&value()?)?,
                "--size" => options.size = positive(&value()?)?,
                "--only" => only.push(section_name(&value()?)?),
                "--build-times" => also.push("build-times"),
                "--chart" => {
                    options.chart = Some(value()?.into());
                    also.push("main");
                }
                _ if argument.starts_with('-') || options.json_folder.is_some() => {
                    return Err(format!("unexpected argument `{argument}`").into());
                }
                _ => options.json_folder = Some(argument.into()),
            }
        }
        let wanted = |section: &&Section| {
            (only.is_empty() && section.by_default)
                || only.contains(&section.name)
                || also.contains(&section.name)
        };
        options.sections = SECTIONS.iter().filter(wanted).collect();
        Ok(options)
    }
}

fn positive(text: &str) -> Result<usize> {
    let number = text.parse().map_err(|_| format!("`{text}` is not a positive whole number"))?;
    Ok(NonZeroUsize::get(number))
}

fn section_name(name: &str) -> Result<&'static str> {
    let known = SECTIONS.iter().map(|section| section.name).find(|known| *known == name);
    Ok(known.ok_or(format!("there is no section `{name}`"))?)
}
