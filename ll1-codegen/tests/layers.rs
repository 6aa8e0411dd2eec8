//! The folders of this crate use each other in one direction only. Between the passes, which are
//! crates, Cargo sees to that.

use std::fs;
use std::path::{Path, PathBuf};

/// In each list, a module may use only those before it.
const CRATE: &[&str] = &[
    "diagnostic",
    "cutter",
    "runtime",
    "interpreter",
    "emit",
    "pipeline",
    "front",
    "text",
    "expand",
    "build",
    "inspect",
];
const RUNTIME: &[&str] = &["errors", "input", "walk", "descent", "recovery", "tree"];

fn source_of(module: &Path) -> String {
    let Ok(entries) = fs::read_dir(module) else {
        return fs::read_to_string(module.with_extension("rs")).unwrap();
    };
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| !path.ends_with("tests.rs")).map(|path| source_of(&path)).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The text of each import that begins with `start`.
fn imports<'a>(source: &'a str, start: &'a str) -> impl Iterator<Item = &'a str> {
    source.split(start).skip(1).map(|rest| rest.split(';').next().unwrap())
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

#[test]
fn the_modules_of_the_crate_have_no_cycle() {
    for (index, module) in CRATE.iter().enumerate() {
        let source = source_of(&root().join(module));
        for import in imports(&source, "use crate::") {
            let used: Vec<_> =
                words(import).take(if import.starts_with('{') { 99 } else { 1 }).collect();
            let later = CRATE[index + 1..].iter().find(|later| used.contains(later));
            assert_eq!(later, None, "`{module}` uses `{import}`");
        }
    }
}

#[test]
fn the_folders_of_the_runtime_have_no_cycle() {
    let sources: Vec<_> =
        RUNTIME.iter().map(|it| source_of(&root().join("runtime").join(it))).collect();
    for (index, source) in sources.iter().enumerate() {
        let public = sources[index + 1..].iter().flat_map(|later| later.split("\npub ").skip(1));
        let later: Vec<_> = public.filter_map(|item| words(item).nth(1)).collect();
        assert!(index + 1 == sources.len() || later.len() > 5);
        let used = imports(source, "use super::").flat_map(words).find(|word| later.contains(word));
        assert_eq!(used, None, "in `{}`", RUNTIME[index]);
    }
}
