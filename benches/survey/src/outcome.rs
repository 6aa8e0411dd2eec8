//! What a worker found out about its grammar. It prints each fact as soon as it has it, as a line
//! `key value`, so that a crash loses nothing earlier.

use std::fmt::Display;
use std::process::Output;

#[derive(Default)]
pub struct Outcome {
    pub name: String,
    pub rules: usize,
    /// The processor time and the wall time of the check.
    pub check_seconds: f64,
    pub check_wall_seconds: f64,
    /// Without the support code; 0 if the grammar does not compile.
    pub code_bytes: usize,
    /// The support code that grows with the grammar.
    pub table_bytes: usize,
    /// Those that the interpreter accepted.
    pub sentences: usize,
    pub tokens: usize,
    pub longest_sentence: usize,
    pub parse_seconds: f64,
    /// Those that the compiled parser accepted.
    pub compiled_sentences: usize,
    pub failure: Option<Failure>,
}

pub struct Failure {
    /// A few words, the same for all failures of a kind.
    pub cause: String,
    pub detail: String,
}

impl Failure {
    pub fn new(cause: impl Into<String>, detail: impl Display) -> Self {
        Self { cause: cause.into(), detail: detail.to_string() }
    }

    pub fn tell(&self) {
        tell("failure", format!("{}\t{}", self.cause, self.detail));
    }
}

pub fn tell(key: &str, value: impl Display) {
    println!("{key} {}", value.to_string().replace('\n', " "));
}

impl Outcome {
    pub fn of_worker(name: String, worker: &Output) -> Self {
        let printed = String::from_utf8_lossy(&worker.stdout);
        let fact = |key| printed.lines().find_map(|it| it.strip_prefix(key)?.strip_prefix(' '));
        let count = |key| fact(key).and_then(|value| value.parse().ok()).unwrap_or(0);
        let seconds = |key| fact(key).and_then(|value| value.parse().ok()).unwrap_or(0.0);
        let told = fact("failure").and_then(|it| it.split_once('\t'));
        let crash = || {
            let errors = String::from_utf8_lossy(&worker.stderr);
            let start: Vec<_> = errors.trim().lines().take(2).collect();
            Failure::new("crash", format!("{}: {}", worker.status, start.join(" ")))
        };
        let failure = told.map(|(cause, detail)| Failure::new(cause, detail));
        Self {
            name,
            rules: count("rules"),
            check_seconds: seconds("check_seconds"),
            check_wall_seconds: seconds("check_wall_seconds"),
            code_bytes: count("code_bytes"),
            table_bytes: count("table_bytes"),
            sentences: count("sentences"),
            tokens: count("tokens"),
            longest_sentence: count("longest_sentence"),
            parse_seconds: seconds("parse_seconds"),
            compiled_sentences: count("compiled_sentences"),
            failure: failure.or_else(|| (!worker.status.success()).then(crash)),
        }
    }

    pub fn compiles(&self) -> bool {
        self.code_bytes > 0
    }

    pub fn bytes_for_a_rule(&self) -> usize {
        self.code_bytes / self.rules.max(1)
    }
}
