//! Runs the `console` blocks of the documentation. `$ cat FILE` makes the file that it shows.
//! `INSTA_UPDATE=always` rewrites the pages with the present output.

use crate::{LL1, in_crate, run};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

fn replay(block: &str, folder: &Path) -> String {
    let mut paths = vec![Path::new(LL1).parent().unwrap().to_owned()];
    paths.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    let mut replayed = String::new();
    for call in format!("\n{block}").split("\n$ ").skip(1) {
        let (line, shown) = call.split_once('\n').unwrap_or((call, ""));
        if let Some(name) = line.strip_prefix("cat ") {
            fs::write(folder.join(name), format!("{}\n", shown.trim_end())).unwrap();
        }
        let mut shell = Command::new("sh");
        shell.current_dir(folder).env("PATH", env::join_paths(&paths).unwrap());
        let out = run(shell.args(["-c", &format!("exec 2>&1; {line}")]), "").out;
        replayed += format!("$ {line}\n{out}").trim_end();
        replayed.push('\n');
    }
    replayed
}

fn check(page: &str) {
    const OPENING: &str = "```console\n";
    let (path, folder) = (in_crate("../docs").join(page), tempfile::tempdir().unwrap());
    let text = fs::read_to_string(&path).unwrap();
    let mut parts = text.split(OPENING);
    let mut current = parts.next().unwrap().to_owned();
    for part in parts {
        let (block, prose) = part.split_at(part.find("\n```").unwrap() + 1);
        current += &format!("{OPENING}{}{prose}", replay(block, folder.path()));
    }
    if env::var_os("INSTA_UPDATE").is_some_and(|value| value == "always") {
        return fs::write(path, current).unwrap();
    }
    let difference = text.lines().zip(current.lines()).find(|(shown, real)| shown != real);
    assert!(text == current, "{page} is out of date at {difference:?}");
}

#[test]
fn the_command_reference_is_true() {
    check("command.md");
}

#[test]
fn the_notation_reference_is_true() {
    check("notation.md");
}

#[test]
fn the_exercise_is_true() {
    check("exercise.md");
}
