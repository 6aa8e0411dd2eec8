//! Checks the syntax of files of SQLite's SQL, and lists each statement with the tables it names.
//!
//! `cargo run --example sql -- FILE...`

mod summary;
#[cfg(test)]
mod tests;

use std::fmt::Write as _;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use summary::Statement;

ll1_macros::grammar! { mod sql = "examples/sql/sql.ll1"; }

const INVALID: u8 = 1;
const UNUSABLE: u8 = 2;

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: sql FILE...");
        return ExitCode::from(UNUSABLE);
    }
    let mut status = 0;
    for path in paths {
        let name = path.display().to_string();
        let source = match std::fs::read(path) {
            Ok(source) => source,
            Err(error) => {
                eprintln!("error: cannot read {name}: {error}");
                status = UNUSABLE;
                continue;
            }
        };
        let statements = match sql::parse_sql_stmt_list(&source, &mut Vec::new()) {
            Ok(statements) => statements,
            Err(error) => {
                eprintln!("{}", error.render(&name, &source));
                if source.iter().take(4).any(|&byte| byte == 0) {
                    eprintln!("note: this file seems to be in UTF-16; save it as UTF-8");
                }
                status = status.max(INVALID);
                continue;
            }
        };
        match std::io::stdout().write_all(listing(&name, &source, &statements).as_bytes()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                eprintln!("error: cannot write the output: {error}");
                return ExitCode::from(UNUSABLE);
            }
            _ => {}
        }
    }
    ExitCode::from(status)
}

/// A line for each statement, such as `schema.sql:12: CreateIndex: books`.
fn listing(name: &str, source: &[u8], statements: &[Statement<'_>]) -> String {
    let (mut text, mut line, mut counted) = (String::new(), 1, 0);
    for statement in statements {
        line += source[counted..statement.span.start].iter().filter(|&&byte| byte == b'\n').count();
        counted = statement.span.start;
        writeln!(text, "{name}:{line}: {statement}").expect("a string takes any text");
    }
    text
}
