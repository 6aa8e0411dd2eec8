//! Runs the peers' generators, borrows the Lua example's tokens, and records the compiler's
//! version for the report.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const LUA_GRAMMAR: &str = "../examples/lua/lua.ll1";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=grammars");
    println!("cargo::rerun-if-changed={LUA_GRAMMAR}");
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);

    lalrpop::Configuration::new().set_out_dir(&out_dir).process_dir("grammars")?;
    for name in ["arithmetic", "json", "json_lossless"] {
        run_lelwel(name, &out_dir.join(name))?;
    }

    fs::write(out_dir.join("lua_tokens.rs"), lua_tokens_macro()?)?;

    let version = Command::new(env::var("RUSTC")?).arg("--version").output()?.stdout;
    println!("cargo::rustc-env=RUSTC_VERSION={}", String::from_utf8(version)?.trim());
    Ok(())
}

/// lelwel always calls its output `generated.rs` and leaves templates next to its input, so each
/// grammar is copied into a folder of its own.
fn run_lelwel(name: &str, folder: &Path) -> Result<(), Box<dyn Error>> {
    fs::create_dir_all(folder)?;
    let copy = folder.join("grammar.llw");
    fs::copy(format!("grammars/{name}.llw"), &copy)?;
    let (input, output) = (copy.to_string_lossy(), folder.to_string_lossy());
    match lelwel::compile(&input, &output, false, false, 0, false, false)? {
        true => Ok(()),
        false => Err(format!("lelwel refuses grammars/{name}.llw").into()),
    }
}

/// A macro that puts its input in a grammar with the Lua example's token declarations, so that the
/// lexer that is timed alone is the one that the parser uses.
fn lua_tokens_macro() -> Result<String, Box<dyn Error>> {
    let grammar = fs::read_to_string(LUA_GRAMMAR)?;
    let declarations: Vec<_> = grammar
        .lines()
        .skip_while(|line| !line.starts_with("skip "))
        .take_while(|line| !line.starts_with("pub rule "))
        .filter(|line| !line.starts_with("///"))
        .collect();
    Ok(format!(
        "macro_rules! grammar_with_lua_tokens {{
            ($($rules:tt)*) => {{ ll1_macros::grammar! {{ mod lexer {{
                #![bytes]
                {}
                $($rules)*
            }} }} }};
        }}",
        declarations.join("\n")
    ))
}
