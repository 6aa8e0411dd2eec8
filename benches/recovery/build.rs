//! Generates lelwel's JSON parser, and a Lua parser with `#[recover]`.

use std::{env, error::Error, fs};

const LUA: &str = "../../examples/lua/lua.ll1";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=json.llw");
    println!("cargo::rerun-if-changed={LUA}");
    let folder = env::var("OUT_DIR")?;

    let lua = fs::read_to_string(LUA)?;
    let lua = lua.replace("\nrule stat ", "\n#[recover(Stat::Empty)] rule stat ");
    fs::write(format!("{folder}/lua.rs"), ll1_codegen::generate(&lua)?)?;

    // lelwel leaves files beside its grammar, which must therefore not be in the source tree.
    let grammar = format!("{folder}/json.llw");
    fs::copy("json.llw", &grammar)?;
    let is_accepted = lelwel::compile(&grammar, &folder, false, false, 0, false, false)?;
    if is_accepted { Ok(()) } else { Err("lelwel refused json.llw".into()) }
}
