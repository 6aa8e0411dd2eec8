//! Parses a Lua 5.4 file into a tree, and can print the tree as Lua again.
//!
//! `cargo run --release --example lua -- [--print] FILE`

mod ast;
mod literals;
mod printer;
#[cfg(test)]
mod tests;

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

ll1_macros::grammar! { mod lua = "examples/lua/lua.ll1"; }

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (path, wants_source) = match &arguments[..] {
        [path] if path != "--print" => (Path::new(path), false),
        [flag, path] if flag == "--print" => (Path::new(path), true),
        _ => {
            eprintln!("usage: lua [--print] FILE");
            return ExitCode::from(2);
        }
    };
    let name = path.display().to_string();
    let source = match std::fs::read(path) {
        Ok(source) => source,
        Err(error) => {
            eprintln!("error: cannot read {name}: {error}");
            return ExitCode::from(2);
        }
    };
    let output = match lua::parse_chunk(&source) {
        Ok(chunk) if wants_source => printer::print(&chunk),
        Ok(chunk) => {
            let statements = chunk.stats.len() + usize::from(chunk.returned.is_some());
            format!("{name}: valid Lua (top-level statements: {statements})\n")
        }
        Err(error) => {
            eprintln!("{}", error.render(&name, &source));
            if source.starts_with(b"\xFF\xFE") || source.starts_with(b"\xFE\xFF") {
                eprintln!("note: this file is in UTF-16, which Lua cannot read; save it as UTF-8");
            }
            return ExitCode::FAILURE;
        }
    };
    match std::io::stdout().write_all(output.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("error: cannot write the output: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::SUCCESS,
    }
}
