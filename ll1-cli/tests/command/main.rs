//! The `ll1` command, run as a user runs it.

#[cfg(unix)]
mod agreement;
mod choices;
mod docs;
mod files;
mod fix;
mod generated;
mod limits;
mod snapshots;
mod textbook;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, thread};

const LL1: &str = env!("CARGO_BIN_EXE_ll1");

#[derive(Debug, PartialEq, Eq)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Outcome {
    /// The output of a command that must have said yes.
    #[track_caller]
    fn yes(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    fn fails(self, status: i32, cause: &str) {
        assert_eq!(self.status, status, "{}", self.err);
        assert!(self.err.contains(cause), "{}", self.err);
    }
}

fn run(command: &mut Command, stdin: impl AsRef<[u8]>) -> Outcome {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut pipe, bytes) = (child.stdin.take().unwrap(), stdin.as_ref().to_vec());
    // The command need not read all of it.
    thread::spawn(move || pipe.write_all(&bytes));
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { status: output.status.code().expect("no signal ends it"), out, err }
}

/// Runs in the folder that has the grammar, which is the second argument.
fn ll1_with(stdin: impl AsRef<[u8]>, arguments: &[&str]) -> Outcome {
    let is_textbook = arguments.get(1).is_some_and(|name| textbook_folder().join(name).is_file());
    let folder = if is_textbook { textbook_folder() } else { in_crate("tests/grammars") };
    run(Command::new(LL1).current_dir(folder).args(arguments), stdin)
}

fn ll1(arguments: &[&str]) -> Outcome {
    ll1_with("", arguments)
}

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn textbook_folder() -> PathBuf {
    in_crate("../tests/textbook")
}

/// The file name of each textbook grammar, with what is known about it.
fn textbook_grammars() -> Vec<(String, serde_json::Value)> {
    let paths = fs::read_dir(textbook_folder()).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|path| path.extension().unwrap() == "bnf").collect();
    paths.sort();
    assert!(!paths.is_empty());
    let known = |path: &Path| fs::read_to_string(path.with_extension("json")).unwrap().parse();
    let name = |path: &Path| path.file_name().unwrap().to_str().unwrap().to_owned();
    paths.iter().map(|path| (name(path), known(path).unwrap())).collect()
}

/// 100 terminals, a conflict, and a long alternative.
fn wide_grammar() -> String {
    let rule = |n| format!("item{n} -> open{n} list close{n}\n");
    let items: Vec<_> = (0..50).map(|n| format!("item{n}")).collect();
    let rules: String = (0..50).map(rule).collect();
    format!("list -> any list | ε\nany -> {} | open0\n{rules}", items.join(" | "))
}
