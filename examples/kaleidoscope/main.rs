//! Runs a Kaleidoscope program, and prints the value of each of its expressions.
//!
//! `cargo run --example kaleidoscope -- examples/kaleidoscope/fibonacci.ks`

mod grammar;
mod machine;

use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1).map(std::path::PathBuf::from) else {
        eprintln!("usage: kaleidoscope FILE");
        return ExitCode::from(2);
    };
    let source = match std::fs::read_to_string(&path) {
        Ok(source) => source,
        Err(error) => {
            eprintln!("error: cannot read {}: {error}", path.display());
            return ExitCode::from(2);
        }
    };
    match run(&path.display().to_string(), &source) {
        Ok(values) => {
            values.iter().for_each(|value| println!("{value}"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn run(name: &str, source: &str) -> Result<Vec<f64>, String> {
    let program = grammar::kaleidoscope::parse_program(source);
    let program = program.map_err(|error| error.render(name, source))?;
    machine::run(&program).map_err(|message| format!("error: {message}"))
}

#[cfg(test)]
mod tests {
    use super::run;

    #[test]
    fn fibonacci_recurses() {
        assert_eq!(run("", include_str!("fibonacci.ks")), Ok(vec![6765.0, 1.0]));
    }

    #[test]
    fn operators_have_precedence() {
        let source = "10 - 2 - 3 * -2;; 1 + 1 <= 2; 2 < 2; 2 * if 0 then 1 else 3 end + 1";
        assert_eq!(run("", source), Ok(vec![14.0, 1.0, 0.0, 7.0]));
        assert_eq!(run("", "def minus(a b) a - b; minus(minus(9, 2), 3)"), Ok(vec![4.0]));
        assert_eq!(run("", &("1+".repeat(999_999) + "1")), Ok(vec![1e6]));
    }

    #[test]
    fn faults_are_explained() {
        let faults = [
            ("1 < 2 < 3", "found `<`"),
            ("if 1 then 2 end", "`else`"),
            ("x", "unknown variable `x`"),
            ("f()", "unknown function `f`"),
            ("extern tan(x)", "`extern tan` is none of"),
            ("def f(x) x; f()", "wrong number of arguments for `f`"),
            ("def f() f(); f()", "too many open calls"),
        ];
        for (source, message) in faults {
            let error = run("", source).unwrap_err();
            assert!(error.contains(message), "{error}");
        }
    }
}
