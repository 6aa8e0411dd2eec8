//! Generates lelwel's JSON parser.

use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=json.llw");
    // lelwel leaves files beside its grammar, which must therefore not be in the source tree.
    let folder = env::var("OUT_DIR")?;
    let grammar = format!("{folder}/json.llw");
    fs::copy("json.llw", &grammar)?;
    let is_accepted = lelwel::compile(&grammar, &folder, false, false, 0, false, false)?;
    if is_accepted { Ok(()) } else { Err("lelwel refused json.llw".into()) }
}
